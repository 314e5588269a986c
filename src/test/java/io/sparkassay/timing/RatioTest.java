package io.sparkassay.timing;

import static io.sparkassay.timing.Simulation.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected intervals are SciPy's, from ttest_rel and ttest_ind on the logarithms. */
class RatioTest {
    private static final Runs REFERENCE = runs(List.of(1.0, 1.2, 0.9, 1.1, 1.05));
    private static final Runs CANDIDATE = runs(List.of(1.3, 1.5, 1.25, 1.35, 1.6));

    @Test
    void aFixedNumberOfRunsGivesStudentsPairedInterval() {
        Ratio ratio = Ratio.interleaved(REFERENCE, CANDIDATE, DEFAULTS.withRuns(5, 5));

        assertThat(ratio.estimate()).isCloseTo(1.3337626, within(1e-6));
        assertThat(ratio.low()).isCloseTo(1.1952919, within(1e-6));
        assertThat(ratio.high()).isCloseTo(1.4882747, within(1e-6));
    }

    @Test
    void runsMadeApartGiveWelchsInterval() {
        Ratio ratio = Ratio.apart(REFERENCE, CANDIDATE, DEFAULTS);

        assertThat(ratio.low()).isCloseTo(1.1443349, within(1e-6));
        assertThat(ratio.high()).isCloseTo(1.5545472, within(1e-6));
    }

    @Test
    void runsAreSummarisedWithoutTheirWarmUps() {
        assertThat(REFERENCE.mean()).isCloseTo(1.05, within(1e-12));
        assertThat(CANDIDATE.median()).isEqualTo(1.35);
        assertThat(REFERENCE.standardDeviation()).isCloseTo(0.1118034, within(1e-6));
        assertThat(REFERENCE.min()).isEqualTo(0.9);
        assertThat(REFERENCE.max()).isEqualTo(1.2);
    }

    @ParameterizedTest
    @CsvSource({"5, 100", "2, 7", "6, 6", "10, 11"})
    void theLooksSpendExactlyTheChanceOfError(int first, int last) {
        ErrorSchedule looks = new ErrorSchedule(first, last, 0.05);
        double spent = looks.errorAt(last);
        for (int runs = first; runs < last; runs = looks.after(runs)) {
            spent += looks.errorAt(runs);
        }

        assertThat(spent).isCloseTo(0.05, within(1e-12));
    }

    @Test
    void stoppingAtTheWorstMomentStillMissesAtMostOneTimeInTwenty() {
        Random random = new Random(1);
        ErrorSchedule looks = new ErrorSchedule(5, 40, 0.05);
        int missed = 0;
        for (int trial = 0; trial < 1000; trial++) {
            List<Double> reference = noise(random);
            List<Double> candidate = noise(random);
            boolean miss = IntStream.iterate(5, n -> n < 40, looks::after)
                    .mapToObj(n ->
                            Ratio.interleaved(runs(reference.subList(0, n)), runs(candidate.subList(0, n)), DEFAULTS))
                    .anyMatch(ratio -> ratio.low() > 1 || ratio.high() < 1);
            missed += miss ? 1 : 0;
        }

        assertThat(missed).isBetween(1, 50);
    }

    private static List<Double> noise(Random random) {
        return IntStream.range(0, 40)
                .mapToObj(run -> Math.exp(random.nextGaussian() / 10))
                .toList();
    }

    private static Runs runs(List<Double> timed) {
        return new Runs(List.of(9.0), true, timed);
    }
}
