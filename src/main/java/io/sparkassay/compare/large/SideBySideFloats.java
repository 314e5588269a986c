package io.sparkassay.compare.large;

import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.types.DataTypes;

/**
 * Reads the floats of two results side by side, with one hash for all their exact columns, and lets rows that match cancel.
 * That needs no sort, but it works only while both sides send their rows in about the same order.
 */
public final class SideBySideFloats {
    private static final int HASHES = 2;

    private final BothSides<ResultQuery> sources;
    private final RowBudget limits;
    private final List<Integer> approximate;

    /** The columns that are judged: the group's hash, and then the columns with floats. */
    private final List<Column> judged = new ArrayList<>(List.of(Column.key(RowHash.GROUP, DataTypes.LongType)));

    /** The sources' hashes may be under other tolerances than the columns have. */
    public SideBySideFloats(BothSides<ResultQuery> sources, List<Column> columns, RowBudget limits) {
        this.sources = sources;
        this.limits = limits;
        this.approximate = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).approximate())
                .boxed()
                .toList();
        approximate.forEach(i -> judged.add(columns.get(i)));
    }

    /**
     * The groups that are left with a row. All others are proved to match. Empty if too many rows are out of step, or
     * these were not the rows of the totals.
     */
    public Optional<List<Long>> groupsLeft(BothSides<RowTotal> totals) {
        long pageRows = limits.pageRows(approximate);
        try (PagedRows reference = new PagedRows(sources.reference(), pageRows);
                PagedRows candidate = new PagedRows(sources.candidate(), pageRows)) {
            BothSides<PagedRows> streams = new BothSides<>(reference, candidate);
            streams.atOnce(
                    sources,
                    (stream, source) ->
                            stream.start(floatsOf(source), totals.reference().rows()));
            return cancel(reference, candidate)
                    .filter(left -> streams.map(PagedRows::read).equals(totals))
                    .map(left -> left.groups(row -> (Long) row.get(0)));
        }
    }

    /** Each row's two hashes, and then its floats. */
    Dataset<Row> floatsOf(ResultQuery source) {
        return source.hashed()
                .selectExpr(Stream.concat(
                                Stream.of(
                                        source.fence().projected(RowHash.GROUP) + " AS " + RowHash.GROUP,
                                        RowHash.WHOLE),
                                approximate.stream().map(Portable::column))
                        .toArray(String[]::new));
    }

    private Optional<UnmatchedRows> cancel(PagedRows reference, PagedRows candidate) {
        UnmatchedRows waiting = UnmatchedRows.none();
        int capacity = limits.fetchRows();
        while (true) {
            List<Object> ours = reference.next();
            List<Object> theirs = candidate.next();
            if (ours == null || theirs == null) {
                return Optional.of(waiting.paired(judged)).filter(left -> ours == null && theirs == null);
            }
            if (!match(ours, theirs)) {
                waiting.reference().add(judgedCells(ours));
                waiting.candidate().add(judgedCells(theirs));
            }
            if (waiting.reference().size() >= capacity) {
                waiting = waiting.paired(judged);
                if (waiting.reference().size() > capacity / 2) {
                    return Optional.empty();
                }
            }
        }
    }

    private boolean match(List<Object> ours, List<Object> theirs) {
        boolean same = ours.get(0).equals(theirs.get(0));
        for (int i = 0; same && i < approximate.size(); i++) {
            same = ShapeAndFloats.cellsMatch(judged.get(1 + i), ours.get(HASHES + i), theirs.get(HASHES + i));
        }
        return same;
    }

    private List<Object> judgedCells(List<Object> row) {
        List<Object> cells = new ArrayList<>(row.subList(HASHES - 1, HASHES + approximate.size()));
        cells.set(0, row.get(0));
        return cells;
    }
}
