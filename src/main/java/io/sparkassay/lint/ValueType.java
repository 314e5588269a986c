package io.sparkassay.lint;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms that Spark and its plugins accept for a value. */
public enum ValueType {
    BOOLEAN("(?i)true|false", "true or false", "true"),
    COUNT("\\+?\\d{1,9}", "a whole number", "1"),
    INTEGER("[+-]?\\d{1,19}", "a whole number", "1"),
    NUMBER("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?[dDfF]?", "a number with a decimal point", "0.5"),
    SIZE("(?i)-?\\d{1,19}(b|[kmgtp]b?)?", "a whole number with a unit and no space, such as 512m or 2g", "2g"),
    TEXT("(?s).*", "text", "");

    public static final long MEBIBYTE = 1L << 20;

    private static final Pattern SIZE_PARTS = Pattern.compile("(\\d+)([bkmgtp]?)b?");
    private static final Pattern LOOSE_SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([kmgt])i?b?");

    private final Pattern form;
    private final String description;
    private final String example;

    ValueType(String form, String description, String example) {
        this.form = Pattern.compile(form);
        this.description = description;
        this.example = example;
    }

    public boolean accepts(String value) {
        return form.matcher(value).matches();
    }

    String description() {
        return description;
    }

    /** What a rejected value most likely meant, or else an example. */
    String repair(String value) {
        String bare = value.replaceAll("#.*|[\"'“”;]|\\h+$", "").strip().toLowerCase(Locale.ROOT);
        Matcher size = LOOSE_SIZE.matcher(bare.replace(',', '.'));
        if (this == SIZE && size.matches()) {
            double bytes = Double.parseDouble(size.group(1)) * (1L << (10 * ("kmgt".indexOf(size.group(2)) + 1)));
            return sizeText((long) bytes);
        }
        String likely = switch (this) {
            case BOOLEAN -> bare.matches("0|no|off|f.*") ? "false" : "true";
            case NUMBER -> bare.replace(',', '.');
            case COUNT, INTEGER -> bare.replaceAll("\\.0*$|[,_]", "");
            default -> bare;
        };
        return accepts(likely) ? likely : example;
    }

    static Optional<Long> bytes(String value, long bareUnit) {
        Matcher parts = SIZE_PARTS.matcher(value.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return Optional.empty();
        }
        long unit = parts.group(2).isEmpty() ? bareUnit : 1L << (10 * "bkmgtp".indexOf(parts.group(2)));
        BigInteger bytes = new BigInteger(parts.group(1)).multiply(BigInteger.valueOf(unit));
        // The margin lets callers add a few sizes together.
        return bytes.bitLength() <= 56 ? Optional.of(bytes.longValue()) : Optional.empty();
    }

    /** A size as Spark writes it, rounded up to a mebibyte. */
    public static String sizeText(long bytes) {
        long mebibytes = (bytes + MEBIBYTE - 1) / MEBIBYTE;
        return mebibytes > 0 && mebibytes % 1024 == 0 ? mebibytes / 1024 + "g" : mebibytes + "m";
    }
}
