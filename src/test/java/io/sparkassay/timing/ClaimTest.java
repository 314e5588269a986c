package io.sparkassay.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimTest {
    @ParameterizedTest
    @CsvSource({
        "1.11, 1.5, REGRESSION",
        "1.09, 1.5, INCONCLUSIVE",
        "0.5, 1.11, INCONCLUSIVE",
        "0, Infinity, INCONCLUSIVE",
        "0.95, 1.09, STABLE",
        "0.8, 0.91, STABLE",
        "0.5, 0.89, IMPROVEMENT"
    })
    void theWholeIntervalMustClearTheThreshold(double low, double high, SpeedVerdict verdict) {
        assertThat(Claim.atMostSlower(10, 0.1).verdictOn(between(low, high))).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, 1.2, 1.9, true, false, STABLE",
        "0.5, 0.2, 0.6, true, false, IMPROVEMENT",
        "0.5, 1.9, 2.1, false, false, INCONCLUSIVE",
        "0.5, 2.1, 3.0, false, true, REGRESSION",
        "2, 0.3, 0.49, true, false, IMPROVEMENT",
        "2, 0.4, 0.6, false, false, INCONCLUSIVE",
        "2, 0.6, 0.7, false, true, IMPROVEMENT",
        "2, 0.95, 1.05, false, true, STABLE"
    })
    void aSpeedUpIsJudgedOnTheSameInterval(
            double times, double low, double high, boolean proved, boolean refuted, SpeedVerdict verdict) {
        Claim claim = Claim.atLeastAsFast(times, 0.1);

        assertThat(claim.isProvedBy(between(low, high))).isEqualTo(proved);
        assertThat(claim.isRefutedBy(between(low, high))).isEqualTo(refuted);
        assertThat(claim.verdictOn(between(low, high))).isEqualTo(verdict);
    }

    @Test
    void aClaimThatMeansNothingIsRefused() {
        assertThatThrownBy(() -> Claim.atMostSlower(-5, 0.1)).hasMessageContaining("at least 2 times as fast");
        assertThatThrownBy(() -> Claim.atLeastAsFast(0, 0.1)).hasMessageContaining("needs a number above 0");
    }

    private static Ratio between(double low, double high) {
        return new Ratio((low + high) / 2, low, high, 0.95);
    }
}
