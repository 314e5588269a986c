package io.sparkassay.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Role;
import io.sparkassay.config.Settings;
import io.sparkassay.config.TimingSettings;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PairedTimingTest {
    private static final TimingSettings DEFAULTS =
            Settings.load(null, new Properties()).timing();
    private static final Claim USUAL = Claim.atMostSlower(10, 0.1);

    private static PairedTiming timing(double trueRatio, double spreadOfJvms, Random random) {
        return timing(trueRatio, spreadOfJvms, 0.03, random);
    }

    /** Each JVM has a speed of its own, which no number of runs in it can average out. */
    private static PairedTiming timing(double trueRatio, double spreadOfJvms, double spreadOfRuns, Random random) {
        double[] clock = {0};
        return new PairedTiming(
                (number, use) -> {
                    Map<Role, Double> speeds = Map.of(
                            Role.REFERENCE,
                            Math.exp(random.nextGaussian(0, spreadOfJvms)),
                            Role.CANDIDATE,
                            trueRatio * Math.exp(random.nextGaussian(0, spreadOfJvms)));
                    use.accept(new Timing.Runner() {
                        @Override
                        public double warmUp(Role side) {
                            return time(side);
                        }

                        @Override
                        public double time(Role side) {
                            double seconds = 0.3 * speeds.get(side) * Math.exp(random.nextGaussian(0, spreadOfRuns));
                            clock[0] += seconds;
                            return seconds;
                        }
                    });
                },
                DEFAULTS,
                () -> clock[0]);
    }

    private static Map<SpeedVerdict, Long> verdicts(double trueRatio, double spreadOfJvms) {
        Random random = new Random(15);
        return Stream.generate(() -> timing(trueRatio, spreadOfJvms, random))
                .limit(200)
                .map(timing -> {
                    timing.begin();
                    timing.settle(USUAL);
                    return USUAL.verdictOn(timing.ratio());
                })
                .collect(Collectors.groupingBy(verdict -> verdict, Collectors.counting()));
    }

    @Test
    void aLuckyJvmIsNotTakenForAChange() {
        Map<SpeedVerdict, Long> ofWildJvms = verdicts(1, 0.15);

        assertThat(ofWildJvms.getOrDefault(SpeedVerdict.REGRESSION, 0L)
                        + ofWildJvms.getOrDefault(SpeedVerdict.IMPROVEMENT, 0L))
                .as("wrong verdicts in 200, at 95%% confidence")
                .isLessThanOrEqualTo(10);
        assertThat(verdicts(1, 0.03).get(SpeedVerdict.STABLE)).isGreaterThan(190);
    }

    @Test
    void aSlowdownIsCaughtAndNeverPasses() {
        assertThat(verdicts(1.3, 0.05))
                .doesNotContainKey(SpeedVerdict.STABLE)
                .extractingByKey(SpeedVerdict.REGRESSION)
                .matches(caught -> caught > 190);
    }

    @Test
    void aWideClaimStartsNoMoreThanTheFirstThreePairs() {
        PairedTiming timing = timing(1, 0.03, new Random(1));

        timing.begin();
        timing.settle(Claim.atLeastAsFast(0.5, 0.1));

        assertThat(timing.pairRatios()).hasSize(3);
    }

    @Test
    void theFirstPairsMakeMoreRunsOnlyWhereRunsAreNoisy() {
        PairedTiming quiet = timing(1, 0, 0.01, new Random(1));
        PairedTiming noisy = timing(1, 0, 0.3, new Random(1));

        quiet.begin();
        noisy.begin();

        assertThat(quiet.runs(Role.CANDIDATE).count()).isEqualTo(3 * DEFAULTS.minRuns());
        assertThat(noisy.runs(Role.CANDIDATE).count()).isEqualTo(3 * 4 * DEFAULTS.minRuns());
    }
}
