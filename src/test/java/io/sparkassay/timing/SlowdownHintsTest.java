package io.sparkassay.timing;

import static io.sparkassay.timing.Measurements.BROADCAST;
import static io.sparkassay.timing.Measurements.SORT_MERGE;
import static io.sparkassay.timing.Measurements.side;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlowdownHintsTest {
    private static final String THRESHOLD = "spark.sql.autoBroadcastJoinThreshold";

    @Test
    void aChangedJoinComesFirstAndNamesOnlyTheSettingThatBearsOnIt() {
        List<String> causes = causes(
                side(
                        1,
                        BROADCAST,
                        Map.of(Metric.SHUFFLE_WRITTEN, 0L),
                        Map.of(THRESHOLD, "10MB", "spark.sql.ansi.enabled", "false")),
                side(
                        2,
                        SORT_MERGE,
                        Map.of(Metric.SHUFFLE_WRITTEN, 5L << 20),
                        Map.of(THRESHOLD, "-1", "spark.sql.ansi.enabled", "true")));

        assertThat(causes).hasSize(2);
        assertThat(causes.get(0))
                .isEqualTo("The join strategy changed from BroadcastHashJoin to SortMergeJoin"
                        + " (spark.sql.autoBroadcastJoinThreshold is 10MB on the reference and -1 on the candidate).");
    }

    @ParameterizedTest
    @CsvSource({
        "DISK_SPILLED, 0, 2048, spill to disk went from 0 bytes to 2 KB",
        "ROWS_READ, 1000, 9000, The candidate scans more",
        "TASKS, 4, 400, more pieces: tasks went from 4 to 400",
        "TASKS, 400, 4, leave cores idle: tasks went from 400 to 4",
        "GC, 10, 900, short of heap",
        "CPU, 1000, 1500, costs more to compute",
        "SHUFFLE_WRITTEN, 100, 900, No cause shows",
        "CPU, 1000, 1100, No cause shows"
    })
    void aMetricIsACauseOnlyIfItMovedEnoughToMatter(Metric metric, long before, long after, String words) {
        assertThat(causes(
                        side(1, BROADCAST, Map.of(metric, before), Map.of()),
                        side(2, BROADCAST, Map.of(metric, after), Map.of())))
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void lostCodeGenerationIsACause() {
        assertThat(causes(side(1), side(2, BROADCAST.replace("* ", ""), Map.of(), Map.of()))
                        .get(0))
                .contains("no whole-stage code generation", "spark.sql.codegen.wholeStage");
    }

    @Test
    void fewerCoresComeBeforeAnythingInThePlan() {
        Measured slow = side(2, SORT_MERGE, Map.of(), Map.of());
        Setup oneCore = new Setup(Map.of("cores", "1"), Map.of());

        assertThat(causes(side(1), new Measured("", "", slow.runs(), slow.profile(), oneCore))
                        .get(0))
                .isEqualTo("The sides are not equally equipped: cores is 2 on the reference and 1 on the candidate.");
    }

    @Test
    void whatWasNotMeasuredIsNotTakenForZero() {
        Measured slow = side(2);
        Profile blind = new Profile(Map.of(), new Profile.Plans("", "", ""), "the web UI is not known");

        assertThat(causes(new Measured("", "", slow.runs(), blind, slow.setup()), slow))
                .containsExactly("No cause can be named, because the web UI is not known.");
    }

    private static List<String> causes(Measured reference, Measured candidate) {
        return SlowdownHints.of(Measurements.judged(reference, candidate, 1.9, 2.1));
    }
}
