package io.sparkassay.compare.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FloatPairingTest {
    private static final Tolerance ONE_PERCENT = new Tolerance(0.01, Tolerance.FLOOR);
    private static final double[] ODD = {Double.NaN, Double.POSITIVE_INFINITY, 0, -1};

    @Property(seed = "1", tries = 3000)
    void itPairsAsManyRowsAsAnExhaustiveSearch(
            @ForAll @IntRange(min = 1, max = 4) int floats,
            @ForAll @IntRange(max = 30) int ours,
            @ForAll @IntRange(max = 30) int theirs,
            @ForAll long seed) {
        Random random = new Random(seed);
        List<double[]> reference = crowd(ours, floats, random);
        List<double[]> candidate = crowd(theirs, floats, random);
        List<Tolerance> tolerances = Collections.nCopies(floats, ONE_PERCENT);

        FloatPairing matching = new FloatPairing(reference, candidate, tolerances);

        int most = mostPairs(reference, candidate, tolerances);
        assertThat(matching.spareReference()).hasSize(ours - most);
        assertThat(matching.spareCandidate()).hasSize(theirs - most);
    }

    @Example
    void equalRowsAreSeparatedWhenOnlyThatLetsAllMatch() {
        List<double[]> reference = List.of(new double[] {1.000, 5}, new double[] {1.008, 5});
        List<double[]> candidate = List.of(new double[] {1.008, 5}, new double[] {1.016, 5});

        assertThat(new FloatPairing(reference, candidate, List.of(ONE_PERCENT, ONE_PERCENT)).spareReference())
                .isEmpty();
    }

    @Example
    void aDenseCrowdWithNoiseIsPairedAndItsOneStrangerFound() {
        Random random = new Random(7);
        List<double[]> reference = Stream.generate(
                        () -> random.doubles(3, 1, 1.2).toArray())
                .limit(20_000)
                .toList();
        List<double[]> candidate = new ArrayList<>(reference.stream()
                .map(point -> Arrays.stream(point)
                        .map(x -> x * random.nextDouble(0.995, 1.005))
                        .toArray())
                .toList());
        candidate.set(77, new double[] {1.1, 1.1, 2});

        FloatPairing matching = new FloatPairing(reference, candidate, Collections.nCopies(3, ONE_PERCENT));

        assertThat(matching.spareCandidate()).containsExactly(77);
    }

    private static List<double[]> crowd(int size, int floats, Random random) {
        return Stream.generate(() -> IntStream.range(0, floats)
                        .mapToDouble(i -> random.nextInt(20) == 0
                                ? ODD[random.nextInt(ODD.length)]
                                : 1 + 0.004 * random.nextInt(9))
                        .toArray())
                .limit(size)
                .toList();
    }

    private static int mostPairs(List<double[]> reference, List<double[]> candidate, List<Tolerance> tolerances) {
        double[][] partners = new double[candidate.size()][];
        return (int) reference.stream()
                .filter(point -> place(point, candidate, tolerances, partners, new boolean[candidate.size()]))
                .count();
    }

    private static boolean place(
            double[] point,
            List<double[]> candidate,
            List<Tolerance> tolerances,
            double[][] partners,
            boolean[] tried) {
        for (int i = 0; i < candidate.size(); i++) {
            if (!tried[i] && ShapeAndFloats.near(tolerances, point, candidate.get(i))) {
                tried[i] = true;
                if (partners[i] == null || place(partners[i], candidate, tolerances, partners, tried)) {
                    partners[i] = point;
                    return true;
                }
            }
        }
        return false;
    }
}
