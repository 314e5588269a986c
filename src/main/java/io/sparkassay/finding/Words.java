package io.sparkassay.finding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;

/** Numbers and lists as the report writes them, in any locale. */
public final class Words {
    public static final String NOT_MEASURED = "not measured";

    private static final DateTimeFormatter MOMENT =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Words() {}

    public static String count(long number, String noun) {
        return count(number, noun, noun + "s");
    }

    public static String count(long number, String one, String many) {
        return number + " " + (number == 1 ? one : many);
    }

    /** Of a regular plural. */
    public static String singular(String plural) {
        return plural.replaceFirst("ies$", "y").replaceFirst("s$", "");
    }

    /** Such as "3 of 5 queries", "all 5 queries", "both queries" or "the only query". */
    public static String share(long some, long all, String plural) {
        if (some != all) {
            return grouped(some) + " of " + grouped(all) + " " + plural;
        }
        return all == 1 ? "the only " + singular(plural) : (all == 2 ? "both" : "all " + grouped(all)) + " " + plural;
    }

    /** The clause with a capital and a full stop. */
    public static String sentence(String clause) {
        return StringUtils.capitalize(clause) + ".";
    }

    /** Such as "a, b and c". */
    public static String list(List<String> parts) {
        int last = parts.size() - 1;
        return last < 1
                ? String.join("", parts)
                : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }

    /** Three significant digits, and every digit before the point. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        return Math.abs(value) >= 100
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    public static String seconds(double seconds) {
        return number(seconds) + " s";
    }

    public static String moment(Instant instant) {
        return MOMENT.format(instant);
    }

    public static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** The text on one line, cut to a length. */
    public static String shorten(String text, int length) {
        String line = text.strip().replaceAll("\\s+", " ");
        return line.codePointCount(0, line.length()) <= length
                ? line
                : line.substring(0, line.offsetByCodePoints(0, length - 3)) + "...";
    }

    /** Without the characters that XML forbids or a terminal obeys. */
    public static String printable(String text) {
        return text.replace("\r\n", "\n").replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\\n\\t]]", "\uFFFD");
    }

    /** With commas between the thousands. */
    public static String grouped(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String rows(long count) {
        return grouped(count) + (count == 1 ? " row" : " rows");
    }

    /** As it was written, without an exponent or trailing zeros. */
    public static String exact(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
