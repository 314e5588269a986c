package io.sparkassay.probe.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FreshnessTest {
    private static final Device GPU = new Device("", "0", "", "", "", false);
    private static final Freshness DCGM = new Freshness("the DCGM exporter", 1, 30);
    private static final Freshness SMI = new Freshness("nvidia-smi", 1, 1);

    @Test
    void aQueryShorterThanTheRefreshIntervalIsNotMeasuredHoweverOftenWeAsked() {
        DeviceUse use = DCGM.use(samples(-2, 40, second -> 100), 29, "");
        assertThat(List.of(use.meanUtilization(), use.peakUtilization(), use.peakUsedBytes()))
                .allSatisfy(figure -> {
                    assertThat(figure.value()).isNull();
                    assertThat(figure.note())
                            .isEqualTo(
                                    "the query took 29 s, less than the refresh interval of the DCGM exporter (30 s)");
                });
    }

    @Test
    void whatCameBeforeOrAfterTheQueryIsNotCreditedToIt() {
        DeviceUse use = DCGM.use(samples(-2, 40, second -> second < 30 || second > 32 ? 100 : second - 20), 32, "");
        assertThat(use.meanUtilization().value()).isEqualTo(11);
        assertThat(use.peakUtilization().value()).isEqualTo(12);
    }

    @Test
    void theMeanIsOfRefreshesAndNotOfOurPolls() {
        // The exporter refreshed at 30, 60 and 90 seconds, the second time to the same value.
        DeviceUse use = DCGM.use(samples(-2, 95, second -> second < 90 ? 30 : 90), 92, "");

        assertThat(use.meanUtilization().value()).isEqualTo(50);
        assertThat(use.meanUtilization().note()).startsWith("3 readings");
    }

    @Test
    void aBusySpellWeighsNoMoreThanAnIdleOneThoughItsValueChangesAtEveryPoll() {
        List<DeviceSample> polls = IntStream.range(0, 44)
                .mapToObj(poll -> new DeviceSample(poll / 4.0, GPU, poll < 24 ? 0.0 : 49 + poll % 2 * 2, 1.0, null))
                .toList();

        DeviceUse use = new Freshness("nvidia-smi", 0.25, 1).use(polls, 11, "");

        assertThat(use.meanUtilization().value()).isEqualTo(25);
    }

    @Test
    void theIdleReadingIsTheLastBeforeTheQuery() {
        DeviceUse use = SMI.use(samples(-3, 5, second -> second + 10), 4, "");
        assertThat(use.idle().utilizationPercent()).isEqualTo(10);
        assertThat(use.samples()).extracting(DeviceSample::seconds).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
    }

    @Test
    void aRepeatedQueryKeepsTheIdleReadingFromBeforeItsFirstRun() {
        GpuReading first = new GpuReading(Map.of(), List.of(SMI.use(samples(0, 2, second -> 3), 2, "")));
        GpuReading again = new GpuReading(Map.of(), List.of(SMI.use(samples(0, 2, second -> 90), 2, "")));
        DeviceUse use = again.withIdleOf(first).devices().get(0);
        assertThat(use.idle().utilizationPercent()).isEqualTo(3);
        assertThat(use.meanUtilization().value()).isEqualTo(90);
    }

    @Test
    void aSourceThatFallsSilentGivesNoFigureButKeepsItsSamples() {
        DeviceUse use = SMI.use(samples(0, 5, second -> 90), 60, "nvidia-smi ended with status 9");
        assertThat(use.meanUtilization().value()).isNull();
        assertThat(use.meanUtilization().note())
                .isEqualTo("nvidia-smi was silent for 55 s of the query: nvidia-smi ended with status 9");
        assertThat(use.samples()).hasSize(6);
    }

    @Test
    void oneMissingValueLeavesThatFigureUnmeasured() {
        DeviceUse use = SMI.use(
                List.of(new DeviceSample(1, GPU, 50.0, 7.0, null), new DeviceSample(2, GPU, null, 9.0, null)), 2, "");
        assertThat(use.peakUtilization().note()).isEqualTo("1 of 2 readings of GPU 0 by nvidia-smi lack utilisation");
        assertThat(use.peakUtilization().value()).isNull();
        assertThat(use.peakUsedBytes().value()).isEqualTo(9);
    }

    private static List<DeviceSample> samples(int first, int last, IntToDoubleFunction utilization) {
        return IntStream.rangeClosed(first, last)
                .mapToObj(second -> new DeviceSample(second, GPU, utilization.applyAsDouble(second), 1.0, null))
                .toList();
    }
}
