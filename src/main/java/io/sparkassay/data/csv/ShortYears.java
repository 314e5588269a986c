package io.sparkassay.data.csv;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dates such as 15-Jan-24, whose century the file does not tell. */
final class ShortYears {
    private static final Pattern DATE = Pattern.compile(
            "(\\d\\d?/\\d\\d?/|\\d\\d\\.\\d\\d\\.|\\d\\d-\\d\\d-|\\d\\d?[-/ ]?\\p{L}{3,10}\\.?[-/ ]?|\\p{L}{3,10}\\.? \\d\\d?, )(\\d\\d)(,? \\d\\d?:.*)?");

    private ShortYears() {}

    /** The cell with its year as the first from {@code firstYear} on that ends in those digits, if it has such a year. */
    static Optional<String> expanded(String cell, int firstYear) {
        Matcher date = DATE.matcher(cell);
        if (!date.matches()) {
            return Optional.empty();
        }
        int year = firstYear + Math.floorMod(Integer.parseInt(date.group(2)) - firstYear, 100);
        String whole = date.group(1) + year + cell.substring(date.end(2));
        return Optional.of(whole)
                .filter(text -> Stream.of(CellFormat.values()).anyMatch(reading -> reading.canonical(text) != null));
    }
}
