package io.sparkassay.work.eventlog;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.github.luben.zstd.ZstdCompressCtx;
import io.sparkassay.config.AssayException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;

/** The events of one file, a line at a time. Only the line at hand is held. */
final class EventLines {
    static final int LONGEST_LINE = 64 << 20;

    private static final int LONGEST_COPIED = 4 << 20;
    private static final long EACH_BYTE = 0x0101010101010101L;

    private final Path file;
    private byte[] buffer = new byte[1 << 20];
    private int start;
    private int end;
    private int next;
    private int filled;
    private long number;
    private boolean anyEvent;
    private boolean atLastLine;

    private EventLines(Path file) {
        this.file = file;
    }

    /** Takes the event at hand. Its type is the simple name of its class. */
    interface Listener {
        void on(String type, EventLines line) throws IOException;
    }

    /** Returns whether the file ends where an event does. */
    static boolean read(Path file, Listener listener) {
        try (LogBytes bytes = new LogBytes(file)) {
            return new EventLines(file).readAll(bytes, listener) && !bytes.wasCutShort();
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read the event log " + file + ": " + e);
        }
    }

    <T> T as(Class<T> type) throws IOException {
        return EventJson.MAPPER.readValue(buffer, start, end - start, type);
    }

    PackedPlan packed(ZstdCompressCtx packer) {
        return new PackedPlan(packer, buffer, start, end - start);
    }

    /** Drops each run of fields from one up to another, which is far quicker than parsing them. */
    EventLines without(String first, String next) {
        if (end - start > LONGEST_COPIED) {
            return this;
        }
        // One character for each byte. Quotes are escaped within strings, so these can only be fields.
        String line = new String(buffer, start, end - start, StandardCharsets.ISO_8859_1);
        String opening = ",\"" + first + "\":";
        String following = ",\"" + next + "\":";
        end = start;
        int kept = 0;
        while (kept < line.length()) {
            int from = line.indexOf(opening, kept);
            int to = from < 0 ? -1 : line.indexOf(following, from);
            int length = (to < 0 ? line.length() : from) - kept;
            System.arraycopy(buffer, start + kept, buffer, end, length);
            end += length;
            kept = to < 0 ? line.length() : to;
        }
        return this;
    }

    private boolean readAll(LogBytes bytes, Listener listener) throws IOException {
        while (advance(bytes)) {
            try {
                if (end > start) {
                    listener.on(type(), this);
                }
            } catch (MismatchedInputException e) {
                throw refusal(
                        e.getPath().isEmpty()
                                ? "holds more than one event. Each must end in a line feed, so the log is damaged."
                                : "has a field in a form that is not known: "
                                        + e.getPath().stream()
                                                .map(JsonMappingException.Reference::getFieldName)
                                                .filter(Objects::nonNull)
                                                .collect(Collectors.joining(" > "))
                                        + ". The log is damaged, or from a Spark that cannot be read yet.");
            } catch (JsonProcessingException e) {
                if (e instanceof StreamConstraintsException || e.getCause() instanceof StreamConstraintsException) {
                    throw refusal("is past a limit on its JSON, which may nest " + EventJson.DEEPEST_NESTING
                            + " levels: " + e.getOriginalMessage());
                }
                if (atLastLine || (anyEvent && !advance(bytes))) {
                    return false;
                }
                // The parser's own words would quote the line, and with it any secret.
                throw anyEvent
                        ? AssayException.badInput(file + ":" + (number - 1)
                                + " is not a whole event, and more lines follow it. The log is damaged.")
                        : notALog();
            }
        }
        return true;
    }

    private String type() throws IOException {
        try (JsonParser parser = EventJson.MAPPER.createParser(buffer, start, end - start)) {
            boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
            while (isObject && parser.nextToken() == JsonToken.FIELD_NAME) {
                if (parser.nextToken() == JsonToken.VALUE_STRING
                        && parser.currentName().equals("Event")) {
                    anyEvent = true;
                    String name = parser.getText();
                    if (atLastLine || buffer[end - 1] != '}') {
                        as(Events.Any.class);
                    }
                    return name.substring(name.lastIndexOf('.') + 1);
                }
                parser.skipChildren();
            }
        }
        throw anyEvent ? refusal("is not a Spark event. The log is damaged.") : notALog();
    }

    /** Moves to the next line, without the white space at its end. */
    private boolean advance(LogBytes bytes) {
        if (atLastLine) {
            return false;
        }
        start = next;
        number++;
        int at = newlineFrom(start);
        while (at == filled && !atLastLine) {
            int searched = at - start;
            atLastLine = !fill(bytes);
            at = newlineFrom(start + searched);
        }
        next = at + 1;
        end = at;
        while (end > start && Character.isWhitespace(buffer[end - 1])) {
            end--;
        }
        return !atLastLine || end > start;
    }

    /** Looks at eight bytes at a time. */
    private int newlineFrom(int from) {
        ByteBuffer words = ByteBuffer.wrap(buffer);
        int at = from;
        while (at + Long.BYTES <= filled && !hasZeroByte(words.getLong(at) ^ (EACH_BYTE * '\n'))) {
            at += Long.BYTES;
        }
        while (at < filled && buffer[at] != '\n') {
            at++;
        }
        return at;
    }

    private static boolean hasZeroByte(long word) {
        return ((word - EACH_BYTE) & ~word & (EACH_BYTE << 7)) != 0;
    }

    private boolean fill(LogBytes bytes) {
        if (filled == buffer.length) {
            if (start == 0) {
                grow();
            }
            System.arraycopy(buffer, start, buffer, 0, filled - start);
            filled -= start;
            start = 0;
        }
        int count = bytes.read(buffer, filled, buffer.length - filled);
        filled += Math.max(0, count);
        if (!anyEvent && !opensAnObject()) {
            throw notALog();
        }
        return count >= 0;
    }

    private void grow() {
        if (buffer.length >= LONGEST_LINE) {
            throw refusal("is longer than " + (LONGEST_LINE >> 20)
                    + " MB, the limit for one event. For a huge plan, lower spark.sql.maxPlanStringLength.");
        }
        buffer = Arrays.copyOf(buffer, buffer.length * 2);
    }

    private boolean opensAnObject() {
        String head = new String(buffer, start, Math.min(filled - start, 64), StandardCharsets.UTF_8)
                .replace("\uFEFF", "")
                .strip();
        return head.isEmpty() || head.startsWith("{");
    }

    private AssayException refusal(String cause) {
        return AssayException.badInput(file + ":" + number + " " + cause);
    }

    private AssayException notALog() {
        return AssayException.badInput(
                file + " is not a Spark event log: its first line is not a JSON object with an \"Event\".");
    }
}
