package io.sparkassay.compare.large;

import io.sparkassay.connect.ValueStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Any number of rows in their order, each of which starts with its two hashes. A driver holds all that it is asked for at
 * once, so more than a page of rows is stored and read page by page. Spark prepares one page while the last is read.
 */
final class PagedRows implements AutoCloseable {
    private static final int OPEN_PAGES = 2;

    private final ResultQuery source;
    private final long pageRows;
    private final CachedCopy stored;
    private boolean paged;
    private long asked;
    private final Deque<ValueStream> pages = new ArrayDeque<>();
    private RowTotal read = RowTotal.EMPTY;

    PagedRows(ResultQuery source, long pageRows) {
        this.source = source;
        this.pageRows = pageRows;
        this.stored = new CachedCopy(source);
    }

    boolean fitsOnePage(long rows) {
        return rows <= pageRows;
    }

    PagedRows start(Dataset<Row> rows, long expected) {
        paged = !fitsOnePage(expected);
        if (paged) {
            stored.fill(rows);
            askForPages();
        } else {
            pages.add(source.open(rows));
        }
        return this;
    }

    /** The next row, or null after the last. */
    @Nullable
    List<Object> next() {
        while (!pages.isEmpty() && !pages.element().hasNext()) {
            pages.remove().close();
            askForPages();
        }
        if (pages.isEmpty()) {
            return null;
        }
        List<Object> row = pages.element().next();
        read = read.plus(RowTotal.ofRow((Long) row.get(0), (Long) row.get(1)));
        return row;
    }

    /** What has been read. Call it before trusting anything that was concluded from those rows. */
    RowTotal read() {
        requireIntact();
        return read;
    }

    void requireIntact() {
        if (paged) {
            stored.requireIntact();
        }
    }

    private void askForPages() {
        for (; pages.size() < OPEN_PAGES && asked < stored.size(); asked += pageRows) {
            pages.add(source.open(stored.page(asked, Math.min(asked + pageRows, stored.size()))));
        }
    }

    @Override
    public void close() {
        pages.forEach(ValueStream::close);
        if (paged) {
            stored.close();
        }
    }
}
