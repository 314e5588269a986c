package io.sparkassay.compare;

import static org.apache.spark.sql.functions.expr;

import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.ValueStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.connect.RelationalGroupedDataset;

/**
 * The total of each bucket of a result's rows, taken in one pass that shuffles nothing but totals.
 *
 * @param depth 0 when each bucket holds whole groups. Each step beyond splits every bucket in two, across groups.
 *     Negative when there is only one bucket
 */
record Fingerprint(int depth, Map<Long, RowTotal> buckets, List<ExecutedOperator> plan) {
    static final int GROUP_BITS = 12;

    private static final int SUMS = 5;
    private static final String BUCKET = "row_bucket";

    static Fingerprint of(ResultQuery source) {
        return of(source, source.hashed(), 0);
    }

    static Fingerprint of(ResultQuery source, Dataset<Row> hashed, int depth) {
        return read(source, inBuckets(source, hashed, depth), depth);
    }

    static RelationalGroupedDataset inBuckets(ResultQuery source, Dataset<Row> hashed, int depth) {
        return hashed.selectExpr("*", source.fence().projected(bucket(depth)) + " AS " + BUCKET)
                .groupBy(BUCKET);
    }

    /** All rows in one bucket. That costs little more than reading them, and proves a match, but locates nothing. */
    static Fingerprint undivided(ResultQuery source) {
        return read(source, source.hashed().groupBy(), -GROUP_BITS);
    }

    /** One row for each group. */
    static Dataset<Row> totals(ResultQuery source, RelationalGroupedDataset grouped) {
        return grouped.agg(
                expr(source.fence().aggregated("count(1)")),
                expr(sumOfPiece(RowHash.GROUP, 0)),
                expr(sumOfPiece(RowHash.WHOLE, 0)),
                expr(sumOfPiece(RowHash.WHOLE, 1)),
                expr(sumOfPiece(RowHash.WHOLE, 2)));
    }

    private static Fingerprint read(ResultQuery source, RelationalGroupedDataset grouped, int depth) {
        Map<Long, RowTotal> buckets = new HashMap<>();
        try (ValueStream stream = source.open(totals(source, grouped))) {
            stream.forEachRemaining(row -> {
                int keys = row.size() - SUMS;
                buckets.put(keys == 0 ? 0 : at(row, 0), totalIn(row.subList(keys, row.size())));
            });
            return new Fingerprint(depth, buckets, stream.executedPlan());
        }
    }

    private static RowTotal totalIn(List<Object> sums) {
        if (at(sums, 0) == 0) {
            return RowTotal.EMPTY;
        }
        long hash = at(sums, 2) + (at(sums, 3) << RowTotal.PIECE_BITS) + (at(sums, 4) << (2 * RowTotal.PIECE_BITS));
        return new RowTotal(at(sums, 0), at(sums, 1), hash);
    }

    boolean divided() {
        return depth >= 0;
    }

    /** SQL for a row's bucket. */
    static String bucket(int depth) {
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

    RowTotal total() {
        return RowTotal.of(buckets.values());
    }

    private static String sumOfPiece(String hash, int piece) {
        return "sum(shiftrightunsigned(" + hash + ", " + piece * RowTotal.PIECE_BITS + ") & " + RowTotal.PIECE_MASK
                + "L)";
    }

    private static long at(List<Object> row, int column) {
        return ((Number) row.get(column)).longValue();
    }
}
