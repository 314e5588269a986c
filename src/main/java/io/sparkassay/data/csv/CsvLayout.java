package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * How a CSV file is laid out.
 *
 * @param padded a space follows each separator
 * @param titles the lines above the header
 */
record CsvLayout(Path file, char separator, boolean padded, List<String> titles, List<String> header) {
    private static final int SAMPLE = 100;
    private static final int MOST_TITLES = 5;
    private static final int MOST_COLUMNS = 10_000;

    /** Takes a row and the line on which it ends. */
    @FunctionalInterface
    interface Rows {
        void accept(List<String> cells, long line);
    }

    /** A layout, and how many of the sampled rows fit it. */
    private record Guess(CsvLayout layout, long fitting) {}

    static CsvLayout detect(Path file) {
        CsvLayout layout = Stream.of(',', ';', '\t', '|')
                .map(separator -> guess(file, separator))
                .max(Comparator.comparing((Guess guess) -> guess.layout.header.size() > 1)
                        .thenComparingLong(Guess::fitting)
                        .thenComparingInt(guess -> -guess.layout.titles.size())
                        .thenComparingInt(guess -> guess.layout.header.size()))
                .orElseThrow()
                .layout();
        if (layout.header.isEmpty()) {
            // An unreadable file says why here.
            scan(file, ',', false, (cells, line) -> true);
            throw AssayException.badInput(file + " is empty.");
        }
        if (layout.header.size() > MOST_COLUMNS) {
            throw AssayException.badInput(file + " has more than the limit of " + MOST_COLUMNS + " columns.");
        }
        long numbers = layout.header.stream()
                .filter(name -> name.matches("[-+]?[\\d.,]+"))
                .count();
        if (numbers * 2 > layout.header.size() || (numbers > 0 && !layout.titles.isEmpty())) {
            throw AssayException.badInput(file + " seems to have no header: its first row is " + layout.header
                    + ". Add a row of column names, and put quotes round values that hold a comma.");
        }
        return layout;
    }

    private static Guess guess(Path file, char separator) {
        List<List<String>> rows = new ArrayList<>();
        try {
            scan(file, separator, false, (cells, line) -> rows.add(cells) && rows.size() < SAMPLE);
        } catch (AssayException e) {
            // With the wrong separator, quotes look misplaced. The rows so far still count.
        }
        int at = 0;
        while (at < Math.min(MOST_TITLES, rows.size()) && filled(rows.get(at)) < 2) {
            at++;
        }
        // A title may hold the separator too, but then has fewer cells than both of the next rows.
        while (at + 2 < rows.size()
                && at < MOST_TITLES
                && rows.get(at).size() < filled(rows.get(at + 1))
                && rows.get(at + 1).size() == rows.get(at + 2).size()
                && rows.get(at + 1).stream().noneMatch(cell -> cell.strip().matches("[-+]?[\\d.,]+"))) {
            at++;
        }
        at = at < Math.min(MOST_TITLES, rows.size()) ? at : 0;
        List<String> header = rows.isEmpty()
                ? List.of()
                : rows.get(at).stream().map(String::strip).toList();
        List<String> titles =
                rows.subList(0, at).stream().map(row -> row.get(0)).toList();
        long fitting = rows.stream()
                .skip(at)
                .filter(row -> row.size() == header.size())
                .count();
        boolean padded = header.size() > 1 && rows.get(at).stream().skip(1).allMatch(name -> name.startsWith(" "));
        return new Guess(new CsvLayout(file, separator, padded, titles, header), fitting);
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isBlank()).count();
    }

    /** Every row below the header that is not blank. */
    void forEachRow(Rows rows) {
        long[] above = {titles.size() + 1L};
        scan(file, separator, padded, (cells, line) -> {
            if (above[0]-- <= 0) {
                rows.accept(fitted(cells, line), line);
            }
            return true;
        });
    }

    private List<String> fitted(List<String> cells, long line) {
        int width = header.size();
        long named = width
                - header.stream().skip(filled(header)).filter(String::isBlank).count();
        if (cells.size() < named || (cells.size() > width && filled(cells.subList(width, cells.size())) > 0)) {
            throw AssayException.badInput(file + ":" + line + " has " + cells.size() + " values, but the header has "
                    + width + ". Put quotes round a value that holds \"" + separator + "\".");
        }
        if (cells.size() == width) {
            return cells;
        }
        return Stream.concat(cells.stream(), Stream.generate(() -> ""))
                .limit(width)
                .toList();
    }

    private static void scan(Path file, char separator, boolean padded, BiPredicate<List<String>, Long> wantsMore) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(padded)
                .get();
        try (CSVParser parser = format.parse(TextFile.open(file))) {
            for (CSVRecord record : parser) {
                List<String> cells = record.toList();
                boolean excelHint = record.getRecordNumber() == 1
                        && String.join(String.valueOf(separator), cells).matches("sep=.");
                if (filled(cells) > 0 && !excelHint && !wantsMore.test(cells, parser.getCurrentLineNumber())) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
            throw cause instanceof CharacterCodingException
                    ? TextFile.undecodable(file)
                    : AssayException.badInput(file + " is not valid CSV: " + e.getMessage());
        }
    }
}
