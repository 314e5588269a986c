package io.sparkassay.compare.large;

import static org.apache.spark.sql.functions.col;

import io.sparkassay.config.AssayException;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.jspecify.annotations.Nullable;

/** Rows that Spark has sorted by group and then by one float. */
final class SortedRows implements AutoCloseable {
    static final String LEAD = "row_lead";

    private final String what;
    private final PagedRows rows;
    private @Nullable Entry head;

    /** One row: its group, the float that it is sorted by, and its other cells. */
    record Entry(long group, double lead, List<Object> cells) {
        boolean before(Entry other) {
            return group != other.group ? group < other.group : Double.compare(lead, other.lead) < 0;
        }
    }

    SortedRows(ResultQuery source, long pageRows) {
        this.what = source.what();
        this.rows = new PagedRows(source, pageRows);
    }

    SortedRows start(Dataset<Row> unsorted, long expected) {
        rows.start(
                rows.fitsOnePage(expected)
                        ? unsorted.repartition(1).sortWithinPartitions(col(RowHash.GROUP), col(LEAD))
                        : unsorted.orderBy(col(RowHash.GROUP), col(LEAD)),
                expected);
        advance();
        return this;
    }

    @Nullable
    Entry peek() {
        return head;
    }

    Entry take() {
        Entry taken = Objects.requireNonNull(head);
        advance();
        if (head != null && head.before(taken)) {
            rows.requireIntact();
            throw AssayException.infrastructure("Spark sent rows out of order while comparing " + what + ".");
        }
        return taken;
    }

    RowTotal read() {
        return rows.read();
    }

    private void advance() {
        List<Object> row = rows.next();
        head = row == null ? null : new Entry((Long) row.get(0), (Double) row.get(2) + 0.0, row.subList(3, row.size()));
    }

    @Override
    public void close() {
        rows.close();
    }
}
