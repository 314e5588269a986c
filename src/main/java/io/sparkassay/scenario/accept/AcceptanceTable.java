package io.sparkassay.scenario.accept;

import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Accepted.Entry;
import io.sparkassay.finding.Words;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Reads the table of accepted differences. */
final class AcceptanceTable {
    private static final List<String> COLUMNS = List.of("query", "cause", "reason", "until");
    private static final List<String> REQUIRED = COLUMNS.subList(0, 3);
    private static final int MOST_ROWS = 10_000;

    private AcceptanceTable() {}

    static List<Entry> read(List<List<String>> table) {
        List<String> header =
                table.get(0).stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        if (!header.containsAll(REQUIRED)
                || !COLUMNS.containsAll(header)
                || Set.copyOf(header).size() < header.size()) {
            throw AssayException.badInput(
                    "The accepted differences need the header | query | cause | reason |, and may add | until |."
                            + " This table has | " + String.join(" | ", table.get(0)) + " |.");
        }
        if (table.size() - 1 > MOST_ROWS) {
            throw AssayException.badInput("A table holds at most " + Words.grouped(MOST_ROWS)
                    + " accepted differences. Use a glob, such as reports/*.sql.");
        }
        return IntStream.range(1, table.size())
                .mapToObj(row -> entry(header, table.get(row), row))
                .toList();
    }

    private static Entry entry(List<String> header, List<String> cells, int row) {
        UnaryOperator<String> cell = column ->
                header.contains(column) ? cells.get(header.indexOf(column)).strip() : "";
        String place = "Row " + row + " of the accepted differences";
        REQUIRED.stream()
                .filter(column -> cell.apply(column).isEmpty())
                .findFirst()
                .ifPresent(column -> {
                    throw AssayException.badInput(place + " has no " + column + ".");
                });
        Entry entry = new Entry(
                cell.apply("query"), cell.apply("cause"), cell.apply("reason"), date(cell.apply("until"), place));
        if (entry.cause().startsWith("spark.")
                && new Cause(entry.cause()).settings().isEmpty()) {
            throw AssayException.badInput(place + " names a setting without the value that removes the difference."
                    + " Write it as in spark.sql.ansi.enabled=false.");
        }
        return entry;
    }

    private static String date(String text, String place) {
        try {
            return text.isEmpty() ? text : LocalDate.parse(text).toString();
        } catch (DateTimeParseException e) {
            throw AssayException.badInput(place + " holds until \"" + text + "\". Write a date such as 2027-06-30.");
        }
    }
}
