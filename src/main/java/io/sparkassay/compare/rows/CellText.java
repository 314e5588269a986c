package io.sparkassay.compare.rows;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Values as people read them. Two values that differ never look the same. */
public final class CellText {
    static final String NULL = "NULL";

    private static final int LONGEST = 60;
    private static final int LEAD_IN = 20;
    private static final Pattern NEEDS_QUOTES = Pattern.compile("(?s)|(?i:null)|[\\s\"].*|.*\\s");

    private CellText() {}

    public static String of(DataType type, @Nullable Object value) {
        if (value instanceof String text && type instanceof StringType) {
            boolean plain =
                    !NEEDS_QUOTES.matcher(text).matches() && text.codePoints().noneMatch(CellText::invisible);
            return plain ? text : quoted(text);
        }
        return nested(type, value);
    }

    public static String cut(String text) {
        return cut(text, text);
    }

    /** At most a line's share of the text, chosen so that its first difference from the other stays in view. */
    public static String cut(String text, String other) {
        int[] points = text.codePoints().toArray();
        if (points.length <= LONGEST) {
            return text;
        }
        int difference = Arrays.mismatch(points, other.codePoints().toArray());
        int from = difference < LONGEST - LEAD_IN ? 0 : difference - LEAD_IN;
        int length = Math.min(LONGEST, points.length - from);
        return (from > 0 ? "..." : "")
                + new String(points, from, length)
                + (from + length < points.length ? "..." : "")
                + String.format(Locale.ROOT, " (%,d characters)", points.length);
    }

    public static String ofLeaf(Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        }
        if (value instanceof ByteBuffer bytes) {
            byte[] copy = new byte[bytes.capacity()];
            bytes.get(0, copy);
            return "0x" + HexFormat.of().withUpperCase().formatHex(copy);
        }
        if (value instanceof Instant instant) {
            return ofLeaf(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)) + "Z";
        }
        if (value instanceof LocalDateTime time) {
            return time.toLocalDate() + " " + ofLeaf(time.toLocalTime());
        }
        return value instanceof LocalTime time ? DateTimeFormatter.ISO_LOCAL_TIME.format(time) : value.toString();
    }

    private static String nested(DataType type, @Nullable Object value) {
        if (value == null) {
            return NULL;
        }
        if (!(value instanceof List<?> items)) {
            return value instanceof String text && type instanceof StringType ? quoted(text) : ofLeaf(value);
        }
        List<DataType> parts = Types.parts(type);
        List<String> texts = new ArrayList<>();
        if (type instanceof ArrayType) {
            items.forEach(item -> texts.add(nested(parts.get(0), item)));
            return "[" + String.join(", ", texts) + "]";
        }
        if (type instanceof StructType struct) {
            for (int i = 0; i < items.size(); i++) {
                texts.add(struct.fields()[i].name() + ": " + nested(parts.get(i), items.get(i)));
            }
        } else {
            for (Object entry : items) {
                List<?> pair = (List<?>) entry;
                texts.add(nested(parts.get(0), pair.get(0)) + ": " + nested(parts.get(1), pair.get(1)));
            }
            texts.sort(Comparator.naturalOrder());
        }
        return "{" + String.join(", ", texts) + "}";
    }

    private static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(point -> {
            switch (point) {
                case '"', '\\' -> quoted.append('\\').appendCodePoint(point);
                case '\n' -> quoted.append("\\n");
                case '\t' -> quoted.append("\\t");
                default ->
                    quoted.append(
                            invisible(point)
                                    ? String.format(Locale.ROOT, "\\u%04X", point)
                                    : Character.toString(point));
            }
        });
        return quoted.append('"').toString();
    }

    private static boolean invisible(int point) {
        int kind = Character.getType(point);
        return kind == Character.CONTROL
                || kind == Character.FORMAT
                || kind == Character.SURROGATE
                || (Character.isSpaceChar(point) && point != ' ');
    }
}
