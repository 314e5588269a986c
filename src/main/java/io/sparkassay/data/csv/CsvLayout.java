package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import io.sparkassay.data.csv.CsvFile.Row;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which rows of a CSV file are its header and its data.
 *
 * @param titles the rows above the header
 * @param header on line 0 where the file has none
 */
record CsvLayout(CsvFile file, Hints hints, List<Row> titles, Row header) {
    private static final int SAMPLE = 100;
    private static final int MOST_TITLES = 5;
    private static final int MOST_COLUMNS = 10_000;
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+");

    /** A layout, and how many of the sampled rows fit it. */
    private record Guess(CsvLayout layout, long fitting) {}

    static CsvLayout detect(Path path, Hints hints) {
        Charset charset = hints.charsetOf(path);
        CsvLayout layout = hints.separator().map(List::of).orElse(List.of(',', ';', '\t', '|')).stream()
                .map(separator -> guess(new CsvFile(path, charset, separator, false), hints))
                .max(Comparator.comparing((Guess guess) -> guess.layout.width() > 1)
                        .thenComparingLong(Guess::fitting)
                        .thenComparingInt(guess -> -guess.layout.titles.size())
                        .thenComparingInt(guess -> guess.layout.width()))
                .orElseThrow()
                .layout();
        if (layout.width() == 0) {
            // An unreadable file says why here.
            layout.file.scan(row -> true);
            throw AssayException.badInput(path + " is empty"
                    + hints.number(Hint.HEADER_ROW)
                            .map(line -> " from line " + line + " on")
                            .orElse("") + ".");
        }
        if (layout.width() > MOST_COLUMNS) {
            throw AssayException.badInput(path + " has more than the limit of " + MOST_COLUMNS + " columns.");
        }
        long numbers = numbersIn(layout.header);
        if (hints.get(Hint.HEADER_ROW).isEmpty()
                && (numbers * 2 > layout.width() || (numbers > 0 && !layout.titles.isEmpty()))) {
            throw AssayException.badInput(path + " seems to have no header: its first row is " + layout.header.cells()
                    + ". Put quotes round values that hold a comma, or say what that row is. "
                    + Hints.advice(Hint.HEADER_ROW.row("none"), Hint.HEADER_ROW.row(layout.header.line())));
        }
        return layout;
    }

    private static Guess guess(CsvFile file, Hints hints) {
        List<Row> rows = new ArrayList<>();
        int start = hints.number(Hint.HEADER_ROW)
                .orElse(hints.hasNoHeader() ? hints.number(Hint.FIRST_DATA_ROW).orElse(0) : 0);
        try {
            file.scan(row -> row.line() < start || (rows.add(row) && rows.size() < SAMPLE));
        } catch (AssayException e) {
            // With the wrong separator, quotes look misplaced. The rows so far still count.
        }
        if (rows.isEmpty()) {
            return new Guess(new CsvLayout(file, hints, List.of(), new Row(List.of(), 0)), 0);
        }
        int at = hints.get(Hint.HEADER_ROW).isPresent() ? 0 : titlesIn(rows);
        List<String> first = rows.get(at).cells();
        long fitting = rows.stream()
                .skip(at)
                .filter(row -> row.cells().size() == first.size())
                .count();
        boolean padded = first.size() > 1 && first.stream().skip(1).allMatch(name -> name.startsWith(" "));
        Row header = hints.hasNoHeader()
                ? new Row(
                        IntStream.range(0, first.size()).mapToObj(i -> "_c" + i).toList(), 0)
                : new Row(rows.get(at).stripped(), rows.get(at).line());
        CsvFile cut = new CsvFile(file.path(), file.charset(), file.separator(), padded);
        return new Guess(new CsvLayout(cut, hints, rows.subList(0, at), header), fitting);
    }

    private static int titlesIn(List<Row> rows) {
        int most = Math.min(MOST_TITLES, rows.size());
        int at = 0;
        while (at < most && rows.get(at).filled() < 2) {
            at++;
        }
        // A title may hold the separator too, but then has fewer cells than both of the next rows.
        while (at + 2 < rows.size()
                && at < MOST_TITLES
                && rows.get(at).cells().size() < rows.get(at + 1).filled()
                && rows.get(at + 1).cells().size() == rows.get(at + 2).cells().size()
                && numbersIn(rows.get(at + 1)) == 0) {
            at++;
        }
        return at < most ? at : 0;
    }

    private static long numbersIn(Row row) {
        return row.stripped().stream().filter(NUMBER.asMatchPredicate()).count();
    }

    int width() {
        return header.cells().size();
    }

    Path path() {
        return file.path();
    }

    /** Every row of data, with this many at the end left out. */
    void forEachRow(int footerRows, Consumer<Row> data) {
        long first =
                Math.max(header.line() + 1, hints.number(Hint.FIRST_DATA_ROW).orElse(0));
        Deque<Row> held = new ArrayDeque<>();
        file.scan(row -> {
            if (row.line() >= first && held.add(row) && held.size() > footerRows) {
                data.accept(fitted(held.remove()));
            }
            return true;
        });
    }

    private Row fitted(Row row) {
        List<String> cells = row.cells();
        int width = width();
        if (cells.size() == width) {
            return row;
        }
        long named = width
                - header.cells().stream()
                        .skip(header.filled())
                        .filter(String::isBlank)
                        .count();
        if (cells.size() < named || !cells.stream().skip(width).allMatch(String::isBlank)) {
            throw AssayException.badInput(
                    path() + ":" + row.line() + " has " + cells.size() + " values, but the header has "
                            + width + ". Put quotes round a value that holds \"" + file.separator()
                            + "\", or say which rows are not data. "
                            + Hints.advice(Hint.HEADER_ROW.row("its line"), Hint.FOOTER_ROWS.row("how many")));
        }
        return new Row(
                Stream.concat(cells.stream(), Stream.generate(() -> ""))
                        .limit(width)
                        .toList(),
                row.line());
    }
}
