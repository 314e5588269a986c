package io.sparkassay.compare;

import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/** What is learnt of a large result when it runs: its total, which can prove a match, and one thing more. */
record FirstPass(Kind kind, Sums sums) {
    enum Kind {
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

    static FirstPass of(ResultQuery source, Kind kind) {
        return new FirstPass(kind, Sums.read(source, kind.query(source)));
    }

    Optional<BucketPointer> pointer() {
        return sumsOf(Kind.POINTER).map(BucketPointer::from);
    }

    Optional<Fingerprint> buckets() {
        return sumsOf(Kind.BUCKETS).map(read -> Fingerprint.from(read, 0));
    }

    Optional<OrderedHash> order() {
        return sumsOf(Kind.ORDER).map(OrderedHash::from);
    }

    private Optional<Sums> sumsOf(Kind wanted) {
        return kind == wanted ? Optional.of(sums) : Optional.empty();
    }
}
