package io.sparkassay.data.csv;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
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
        return date + "([ T](?<h>\\d\\d?):(?<n>\\d\\d)(:(?<s>\\d\\d)([.,](?<f>\\d{1,6})0*)?)?"
                + " ?(?<half>[AaPp][Mm])? ?(?<zone>Z|[-+]\\d\\d(:?\\d\\d)?)?)?";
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
            case YEAR_FIRST, DAY_FIRST, MONTH_FIRST -> moment(parts);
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
            LocalDate date = LocalDate.of(field(parts, "y"), field(parts, "m"), field(parts, "d"));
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
