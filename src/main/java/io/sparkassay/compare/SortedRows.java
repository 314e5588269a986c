package io.sparkassay.compare;

import static org.apache.spark.sql.functions.col;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.ValueStream;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Rows that Spark has sorted by group and then by one float. A driver holds all that it is asked for at once, so more
 * than a page of rows is stored and read page by page.
 */
final class SortedRows implements AutoCloseable {
    static final String LEAD = "row_lead";

    private final ResultQuery source;
    private final long pageRows;
    private final CachedCopy stored;
    private boolean paged;
    private long asked;
    private @Nullable ValueStream page;
    private @Nullable Entry head;
    private RowTotal read = RowTotal.EMPTY;

    /** One row: its group, the float that it is sorted by, and its other cells. */
    record Entry(long group, double lead, List<Object> cells) {
        boolean before(Entry other) {
            return group != other.group ? group < other.group : Double.compare(lead, other.lead) < 0;
        }
    }

    SortedRows(ResultQuery source, long pageRows) {
        this.source = source;
        this.pageRows = pageRows;
        this.stored = new CachedCopy(source);
    }

    SortedRows start(Dataset<Row> rows, long expected) {
        paged = expected > pageRows;
        if (paged) {
            stored.fill(rows.orderBy(col(RowHash.GROUP), col(LEAD)));
        } else {
            page = source.open(rows.repartition(1).sortWithinPartitions(col(RowHash.GROUP), col(LEAD)));
        }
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
            requireIntact();
            throw AssayException.infrastructure("Spark sent rows out of order while comparing " + source.what() + ".");
        }
        return taken;
    }

    /** What has been read. Call it before trusting anything that was concluded from those rows. */
    RowTotal read() {
        requireIntact();
        return read;
    }

    private void requireIntact() {
        if (paged) {
            stored.requireIntact();
        }
    }

    private void advance() {
        while ((page == null || !page.hasNext()) && asked < stored.size()) {
            closePage();
            page = source.open(stored.page(asked, Math.min(asked + pageRows, stored.size())));
            asked += pageRows;
        }
        head = null;
        if (page != null && page.hasNext()) {
            List<Object> row = page.next();
            long group = (Long) row.get(0);
            read = read.plus(RowTotal.ofRow(group, (Long) row.get(1)));
            head = new Entry(group, (Double) row.get(2) + 0.0, row.subList(3, row.size()));
        }
    }

    private void closePage() {
        if (page != null) {
            page.close();
        }
    }

    @Override
    public void close() {
        closePage();
        if (paged) {
            stored.close();
        }
    }
}
