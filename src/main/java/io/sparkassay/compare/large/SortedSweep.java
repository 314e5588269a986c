package io.sparkassay.compare.large;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.explain.Lookalikes;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.large.SortedRows.Entry;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Margin;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Judges more rows than the client can hold, as when noise is too wide for the grid. Spark sorts the suspects' floats,
 * with one hash standing for all their exact columns, and the client merges the two streams.
 */
final class SortedSweep {
    private final BothSides<ResultQuery> sources;
    private final RowBudget limits;
    private final List<Column> columns;

    /** The columns that hold floats, those that tell rows apart best coming first. */
    private final List<Integer> approximate;

    /** A float to sort by. */
    private record Lead(String sql, Tolerance tolerance) {}

    private record Pass(SortedMerge merge, List<Integer> sent, Count count, boolean reproduced) {
        boolean differs() {
            return count.rows() > 0;
        }
    }

    SortedSweep(BothSides<ResultQuery> sources, RowBudget limits) {
        this.sources = sources;
        this.limits = limits;
        this.columns = sources.reference().columns();
        this.approximate = Lookalikes.mostDistinctFirst(columns, limits.examples()).stream()
                .filter(i -> columns.get(i).approximate())
                .toList();
    }

    RowJudgement judge(SuspectBuckets suspects) {
        Pass all = pass(suspects, approximate, approximate.size());
        if (all.differs() || !all.merge().undecided()) {
            return explained(all);
        }
        // A column that cannot be matched even alone settles what the columns together could not.
        for (Integer column : approximate) {
            if (columns.get(column).isOneNumber()) {
                Pass alone = pass(
                        suspects,
                        Stream.concat(Stream.of(column), approximate.stream())
                                .distinct()
                                .toList(),
                        1);
                if (alone.differs()) {
                    return explained(alone);
                }
            }
        }
        return RowJudgement.UNDECIDED;
    }

    private Pass pass(SuspectBuckets suspects, List<Integer> sent, int judgedCount) {
        List<Integer> judged = sent.subList(0, judgedCount);
        Lead lead = judged.stream()
                .flatMap(i -> leads(columns.get(i), columns.get(i).type(), Portable.column(i)))
                .findFirst()
                .orElse(new Lead("0", Tolerance.NONE));
        SortedMerge merge = new SortedMerge(
                judged.stream().map(columns::get).toList(), lead.tolerance(), Math.max(2, limits.fetchRows()));
        long rows = suspects.rows();
        long pageRows = limits.pageRows(sent);
        try (SortedRows reference = new SortedRows(sources.reference(), pageRows);
                SortedRows candidate = new SortedRows(sources.candidate(), pageRows)) {
            BothSides<SortedRows> streams = new BothSides<>(reference, candidate);
            streams.atOnce(
                    sources, (stream, source) -> stream.start(narrow(suspects.rowsOf(source), sent, lead), rows));
            boolean countsAll = rows <= limits.settings().countRows();
            boolean more = true;
            while (more && (countsAll || most(merge.spare()) < RowBudget.EXPLAINED_ROWS)) {
                more = merge.step(reference, candidate);
            }
            BothSides<RowTotal> read = streams.map(SortedRows::read);
            boolean whole = !more && !merge.undecided() && judgedCount == sent.size();
            Count count = new Count(
                    merge.spare().reference(),
                    merge.spare().candidate(),
                    whole ? null : most(read.map(RowTotal::rows)));
            return new Pass(merge, sent, count, more || read.equals(suspects.totals()));
        }
    }

    private static long most(BothSides<Long> counts) {
        return Math.max(counts.reference(), counts.candidate());
    }

    private static Dataset<Row> narrow(Dataset<Row> hashed, List<Integer> sent, Lead lead) {
        List<String> cells = new ArrayList<>(List.of(
                RowHash.GROUP,
                RowHash.WHOLE,
                "coalesce(CAST(" + lead.sql() + " AS DOUBLE), 0D) AS " + SortedRows.LEAD));
        sent.forEach(i -> cells.add(Portable.column(i)));
        return hashed.selectExpr(cells.toArray(String[]::new));
    }

    /** A map's floats have no fixed place, so they cannot lead. */
    private static Stream<Lead> leads(Column column, DataType type, String value) {
        if (column.leeway() != null) {
            return column.margin().map(margin -> new Lead(Margin.asDouble(type, value), margin.loosely())).stream();
        }
        List<DataType> parts = Types.parts(type);
        if (type instanceof StructType) {
            return IntStream.range(0, parts.size())
                    .boxed()
                    .flatMap(i -> leads(column, parts.get(i), value + "." + Portable.field(i)));
        }
        if (type instanceof ArrayType) {
            return leads(column, parts.get(0), "get(" + value + ", 0)");
        }
        return Types.isFloat(type) ? Stream.of(new Lead(value, column.toleranceOf(type))) : Stream.empty();
    }

    /** Any row of a group has the exact cells of all the others, so one of them completes each row that was kept. */
    private List<List<Object>> completed(ResultQuery source, List<Entry> kept, List<Integer> sent) {
        if (kept.isEmpty()) {
            return List.of();
        }
        List<Long> groups = kept.stream().map(Entry::group).distinct().toList();
        Map<Long, List<Object>> members = new HashMap<>();
        source.readAll(source.hashed()
                        .where(SuspectBuckets.oneOf(RowHash.GROUP, groups))
                        .dropDuplicates(RowHash.GROUP))
                .forEach(row -> members.put(source.groupOf(row), row));
        List<List<Object>> rows = new ArrayList<>();
        for (Entry entry : kept) {
            List<Object> member = members.get(entry.group());
            if (member != null) {
                List<Object> row = new ArrayList<>(member);
                IntStream.range(0, sent.size())
                        .forEach(i -> row.set(sent.get(i), entry.cells().get(i)));
                rows.add(row);
            }
        }
        return rows;
    }

    private RowJudgement explained(Pass pass) {
        if (!pass.differs()) {
            return RowJudgement.match(pass.reproduced());
        }
        BothSides<List<List<Object>>> rows =
                sources.atOnce(pass.merge().kept(), (source, kept) -> completed(source, kept, pass.sent()));
        UnmatchedRows unmatched = new UnmatchedRows(rows.reference(), rows.candidate());
        return RowJudgement.mismatch(
                Difference.of(columns, unmatched, limits.settings().sampleRows())
                        .counted(pass.count()));
    }
}
