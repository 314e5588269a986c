package io.sparkassay.compare;

import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/** What is learnt of a large result when it runs: its total, which can prove a match, and one thing more. */
record FirstPass(Kind kind, Sums sums) {
    enum Kind {
        POINTER(BucketPointer::query),
        BUCKETS(source -> Fingerprint.query(source, source.hashed(), 0)),
        ORDER(OrderedHash::query);

        @SuppressWarnings("ImmutableEnumChecker") // Each is a pure function.
        private final Function<ResultQuery, Dataset<Row>> query;

        Kind(Function<ResultQuery, Dataset<Row>> query) {
            this.query = query;
        }

        Dataset<Row> query(ResultQuery source) {
            return query.apply(source);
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
