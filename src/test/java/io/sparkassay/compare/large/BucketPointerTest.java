package io.sparkassay.compare.large;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class BucketPointerTest {
    private static final BucketPointer OF_NO_ROWS = new BucketPointer(List.of(0L, 0L, 0L, 0L));

    @Property(seed = "1", tries = 300)
    void oneOrTwoDifferingBucketsAreNamed(
            @ForAll @Size(min = 1, max = 2) Set<@LongRange(max = 4095) Long> buckets, @ForAll long seed) {
        BucketPointer changed = withARowIn(buckets, new Random(seed));

        assertThat(changed.bucketsAgainst(OF_NO_ROWS)).containsExactlyInAnyOrderElementsOf(buckets);
        assertThat(OF_NO_ROWS.bucketsAgainst(changed)).containsExactlyInAnyOrderElementsOf(buckets);
    }

    @Property(seed = "2", tries = 300)
    void noneIsNamedWhenNoneOrManyDiffer(
            @ForAll @Size(min = 3, max = 30) Set<@LongRange(max = 4095) Long> buckets, @ForAll long seed) {
        BucketPointer changed = withARowIn(buckets, new Random(seed));

        assertThat(changed.bucketsAgainst(OF_NO_ROWS)).isEmpty();
        assertThat(changed.bucketsAgainst(changed)).isEmpty();
    }

    private static BucketPointer withARowIn(Set<Long> buckets, Random random) {
        long[] sums = new long[4];
        for (long bucket : buckets) {
            long hash = random.nextLong(1, 4_000_000);
            IntStream.range(0, 4).forEach(power -> sums[power] += hash * (long) Math.pow((double) bucket, power));
        }
        return new BucketPointer(IntStream.range(0, 4)
                .mapToObj(i -> sums[i] % BucketPointer.PRIME)
                .toList());
    }
}
