package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimingEvidence;
import java.util.List;
import org.junit.jupiter.api.Test;

class BenchmarkRowTest {
    @Test
    void aChangeSaysHowManyPairsOfServersStandBehindIt() {
        TimingEvidence timing = new TimingEvidence(
                SpeedVerdict.STABLE,
                1.0,
                0.9,
                1.1,
                0.95,
                0.1,
                0.1,
                null,
                null,
                true,
                null,
                null,
                List.of(0.9, 1.0, 1.1));

        assertThat(BenchmarkRow.change(timing))
                .isEqualTo("+0.0% (95% interval: -10.0% to +10.0%, on 3 pairs of servers)");
    }
}
