package io.sparkassay.compare.large;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RowNumbers;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.ValueStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * One side's result as a query in {@link Portable} form. Each read executes it anew.
 *
 * @param what names the user's query in an error
 */
public record ResultQuery(
        Session session, String what, Dataset<Row> rows, List<Column> columns, CompareSettings settings) {
    /** The columns, then {@link RowHash#GROUP} and {@link RowHash#WHOLE}. */
    Dataset<Row> hashed() {
        return rows.selectExpr("*", fence().projected(RowHash.group(columns)) + " AS " + RowHash.GROUP)
                .selectExpr("*", fence().projected(RowHash.whole(columns)) + " AS " + RowHash.WHOLE);
    }

    /** At most so many of the hashed rows that meet a condition. */
    public Dataset<Row> hashedWhere(String condition, int most) {
        return fence().limited(hashed().where(fence().projected("IF(" + condition + ", 1L, 0L)") + " = 1L"), most);
    }

    /** So many rows, each followed by a number that grows with its place. */
    public Dataset<Row> first(int count) {
        return rows.selectExpr("*", fence().rowId()).limit(count);
    }

    Fence fence() {
        return Fence.on(session);
    }

    long groupOf(List<Object> hashedRow) {
        return (Long) hashedRow.get(columns.size());
    }

    public RowTotal totalOf(List<List<Object>> hashedRows) {
        return hashedRows.stream()
                .map(row -> RowTotal.ofRow(groupOf(row), (Long) row.get(columns.size() + 1)))
                .reduce(RowTotal.EMPTY, RowTotal::plus);
    }

    public ResultQuery select(ComparedColumns layout) {
        return select(rows, layout.columns(), layout.positions().stream().map(Portable::column));
    }

    public ResultQuery over(CachedCopy copy) {
        return select(copy.rows(), columns, names());
    }

    /** The stored rows, with their place in the result as a first column and the only key. */
    public ResultQuery numbered(CachedCopy copy) {
        return select(copy.rows(), RowNumbers.numbered(columns), Stream.concat(Stream.of(copy.position()), names()));
    }

    /** Numbered rows, followed by the other cells of the row with the same number. Select from it before hashing. */
    public ResultQuery beside(Dataset<Row> numbered) {
        String[] names = IntStream.range(0, session.call(what, numbered::columns).length)
                .mapToObj(i -> Portable.column(i == 0 ? 0 : columns.size() + i - 1))
                .toArray(String[]::new);
        return new ResultQuery(session, what, rows.join(numbered.toDF(names), names[0]), columns, settings);
    }

    private Stream<String> names() {
        return IntStream.range(0, columns.size()).mapToObj(Portable::column);
    }

    private ResultQuery select(Dataset<Row> from, List<Column> chosen, Stream<String> expressions) {
        List<String> named = new ArrayList<>();
        expressions.forEachOrdered(expression -> named.add(expression + " AS " + Portable.column(named.size())));
        return new ResultQuery(session, what, from.selectExpr(named.toArray(String[]::new)), chosen, settings);
    }

    public ValueStream open(Dataset<Row> query) {
        return new ValueStream(session, what, query);
    }

    /** For queries whose size is known to be bounded. */
    public List<List<Object>> readAll(Dataset<Row> query) {
        return read(query, Integer.MAX_VALUE).rows();
    }

    public FetchedRows read(Dataset<Row> query, int mostRows) {
        try (ValueStream stream = open(query)) {
            return FetchedRows.from(stream, mostRows, settings.bytes());
        }
    }
}
