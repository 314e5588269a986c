package io.sparkassay.compare.large;

import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * Four sums that name the buckets in which two results differ, if those are only one or two, as after one wrong cell. They
 * are a Reed-Solomon code's syndromes: each row's hash, weighted by a power of its bucket's number. Unlike totals by bucket,
 * they cost next to nothing when the results are equal. What they name is a guess, which its user must check.
 */
public record BucketPointer(List<Long> sums) {
    static final long PRIME = 4_194_301;
    private static final int HIGHEST_POWER = 3;

    static Dataset<Row> query(ResultQuery source) {
        return PartTotals.overAll(source, terms());
    }

    /** SQL for what is summed beside the total. */
    static List<String> terms() {
        String timesBucket = " * " + Fingerprint.bucket(0);
        return IntStream.rangeClosed(1, HIGHEST_POWER)
                .mapToObj(power -> PartTotals.piece(RowHash.WHOLE, 0) + timesBucket.repeat(power) + " % " + PRIME + "L")
                .toList();
    }

    static BucketPointer from(PartTotals read) {
        return new BucketPointer(read.parts().values().stream()
                .flatMap(all -> Stream.concat(Stream.of(all.lowBits()), all.further().stream()))
                .toList());
    }

    /** The buckets in which the two results seem to differ. Empty if more than two do. */
    public List<Long> bucketsAgainst(BucketPointer other) {
        long[] d = IntStream.rangeClosed(0, HIGHEST_POWER)
                .mapToLong(power -> (sums.get(power) - other.sums.get(power)) % PRIME)
                .toArray();
        List<Long> one = buckets(x -> isZero(d[0] * x - d[1]) && isZero(d[1] * x - d[2]) && isZero(d[2] * x - d[3]));
        if (one.size() == 1) {
            return one;
        }
        long square = (d[0] * d[2] - d[1] * d[1]) % PRIME;
        long linear = (d[1] * d[2] - d[0] * d[3]) % PRIME;
        long constant = (d[1] * d[3] - d[2] * d[2]) % PRIME;
        List<Long> two = buckets(x -> isZero(square * x * x + linear * x + constant));
        return two.size() == 2 ? two : List.of();
    }

    private static List<Long> buckets(LongPredicate wanted) {
        return LongStream.range(0, 1 << Fingerprint.GROUP_BITS)
                .filter(wanted)
                .boxed()
                .toList();
    }

    private static boolean isZero(long value) {
        return value % PRIME == 0;
    }
}
