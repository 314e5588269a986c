package io.sparkassay.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.timing.SimulatedMachine.Model;
import io.sparkassay.timing.Simulation.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded and free of any clock. Sides that share no drift really do differ, so that model is only documented. */
class SimulationTest {
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNRELATED_DRIFT")
    void anUnchangedQueryIsCalledAChangeAtMostOnceInAHundred(Model model) {
        Simulation unchanged = new Simulation(Method.INTERLEAVED, model, 1);

        assertThat(unchanged.percentCalledAChange()).isLessThanOrEqualTo(1);
        assertThat(unchanged.percent(SpeedVerdict.STABLE)).isGreaterThan(85);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNRELATED_DRIFT")
    void aThirtyPercentSlowdownIsCaughtAtLeastNinetyFiveTimesInAHundred(Model model) {
        assertThat(new Simulation(Method.INTERLEAVED, model, 1.3).percent(SpeedVerdict.REGRESSION))
                .isGreaterThanOrEqualTo(95);
    }

    @Test
    void aThirtyPercentSavingIsCalledAnImprovement() {
        assertThat(new Simulation(Method.INTERLEAVED, Model.REPLAY, 0.7).percent(SpeedVerdict.IMPROVEMENT))
                .isGreaterThanOrEqualTo(95);
    }

    @Test
    void theUsualMethodFindsAChangeInAboutAQuarterOfItsReplays() {
        assertThat(new Simulation(Method.USUAL, Model.REPLAY, 1).percentCalledAChange())
                .isBetween(20.0, 27.0);
    }
}
