package io.sparkassay.compare.large;

import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * Reads a large result once for its row count and hash sums. Equal sums prove a match. The kind says which other sums
 * are taken.
 */
public record FirstPass(Kind kind, PartTotals sums) {
    public enum Kind {
        POINTER,
        BUCKETS,
        ORDER;

        Dataset<Row> query(ResultQuery source) {
            return switch (this) {
                case POINTER -> BucketPointer.query(source);
                case BUCKETS -> Fingerprint.query(source, source.hashed(), 0);
                case ORDER -> OrderedHash.query(source);
            };
        }
    }

    public static FirstPass of(ResultQuery source, Kind kind) {
        return new FirstPass(kind, PartTotals.read(source, kind.query(source)));
    }

    public Optional<BucketPointer> pointer() {
        return sumsOf(Kind.POINTER).map(BucketPointer::from);
    }

    public Optional<Fingerprint> buckets() {
        return sumsOf(Kind.BUCKETS).map(read -> Fingerprint.from(read, 0));
    }

    public Optional<OrderedHash> order() {
        return sumsOf(Kind.ORDER).map(OrderedHash::from);
    }

    private Optional<PartTotals> sumsOf(Kind wanted) {
        return kind == wanted ? Optional.of(sums) : Optional.empty();
    }
}
