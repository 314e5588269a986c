package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The bounds here are a million times from the truth, so no noise can change an outcome. */
@Tag("spark")
class TimingStepsTest {
    private static final String TIMED = """
            Given Spark 3.5.7
            And exactly 1 warm-up
            And exactly %d timed runs
            When both are timed on:
              '''
              %s
              '''
            """;
    private static final String NO_CONFIDENCE_IS_ENOUGH = "assay.timing.confidencePercent=99.9999999999";

    @Test
    void oneTimingServesSeveralClaimsAndASpeedUpThatIsNotThereFails() {
        Outcome outcome = Scenarios.run(TIMED.formatted(6, "SELECT id FROM range(1234)") + """
                Then the results match
                And the candidate is at most 100000000% slower
                And the candidate is at least 0.000001 times as fast
                And the candidate is at least 1000000 times as fast
                """)
                .assertFailed("should be at least 1000000 times as fast, but is not", "in 6 interleaved runs a side");

        assertThat(outcome.on(Finding.Topic.TIMING))
                .filteredOn(Finding::check)
                .extracting(Finding::outcome)
                .containsExactly(Finding.Outcome.HOLDS, Finding.Outcome.HOLDS, Finding.Outcome.FAILS);
        assertThat(timing(outcome).get("reference")).asInstanceOf(MAP).containsEntry("rowsRead", 1234);
    }

    @Test
    void anInconclusiveTimingIsSkippedWithItsIntervalAndFailsUnderStrict() {
        String steps = TIMED.formatted(2, "SELECT 1") + "Then the candidate is at most 10% slower";

        Scenarios.run(steps, NO_CONFIDENCE_IS_ENOUGH).assertSkipped("INCONCLUSIVE", "interval -100.0% to");
        Scenarios.run(steps, NO_CONFIDENCE_IS_ENOUGH, "assay.strict=true").assertFailed("INCONCLUSIVE", "--strict");
        Scenarios.run(
                        TIMED.formatted(2, "SELECT 1") + "Then the results match",
                        NO_CONFIDENCE_IS_ENOUGH,
                        "assay.strict=true")
                .assertFailed("INCONCLUSIVE", "--strict");
    }

    @Test
    void aTimedRunComputesEvenTheColumnThatACountWouldPrune() {
        Outcome outcome = Scenarios.run(TIMED.formatted(2, "SELECT id, raise_error('computed') FROM range(1)"))
                .assertBroken("computed");

        assertThat(timing(outcome).get("candidateSeconds")).asInstanceOf(LIST).isEmpty();
    }

    @Test
    void anErrorInALateRunBreaksTheScenarioAndTheRunsSoFarAreKept() {
        Outcome outcome = Scenarios.run(TIMED.formatted(5, """
                        CREATE TABLE IF NOT EXISTS ${workspace}.runs (n INT) USING parquet; \
                        INSERT INTO ${workspace}.runs VALUES (1); \
                        SELECT assert_true(count(*) < 3, 'third run') FROM ${workspace}.runs""")).assertBroken("third run");

        assertThat(timing(outcome)).doesNotContainKey("verdict");
        assertThat(timing(outcome).get("referenceSeconds")).asInstanceOf(LIST).hasSize(1);
    }

    @Test
    void aTimingWithoutAClaimIsStillReportedAndNoRunReadsACache() {
        Outcome outcome = Scenarios.run("""
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                And exactly 0 warm-ups
                And exactly 2 timed runs
                When the candidate runs:
                  '''
                  CACHE TABLE doubled AS SELECT id * 2 FROM range(77)
                  '''
                And both run:
                  '''
                  SELECT id * 2 FROM range(77)
                  '''
                And both are timed
                """).assertSkipped("checks nothing");

        assertThat(timing(outcome)).containsKey("verdict").doesNotContainKey("pairRatios");
        assertThat(outcome.on(Finding.Topic.SETTINGS))
                .anyMatch(finding -> finding.summary().contains("cannot see a difference in their age"));
        assertThat(timing(outcome).get("candidate"))
                .asInstanceOf(MAP)
                .extractingByKey("physicalPlan")
                .asString()
                .contains("Range (0, 77")
                .doesNotContain("InMemory", "#");
        assertThat(outcome.on(Finding.Topic.SETTINGS))
                .anySatisfy(finding -> assertThat(StoredData.of(finding).get("settingDifferences"))
                        .asInstanceOf(LIST)
                        .contains(Map.of("name", "spark.sql.ansi.enabled", "reference", "false", "candidate", "true")));
    }

