package io.sparkassay.data.csv;

import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One way to understand a cell. A column takes the reading that fits all of its cells. */
enum CellFormat {
    DECIMAL_POINT("a decimal point", number("\\.", ",")),
    DECIMAL_COMMA("a decimal comma", number(",", "\\.")),
    YEAR_FIRST("the year first", time("(?<y>\\d{4})[-/](?<m>\\d\\d?)[-/](?<d>\\d\\d?)")),
    DAY_FIRST("the day first", time("(?<d>\\d\\d?)[-/.](?<m>\\d\\d?)[-/.](?<y>\\d{4})")),
    MONTH_FIRST("the month first", time("(?<m>\\d\\d?)[-/](?<d>\\d\\d?)[-/](?<y>\\d{4})")),
    DAY_THEN_NAME(
            "a month's name",
            time(
                    "(\\p{L}+\\.?,? )?(?<d>\\d\\d?)(st|nd|rd|th|er|\\.)?([-/ ]| de | of )?(?<m>\\p{L}{3,10}\\.?)([-/ ]|, | de )?(?<y>\\d{4})")),
    NAME_THEN_DAY(
            "a month's name",
            time("(\\p{L}+\\.?,? )?(?<m>\\p{L}{3,10}\\.?)[-/ ](?<d>\\d\\d?)(st|nd|rd|th)?([-/ ]|, ?)(?<y>\\d{4})")),
    YEAR_THEN_NAME("a month's name", time("(?<y>\\d{4})[-/ ](?<m>\\p{L}{3,10}\\.?)[-/ ](?<d>\\d\\d?)")),
    EAST_ASIAN("the year first", time("(?<y>\\d{4})[年년] ?(?<m>\\d\\d?)[月월] ?(?<d>\\d\\d?)[日일]")),
    TRUTH("true or false", "(?i)true|false");

    private final String phrase;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Pattern form;

    CellFormat(String phrase, String form) {
        this.phrase = phrase;
        this.form = Pattern.compile(form);
    }

    /** A leading zero marks a code, such as a postcode, which must stay text. */
    private static String number(String decimal, String group) {
        String whole = "(0|[1-9]\\d*|[1-9]\\d{0,2}([" + group + " '\\u00a0\\u202f]\\d{3})+)";
        return "[-+\\u2212]?(" + whole + "(" + decimal + "\\d*)?|" + decimal + "\\d+)([eE][-+]?\\d{1,3})?";
    }

    private static String time(String date) {
        return date + "((,? |T| at )(?<h>\\d\\d?):(?<n>\\d\\d)(:(?<s>\\d\\d)([.,](?<f>\\d{1,6})0*)?)?"
                + " ?(?<half>[AaPp][Mm])? ?(?<zone>Z|[-+]\\d\\d(:?\\d\\d)?)?)?";
    }

    /** The readings that what the user has stated leaves. */
    static Set<CellFormat> under(Hints hints) {
        Set<CellFormat> left = EnumSet.allOf(CellFormat.class);
        hints.get(Hint.DECIMAL_MARK)
                .ifPresent(mark -> left.remove(mark.equals("point") ? DECIMAL_COMMA : DECIMAL_POINT));
        hints.get(Hint.DATE_ORDER).ifPresent(order -> left.remove(order.equals("day first") ? MONTH_FIRST : DAY_FIRST));
        return left;
    }

    boolean isNumber() {
        return this == DECIMAL_POINT || this == DECIMAL_COMMA;
    }

    /** The value as Spark's CAST reads it, or null if the cell cannot be read this way. */
    @Nullable
    String canonical(String cell) {
        Matcher parts = form.matcher(cell);
        if (!parts.matches()) {
            return null;
        }
        return switch (this) {
            case DECIMAL_POINT -> digits(cell.replace(",", ""));
            case DECIMAL_COMMA -> digits(cell.replace(".", "").replace(',', '.'));
            case TRUTH -> cell.toLowerCase(Locale.ROOT);
            default -> moment(parts);
        };
    }

    private static String digits(String number) {
        StringBuilder plain = new StringBuilder();
        number.replace('\u2212', '-')
                .chars()
                .filter(c -> c != '\'' && !Character.isSpaceChar(c))
                .forEach(plain::appendCodePoint);
        return new BigDecimal(plain.toString()).toPlainString();
    }

    private static @Nullable String moment(Matcher parts) {
        try {
            int month = Character.isDigit(parts.group("m").charAt(0))
                    ? field(parts, "m")
                    : MonthNames.numberOf(parts.group("m"));
            LocalDate date = LocalDate.of(field(parts, "y"), month, field(parts, "d"));
            if (parts.group("h") == null) {
                return date.toString();
            }
            String half = parts.group("half");
            int hour =
                    half == null ? field(parts, "h") : field(parts, "h") % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
            int nanos =
                    parts.group("f") == null ? 0 : Integer.parseInt((parts.group("f") + "00000000").substring(0, 9));
            ZoneOffset zone = parts.group("zone") == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group("zone"));
            return date.atTime(LocalTime.of(hour, field(parts, "n"), field(parts, "s"), nanos))
                    .toInstant(zone)
                    .toString();
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int field(Matcher parts, String name) {
        return parts.group(name) == null ? 0 : Integer.parseInt(parts.group(name));
    }

    @Override
    public String toString() {
        return phrase;
    }
}
