package io.sparkassay.compare.large;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * The total of each bucket of a result's rows.
 *
 * @param depth 0 when each bucket holds whole groups. Each step beyond splits every bucket in two, across groups
 */
public record Fingerprint(int depth, Map<Long, RowTotal> buckets) {
    public static final int GROUP_BITS = 12;

    public static Fingerprint of(ResultQuery source) {
        return of(source, source.hashed(), 0);
    }

    static Fingerprint of(ResultQuery source, Dataset<Row> hashed, int depth) {
        return from(PartTotals.read(source, query(source, hashed, depth)), depth);
    }

    static Dataset<Row> query(ResultQuery source, Dataset<Row> hashed, int depth) {
        return PartTotals.by(bucket(depth), source, hashed, List.of());
    }

    static Fingerprint from(PartTotals sums, int depth) {
        Map<Long, RowTotal> buckets = new HashMap<>();
        sums.parts().forEach((bucket, part) -> buckets.put(bucket, part.total()));
        return new Fingerprint(depth, buckets);
    }

    /** SQL for a row's bucket. */
    public static String bucket(int depth) {
        String ofGroup = "shiftrightunsigned(" + RowHash.GROUP + ", " + (Long.SIZE - GROUP_BITS) + ")";
        return depth == 0
                ? "CAST(" + ofGroup + " AS INT)"
                : "(shiftleft(" + ofGroup + ", " + depth + ") | shiftrightunsigned(" + RowHash.WHOLE + ", "
                        + (Long.SIZE - depth) + "))";
    }

    static long bucketOfGroup(long group) {
        return group >>> (Long.SIZE - GROUP_BITS);
    }

    RowTotal at(long bucket) {
        return buckets.getOrDefault(bucket, RowTotal.EMPTY);
    }

    public RowTotal total() {
        return RowTotal.of(buckets.values());
    }
}
