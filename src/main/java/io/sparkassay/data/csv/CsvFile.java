package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;

/** A CSV file and one way to cut it into cells. With {@code padded}, a space follows each separator. */
record CsvFile(Path path, Charset charset, char separator, boolean padded) {
    /** A row that is not blank, and the line on which it ends. */
    record Row(List<String> cells, long line) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isBlank()).count();
        }

        List<String> stripped() {
            return cells.stream().map(String::strip).toList();
        }

        String shown() {
            return "\"" + StringUtils.abbreviate(String.join(", ", stripped()), 60) + "\"";
        }
    }

    void scan(Predicate<Row> wantsMore) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(padded)
                .get();
        try (CSVParser parser = format.parse(TextFile.open(path, charset))) {
            for (CSVRecord record : parser) {
                Row row = new Row(record.toList(), parser.getCurrentLineNumber());
                boolean excelHint = record.getRecordNumber() == 1
                        && String.join(String.valueOf(separator), row.cells()).matches("sep=.");
                if (row.filled() > 0 && !excelHint && !wantsMore.test(row)) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
            throw AssayException.badInput(
                    cause instanceof CharacterCodingException
                            ? path + " is not whole " + charset + " text. "
                                    + Hints.advice(Hint.ENCODING.row("its encoding"))
                            : path + " is not valid CSV: " + e.getMessage());
        }
    }
}
