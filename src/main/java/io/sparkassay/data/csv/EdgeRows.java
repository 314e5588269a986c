package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import io.sparkassay.data.csv.CsvFile.Row;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells data from the rows that people put round it: a second header or units at the top, and totals at the end. */
final class EdgeRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)((grand|overall|sub)[ -]?)?(totals?|sum|summe|gesamt(summe|ergebnis)?|totale|totaal|totalt|totaux|suma|soma|razem"
                    + "|итого|всего|[合総总總小][計计]|합계|총계)( g[eé]n[eé]rale?| geral)? ?:?");

    /** Fewer rows or digits than these add up by chance. */
    private static final int TELLING = 3;

    private final CsvLayout layout;
    private final List<CsvColumn> columns;
    private @Nullable Row first;
    private @Nullable Row last;
    private @Nullable Row earlierTotal;
    private long rowsAbove;

    EdgeRows(CsvLayout layout, List<CsvColumn> columns) {
        this.layout = layout;
        this.columns = columns;
    }

    /** The columns see each row only when the next has come, so that the last can be held against the others. */
    void take(Row row) {
        if (first == null) {
            first = row;
        }
        if (last != null) {
            observe(last);
        }
        last = row;
    }

    /** Shows the last row to the columns unless it is proved to be the totals, which it then returns. */
    Optional<Row> finish() {
        Row end = last;
        if (end == null) {
            return Optional.empty();
        }
        boolean totals = rowsAbove > 0 && layout.hints().get(Hint.FOOTER_ROWS).isEmpty() && isTotals(end);
        if (!totals) {
            observe(end);
        }
        refuseSecondHeader(Objects.requireNonNull(first));
        return totals ? Optional.of(end) : Optional.empty();
    }

    /** A row that is called a total among the data may be a category, so it stays. */
    Optional<String> note() {
        return Optional.ofNullable(earlierTotal)
                .map(row -> "Line " + row.line() + " of " + layout.path().getFileName() + ", " + row.shown()
                        + ", is read as data");
    }

    private void observe(Row row) {
        if (earlierTotal == null && isCalledTotal(row)) {
            earlierTotal = row;
        }
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).observe(row.cells().get(i), row.line());
        }
        rowsAbove++;
    }

    private static boolean isCalledTotal(Row row) {
        return row.cells().stream()
                .limit(TELLING)
                .anyMatch(cell -> TOTAL.matcher(cell.strip()).matches());
    }

    private boolean isTotals(Row row) {
        List<String> cells = row.stripped();
        List<Integer> sums = columnsWhere(i -> columns.get(i).addsUpTo(cells.get(i)));
        List<Integer> misfits = columnsWhere(i -> columns.get(i).wouldBecomeText(cells.get(i)));
        boolean named = isCalledTotal(row) && earlierTotal == null;
        boolean bare =
                columnsWhere(i -> !cells.get(i).isEmpty() && !sums.contains(i)).size() <= 1;
        if (named && bare && !sums.isEmpty() && rowsAbove > 1) {
            return true;
        }
        boolean telling = rowsAbove >= TELLING
                && sums.stream()
                        .anyMatch(i -> cells.get(i)
                                        .replaceAll("\\D", "")
                                        .replaceAll("^0+|0+$", "")
                                        .length()
                                >= TELLING);
        boolean labelled = !misfits.isEmpty() || cells.get(0).isEmpty();
        boolean remark = !misfits.isEmpty() && row.filled() == 1 && columns.size() > 1;
        if (named || remark || (!sums.isEmpty() && rowsAbove > 1 && (telling || (labelled && bare)))) {
            throw AssayException.badInput(layout.path() + ":" + row.line() + ", " + row.shown()
                    + ", may be totals or a footnote rather than data. "
                    + Hints.advice(Hint.FOOTER_ROWS.row(1), Hint.FOOTER_ROWS.row(0)));
        }
        return false;
    }

    private void refuseSecondHeader(Row row) {
        List<String> cells = row.stripped();
        boolean wordsOverValues = columns.stream().anyMatch(column -> column.isTextOnlyFor(row.line()));
        boolean noValues =
                columnsWhere(i -> columns.get(i).isValue(cells.get(i))).isEmpty();
        Hints hints = layout.hints();
        if (wordsOverValues && noValues && hints.get(Hint.FIRST_DATA_ROW).isEmpty()) {
            throw AssayException.badInput(layout.path() + ":" + row.line() + ", " + row.shown()
                    + ", has words above numbers or dates, so it may be the header, a row of units, or data. "
                    + Hints.advice(
                            Hint.HEADER_ROW.row(row.line()),
                            Hint.FIRST_DATA_ROW.row(row.line() + 1),
                            Hint.FIRST_DATA_ROW.row(row.line())));
        }
    }

    private List<Integer> columnsWhere(IntPredicate test) {
        return IntStream.range(0, columns.size()).filter(test).boxed().toList();
    }
}
