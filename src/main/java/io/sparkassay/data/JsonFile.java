package io.sparkassay.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.StringUtils;

/**
 * A JSON file on this machine. Spark reads one object a line in UTF-8, and makes rows of nulls from anything else, so
 * other layouts and encodings are rewritten, and what is no JSON is refused.
 */
record JsonFile(Path path, Charset charset) {
    /** As lenient as Spark's own reader. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .build();

    /** Reads all of it. */
    boolean isLines() {
        try {
            return copy(Writer.nullWriter()) && charset.equals(StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + path + ": " + e);
        }
    }

    void writeLines(Path target) throws IOException {
        Files.createDirectories(target.toAbsolutePath().getParent());
        copy(Files.newBufferedWriter(target));
    }

    /** Whether each object stood alone on its line already. */
    private boolean copy(Writer to) throws IOException {
        try (JsonGenerator out = JSON.createGenerator(to);
                JsonParser in = JSON.createParser(TextFile.open(path, charset))) {
            out.setRootValueSeparator(null);
            boolean lines = true;
            boolean inArray = false;
            int lastLine = 0;
            for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
                int line = in.currentTokenLocation().getLineNr();
                if (token == JsonToken.START_OBJECT) {
                    copyObject(in, out);
                    lines &=
                            line > lastLine && line == in.currentTokenLocation().getLineNr();
                    lastLine = line;
                } else if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                    inArray = !inArray;
                    lines = false;
                } else {
                    throw AssayException.badInput(path + ":" + line + " has " + StringUtils.abbreviate(in.getText(), 40)
                            + " where a row should be. A table's JSON is objects, one after the other or in an array.");
                }
            }
            if (lastLine == 0) {
                throw AssayException.badInput(path + " is empty.");
            }
            return lines;
        } catch (CharacterCodingException e) {
            throw AssayException.badInput(
                    path + " is not whole " + charset + " text. " + Hints.advice(Hint.ENCODING.row("its encoding")));
        } catch (JsonProcessingException e) {
            String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
            throw AssayException.badInput(path + line + " is not valid JSON: "
                    + e.getOriginalMessage()
                            .replaceFirst(
                                    "(?s)(: enable `| \\((start marker|for \\w+ starting|not recognized)).*", ""));
        }
    }

    private static void copyObject(JsonParser in, JsonGenerator out) throws IOException {
        int depth = 0;
        do {
            JsonToken token = depth == 0 ? in.currentToken() : in.nextToken();
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (token.isNumeric()) {
                // As written, so that no digit is lost.
                out.writeNumber(in.getText());
            } else {
                out.copyCurrentEvent(in);
            }
        } while (depth > 0);
        out.writeRaw('\n');
    }
}
