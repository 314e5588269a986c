package io.sparkassay.timing;

import static io.sparkassay.config.Role.CANDIDATE;
import static io.sparkassay.config.Role.REFERENCE;
import static io.sparkassay.timing.Simulation.DEFAULTS;
import static io.sparkassay.timing.Simulation.TEN_PERCENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class TimingTest {
    private static final IntToDoubleFunction ONE_SECOND = run -> 1;
    private static final IntToDoubleFunction AROUND_THE_LIMIT = run -> run % 2 == 0 ? 1.0 : 1.21;

    private final List<Role> timedOrder = new ArrayList<>();
    private double now;

    @Test
    void theSidesTakeTurnsToGoFirst() {
        begin(DEFAULTS.withRuns(4, 4), ONE_SECOND);

        assertThat(timedOrder)
                .containsExactly(
                        REFERENCE, CANDIDATE, CANDIDATE, REFERENCE, REFERENCE, CANDIDATE, CANDIDATE, REFERENCE);
    }

    @Test
    void warmUpLastsUntilTheColdSideStopsGettingFaster() {
        Timing timing = begin(DEFAULTS, run -> Math.max(1, 2 - run * 0.125));

        assertThat(timing.runs(CANDIDATE).timed()).containsOnly(1.0);
        assertThat(timing.runs(CANDIDATE).settled()).isTrue();
        assertThat(timing.runs(REFERENCE).warmUps())
                .hasSameSizeAs(timing.runs(CANDIDATE).warmUps());
    }

    @Test
    void aSideThatNeverSettlesIsSaidNotToHave() {
        Runs candidate =
                begin(DEFAULTS.withWarmUps(1, 6), run -> Math.pow(0.9, run)).runs(CANDIDATE);

        assertThat(candidate.warmUps()).hasSize(6);
        assertThat(candidate.settled()).isFalse();
    }

    @Test
    void theMinimumsAreRunWhateverTheyCost() {
        Timing timing = begin(DEFAULTS.withBudget(0.1), AROUND_THE_LIMIT);
        timing.settle(TEN_PERCENT);

        assertThat(timing.runs(CANDIDATE).warmUps()).hasSize(1);
        assertThat(timing.runs(CANDIDATE).timed()).hasSize(5);
    }

    @Test
    void aLooseClaimIsSettledByTheMinimumAndATightOneTakesTheTimingUpAgain() {
        Timing timing = begin(DEFAULTS, run -> run % 2 == 0 ? 0.93 : 1.07);

        timing.settle(Claim.atLeastAsFast(0.5, 0.1));
        assertThat(timing.runs(CANDIDATE).count()).isEqualTo(5);

        timing.settle(TEN_PERCENT);
        assertThat(timing.runs(CANDIDATE).count()).isGreaterThan(5);
        assertThat(TEN_PERCENT.verdictOn(timing.ratio())).isEqualTo(SpeedVerdict.STABLE);
    }

    @Test
    void aModestSlowdownIsConfirmedAndAGrossOneIsNot() {
        Timing modest = begin(DEFAULTS, run -> 1.2);
        Timing gross = begin(DEFAULTS, run -> 3);
        modest.settle(TEN_PERCENT);
        gross.settle(TEN_PERCENT);

        assertThat(modest.runs(CANDIDATE).count()).isEqualTo(20);
        assertThat(gross.runs(CANDIDATE).count()).isEqualTo(5);
    }

    @Test
    void anOpenQuestionEndsWithTheBudget() {
        Timing timing = begin(DEFAULTS.withBudget(60), AROUND_THE_LIMIT);
        timing.settle(TEN_PERCENT);

        assertThat(now).isBetween(60.0, 65.0);
        assertThat(TEN_PERCENT.verdictOn(timing.ratio())).isEqualTo(SpeedVerdict.INCONCLUSIVE);
    }

    @Test
    void anOpenQuestionEndsWithTheMaximumOfRuns() {
        Timing timing = begin(DEFAULTS.withRuns(5, 9), AROUND_THE_LIMIT);
        timing.settle(TEN_PERCENT);

        assertThat(timing.runs(REFERENCE).count()).isEqualTo(9);
    }

    @Test
    void aSideCanBeTimedAlone() {
        Timing timing = begin(Set.of(CANDIDATE), DEFAULTS, ONE_SECOND);
        timing.sharpen(CANDIDATE);

        assertThat(timedOrder).isEqualTo(Collections.nCopies(20, CANDIDATE));
    }

    @Test
    void settingsThatContradictEachOtherAreRefused() {
        assertThatThrownBy(() -> DEFAULTS.withRuns(1, 5)).hasMessageContaining("at least 2 timed runs");
        assertThatThrownBy(() -> DEFAULTS.withRuns(9, 5))
                .hasMessage("timing.maxRuns (5) is less than timing.minRuns (9).");
        assertThatThrownBy(() -> DEFAULTS.withBudget(0)).hasMessageContaining("timing.budgetSeconds");
        assertThatThrownBy(() -> DEFAULTS.withConfidence(0.95)).hasMessageContaining("at least 50");
    }

    private Timing begin(TimingSettings settings, IntToDoubleFunction candidate) {
        return begin(EnumSet.allOf(Role.class), settings, candidate);
    }

    private Timing begin(Set<Role> roles, TimingSettings settings, IntToDoubleFunction candidate) {
        Timing.Runner runner = new Timing.Runner() {
            private int candidateRuns;

            @Override
            public double warmUp(Role side) {
                double seconds = side == REFERENCE ? 1 : candidate.applyAsDouble(candidateRuns++);
                now += seconds;
                return seconds;
            }

            @Override
            public double time(Role side) {
                timedOrder.add(side);
                return warmUp(side);
            }
        };
        Timing timing = new Timing(roles, runner, settings, () -> now);
        timing.begin();
        return timing;
    }
}
