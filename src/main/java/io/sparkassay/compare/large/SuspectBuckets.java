package io.sparkassay.compare.large;

import io.sparkassay.compare.rows.BothSides;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/** The buckets whose totals differ. The rows of all other buckets are proved to match. */
public record SuspectBuckets(BothSides<Fingerprint> prints, List<Long> buckets, long occupied) {
    public static SuspectBuckets between(BothSides<Fingerprint> prints) {
        List<Long> occupied = Stream.of(prints.reference(), prints.candidate())
                .flatMap(print -> print.buckets().keySet().stream())
                .distinct()
                .toList();
        List<Long> differing = occupied.stream()
                .filter(bucket -> !prints.map(print -> print.at(bucket)).same())
                .sorted()
                .toList();
        return new SuspectBuckets(prints, differing, occupied.size());
    }

    SuspectBuckets holding(Collection<Long> groups) {
        Set<Long> wanted = groups.stream().map(Fingerprint::bucketOfGroup).collect(Collectors.toSet());
        return new SuspectBuckets(
                prints, buckets.stream().filter(wanted::contains).toList(), occupied);
    }

    int depth() {
        return prints.reference().depth();
    }

    boolean widespread() {
        return buckets.size() * 4L > occupied * 3;
    }

    BothSides<RowTotal> totals() {
        return prints.map(print -> RowTotal.of(buckets.stream().map(print::at).toList()));
    }

    /** How many rows the suspect buckets hold, on the side that has more. */
    long rows() {
        BothSides<RowTotal> totals = totals();
        return Math.max(totals.reference().rows(), totals.candidate().rows());
    }

    Dataset<Row> rowsOf(ResultQuery source) {
        boolean everything = depth() == 0 && buckets.size() == 1 << Fingerprint.GROUP_BITS;
        return everything ? source.hashed() : source.hashed().where(oneOf(Fingerprint.bucket(depth()), buckets));
    }

    public static String oneOf(String expression, Collection<Long> values) {
        return values.isEmpty()
                ? "false"
                : values.stream().map(String::valueOf).collect(Collectors.joining(", ", expression + " IN (", ")"));
    }
}
