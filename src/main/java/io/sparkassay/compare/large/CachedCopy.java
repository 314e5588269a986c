package io.sparkassay.compare.large;

import static org.apache.spark.sql.functions.expr;

import io.sparkassay.config.AssayException;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.storage.StorageLevel;

/** One execution of a query, kept on the executors' own disks so that it can be read again with each row in place. */
public final class CachedCopy implements AutoCloseable {
    /** Spark's increasing ids hold the partition above this many bits, and the row's place in it below. */
    static final int PLACE_BITS = 33;

    private static final String ID = "stored_id";
    private static final String PARTITION = "CAST(shiftrightunsigned(" + ID + ", " + PLACE_BITS + ") AS INT)";

    private final ResultQuery source;
    private final String view = "assay_" + UUID.randomUUID().toString().replace("-", "");

    /** How many rows come before each partition, and at the end how many there are. */
    private long[] starts = {0};

    public CachedCopy(ResultQuery source) {
        this.source = source;
    }

    public CachedCopy fill(Dataset<Row> query) {
        source.session().performOrSkip("caching the result of " + source.what(), () -> {
            toStore(query).createOrReplaceTempView(view);
            source.session().spark().catalog().cacheTable(view, StorageLevel.DISK_ONLY());
        });
        List<List<Object>> counts =
                source.readAll(rows().groupBy(expr(PARTITION)).count());
        int last = counts.stream().mapToInt(row -> (Integer) row.get(0)).max().orElse(0);
        starts = new long[last + 2];
        counts.forEach(row -> starts[(Integer) row.get(0) + 1] = (Long) row.get(1));
        Arrays.parallelPrefix(starts, Long::sum);
        return this;
    }

    /** Sessions share one cache, keyed by plan. The name keeps each side from reading the other's rows. */
    Dataset<Row> toStore(Dataset<Row> query) {
        return query.where("'" + view + "' IS NOT NULL")
                .selectExpr("*", source.fence().rowId() + " AS " + ID);
    }

    /** Spark silently executes a query anew once its copy is gone, and rows then change places between reads. */
    public void requireIntact() {
        if (!source.session()
                .call(source.what(), () -> source.session().spark().catalog().isCached(view))) {
            throw AssayException.infrastructure("The server's cache was cleared while the result of " + source.what()
                    + " was being compared, so there is no verdict. Run the scenario again.");
        }
    }

    public Dataset<Row> rows() {
        return source.session().spark().table(view);
    }

    public long size() {
        return starts[starts.length - 1];
    }

    /** SQL for a row's place in the whole result, from 1. */
    public String position() {
        String before = Arrays.stream(starts).mapToObj(start -> start + "L").collect(Collectors.joining(", "));
        return "array(" + before + ")[" + PARTITION + "] + (" + ID + " & " + ((1L << PLACE_BITS) - 1) + "L) + 1";
    }

    /** The rows from one place, counted from 0, up to another. Spark skips the stored batches outside them. */
    Dataset<Row> page(long from, long to) {
        return rows().where(ID + " >= " + idAt(from) + "L AND " + ID + " < " + idAt(to) + "L")
                .drop(ID);
    }

    private long idAt(long place) {
        int partition = 0;
        while (partition + 1 < starts.length && starts[partition + 1] <= place) {
            partition++;
        }
        return ((long) partition << PLACE_BITS) + place - starts[partition];
    }

    @Override
    public void close() {
        try {
            source.session()
                    .call(
                            source.what(),
                            () -> source.session().spark().catalog().dropTempView(view));
        } catch (AssayException sessionIsGone) {
            // The error that ended the session is the one to report.
        }
    }
}