    @Test
    void aJobTimedAloneStartsEachRunAfreshAndSavesWhatALaterComparisonNeeds() {
        Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And exactly 0 warm-ups
                And exactly 2 timed runs
                And each run starts with:
                  '''
                  DROP TABLE IF EXISTS ${workspace}.t
                  '''
                When the candidate runs the job:
                  '''
                  CREATE TABLE ${workspace}.t USING parquet AS SELECT id FROM range(0, 5, 1, 1);
                  SELECT * FROM ${workspace}.t
                  '''
                And the candidate is timed alone
                """).assertSkipped("assay compare");

        assertThat(StoredData.of(outcome.on(Finding.Topic.RESULTS).get(0))).containsKey("candidateChecksum");
        assertThat(timing(outcome)).doesNotContainKeys("verdict", "referenceSeconds");
        assertThat(timing(outcome).get("candidate"))
                .asInstanceOf(MAP)
                .containsEntry("rowsRead", 5)
                .extractingByKey("logicalPlan")
                .asString()
                .contains("Analyzed Logical Plan");
    }

    @Test
    void aTimingSaysNothingOfASideThatHasChangedSince() {
        String changed = TIMED.formatted(2, "SELECT 1")
                + "Given the candidate has the settings:\n| spark.sql.shuffle.partitions | 7 |\n";

        Scenarios.run(changed + "Then the candidate is at most 100000000% slower")
                .assertBroken("A step changed the candidate after it was timed");
        assertThat(timing(Scenarios.run(changed))).doesNotContainKey("verdict");
    }

    @Test
    void stepsOutOfOrderOrOutOfRangeSayWhatToWrite() {
        Scenarios.run("Then the candidate is at most 10% slower").assertBroken("Put \"When both are timed\"");
        Scenarios.run("Then the candidate is at most 10% slower once tuned")
                .assertBroken("these tuning settings to try");
        Scenarios.run("Given Spark 4.1.1\nWhen both are timed").assertBroken("has run no query yet");
        Scenarios.run("Given exactly 1 timed run").assertBroken("at least 2 timed runs");
        Scenarios.run("When both run the \"jion\" workload").assertBroken("Did you mean \"join\"?");
        Scenarios.run(
                        "Given Spark 4.1.1\nWhen both run the job:\n'''\nDROP TABLE IF EXISTS ${workspace}.t\n'''\nThen the outputs match")
                .assertSkipped("Neither side wrote a table or a data set");
        Scenarios.run("Given the customers, transactions and events at scale factor 0")
                .assertBroken("scale factor must be");
        Scenarios.run("Given the table \"a\" is a 0% sample of \"b\"").assertBroken("above 0%");
    }

    private static Map<String, Object> timing(Outcome outcome) {
        return StoredData.of(outcome.on(Finding.Topic.TIMING).get(0));
    }

    @Test
    void aTimingKeepsItsDoubtsWhenAStepChangedTheSidesAfterTheirWork() {
        Scenarios.Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And at most 1 warm-up
                When both run:
                  '''
                  SELECT 1
                  '''
                Given both have the settings:
                  | spark.sql.shuffle.partitions | 3 |
                When both are timed
                Then the candidate is at least 0.000001 times as fast
                And the results match
                """).assertPassed();

        assertThat(outcome.on(Finding.Topic.TIMING))
                .anyMatch(found -> found.evidence(Doubt.class).equals(Optional.of(new Doubt(Doubt.Kind.SAME_ENGINE))));
    }
}
