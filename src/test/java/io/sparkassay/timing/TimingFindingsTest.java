package io.sparkassay.timing;

import static io.sparkassay.timing.Measurements.SORT_MERGE;
import static io.sparkassay.timing.Measurements.judged;
import static io.sparkassay.timing.Measurements.side;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.saved.StoredData;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TimingFindingsTest {
    private static final TimingFindings JOIN = new TimingFindings("join");
    private static final Judgement REGRESSION = judged(side(1), side(2, SORT_MERGE, Map.of(), Map.of()), 1.6, 2.5);
    private static final Judgement STABLE = judged(side(1), side(1), 0.96, 1.04);
    private static final Judgement OPEN = judged(side(1), side(1.1), 1.0, 1.21);

    @Test
    void aRegressionFailsWithItsFiguresAndItsCause() {
        Finding finding = JOIN.claimed(REGRESSION, List.of());

        assertThat(finding.outcome()).isEqualTo(Outcome.FAILS);
        assertThat(finding.summary())
                .isEqualTo(
                        "REGRESSION: the candidate should be at most 10% slower, but is not. Its time changed by +100.0%"
                                + " (95% interval +60.0% to +150.0%), a speed-up of 0.50 (0.40 to 0.63), with a median of 2.000 s"
                                + " against 1.000 s, in 10 interleaved runs a side. Likely cause: The join strategy changed from"
                                + " BroadcastHashJoin to SortMergeJoin. A setting to look at: spark.sql.autoBroadcastJoinThreshold.");
        assertThat(finding.blocks())
                .extracting(Block::title)
                .contains("Physical plans", "Logical plan of the reference", "Cost plan of the candidate", "Every run");
    }

    @Test
    void anOpenQuestionIsNotVerifiedAndGivesItsInterval() {
        Finding finding = JOIN.claimed(OPEN, List.of());

        assertThat(finding.outcome()).isEqualTo(Outcome.NOT_VERIFIED);
        assertThat(finding.summary()).contains("INCONCLUSIVE", "+0.0% to +21.0%", "timing.budgetSeconds");
    }

    @Test
    void everyRunAndTheStatisticsAreShownAndNothingUnmeasuredIsZero() {
        List<Block> blocks = JOIN.claimed(STABLE, List.of()).blocks();

        assertThat(rows(blocks, "Every run")).hasSize(11).contains(List.of("run 2, candidate first", "1.000", "1.000"));
        assertThat(rows(blocks, "Timing"))
                .contains(
                        List.of("minimum (s)", "0.990", "0.990"),
                        List.of("rows read", "5,000", "5,000"),
                        List.of("bytes read", "not measured", "not measured"));
    }

    @Test
    void onlyATrialThatProvesTheClaimWithTheSameResultsMitigates() {
        List<TuningTrial> useless = List.of(trial("a", REGRESSION, null), trial("b", STABLE, "it changes the results"));
        List<TuningTrial> open = List.of(trial("c", OPEN, null));
        List<TuningTrial> cure = List.of(trial("c", OPEN, null), trial("d", STABLE, null));

        assertThat(JOIN.claimedOnceTuned(REGRESSION, useless).outcome()).isEqualTo(Outcome.FAILS);
        assertThat(JOIN.claimedOnceTuned(REGRESSION, open).outcome()).isEqualTo(Outcome.NOT_VERIFIED);
        assertThat(StoredData.of(JOIN.claimedOnceTuned(REGRESSION, open))).doesNotContainKey("mitigatedBy");
        assertThat(JOIN.claimedOnceTuned(REGRESSION, cure).outcome()).isEqualTo(Outcome.CAVEAT);
        assertThat(JOIN.claimed(REGRESSION, cure).outcome()).isEqualTo(Outcome.FAILS);
        assertThat(StoredData.of(JOIN.claimed(REGRESSION, cure)))
                .containsEntry("verdict", "REGRESSION")
                .containsEntry("mitigatedBy", "spark.sql.d=1");
    }

    @Test
    void unequalResourcesAreACaveat() {
        Finding finding = TimingSetupFindings.differences(
                new Setup(Map.of("cores", "8"), Map.of("spark.a", "1", "spark.b", "1")),
                new Setup(Map.of("cores", "2"), Map.of("spark.a", "2", "spark.b", "1", "spark.c", "1")));

        assertThat(finding.outcome()).isEqualTo(Outcome.CAVEAT);
        assertThat(finding.summary()).contains("cores 8 against 2");
        assertThat(rows(finding.blocks(), "Settings that differ")).containsExactly(List.of("spark.a", "1", "2"));
    }

    @Test
    void resourcesThatWereNotReadAreNotCalledEqual() {
        Setup memoryOnly = new Setup(Map.of("driver memory", "2 GB"), Map.of());

        assertThat(TimingSetupFindings.differences(memoryOnly, memoryOnly).summary())
                .contains("could not all be read");
    }

    private static TuningTrial trial(String key, Judgement judgement, String obstacle) {
        return new TuningTrial(Map.of("spark.sql." + key, "1"), judgement, obstacle);
    }

    private static List<List<String>> rows(List<Block> blocks, String title) {
        return blocks.stream()
                .filter(block -> block.title().equals(title))
                .map(block -> ((Block.Table) block).rows())
                .findFirst()
                .orElseThrow();
    }
}
