package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.timing.TimingEvidence;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The planted slowdown is gross. Noise can only leave it undecided, and then the test is skipped. */
@Tag("spark")
class TuningTest {
    private static final String SLEEP = "java_method('java.lang.Thread', 'sleep', %s)";
    private static final String TO_TRY_ONE_PARTITION = """
            Given Spark 4.1.1
            And both have the settings:
              | spark.sql.shuffle.partitions | 3 |
            And exactly 1 warm-up
            And these tuning settings to try:
              | spark.sql.shuffle.partitions | 1 |
            """;

    @Test
    @Tag("slow")
    void aPlantedSlowdownIsCaughtExplainedAndMitigated() {
        // The query reads a setting, so that one cure is fast and wrong.
        Outcome outcome = Scenarios.run("""
                Given Spark 3.5.7
                And both have the settings:
                  | spark.sql.adaptive.enabled   | false |
                  | spark.sql.shuffle.partitions | 300   |
                And the candidate has the settings:
                  | spark.sql.autoBroadcastJoinThreshold | -1 |
                And these tuning settings to try:
                  | spark.sql.shuffle.partitions         | many |
                  | spark.sql.shuffle.partitions         | 1    |
                  | spark.sql.autoBroadcastJoinThreshold | 10MB |
                And exactly 1 warm-up
                And a timing budget of 20 seconds
                When both run:
                  '''
                  SELECT count(*) AS pairs, '${spark.sql.shuffle.partitions}' AS partitions
                  FROM range(2000) a JOIN range(1000) b ON a.id = b.id * 2
                  '''
                Then the results match
                When both are timed
                Then the candidate is at most 150% slower
                """);
        List<Finding> timings = outcome.on(Finding.Topic.TIMING);
        assumeDecided(outcome);

        outcome.assertFailed(
                "REGRESSION",
                "from BroadcastHashJoin to SortMergeJoin",
                "spark.sql.autoBroadcastJoinThreshold is 10MB on the reference and -1 on the candidate",
                "It is mitigated by spark.sql.autoBroadcastJoinThreshold=10MB.");
        List<Block> blocks = timings.get(timings.size() - 1).blocks();
        assertThat(blocks)
                .extracting(Block::title)
                .contains("Logical plan of the candidate", "Cost plan of the reference");
        assertThat(blocks)
                .filteredOn(Block.SideBySide.class::isInstance)
                .singleElement()
                .asString()
                .contains("BroadcastHashJoin", "SortMergeJoin")
                .doesNotContainPattern("#\\d|plan_id|Lambda");
        assertThat(blocks)
                .filteredOn(block -> block.title().startsWith("Tuning"))
                .singleElement()
                .asString()
                .contains(
                        "=many, , , does not count",
                        "does not count: it changes the results",
                        "removes the regression");
    }

    @ParameterizedTest
    @CsvSource({"1, passed", "2, failed"})
    void aRegressionPassesOnceTunedOnlyIfASettingRemovesIt(int partitions, String status) {
        String sleeps = "When the %s runs:\n'''\nSELECT " + SLEEP + " AS slept\n'''\n";

        Outcome outcome = Scenarios.run(TO_TRY_ONE_PARTITION.replace("| 1 |", "| " + partitions + " |")
                + sleeps.formatted("reference", "50L")
                + sleeps.formatted("candidate", "IF('${spark.sql.shuffle.partitions}' = '1', 50L, 1200L)")
                + "And both are timed\nThen the candidate is at most 100% slower once tuned");

        assertThat(outcome.status()).as(outcome.message()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SELECT id ^ %s AS n FROM %s | the results match in order | true | failed
            INSERT OVERWRITE DIRECTORY '${output}/n' USING parquet SELECT id + %s AS n FROM %s | the outputs match | false | failed
            """)
    void aCureMustKeepTheAnswersAsTheScenarioComparesThem(
            String sql, String match, boolean isComparedFirst, String status) {
        assertOnceTuned(sql, match, isComparedFirst, status);
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SELECT id + %s AS n FROM %s | the results match | false | failed
            SELECT id * (1 + %s / 1000) AS x FROM %s | the results match within 1% | true | passed
            INSERT OVERWRITE DIRECTORY '${output}/n' USING parquet SELECT id + %s AS n FROM %s | the outputs match | true | failed
            INSERT OVERWRITE DIRECTORY '${output}/n' USING parquet SELECT id + 0 * %s AS n FROM %s | the outputs match | true | passed
            """)
    void aCureIsJudgedAlikeUnderOtherRulesAndOrdersOfSteps(
            String sql, String match, boolean isComparedFirst, String status) {
        assertOnceTuned(sql, match, isComparedFirst, status);
    }

    @ParameterizedTest
    @Tag("long-running")
    @ValueSource(
            strings = {"INSERT OVERWRITE DIRECTORY '${output}/n' USING parquet", "INSERT OVERWRITE ${workspace}.t"})
    void outputsThatAreComparedAfterTuningAreTheUntunedOnes(String write) {
        String tuned = "'${spark.sql.shuffle.partitions}' = '1'";
        String job =
                "When the %s runs the job:\n'''\nCREATE TABLE IF NOT EXISTS ${workspace}.t (n BIGINT) USING parquet;\n"
                        + write + " SELECT id + %s AS n FROM range(0, 2, 1, 1) WHERE " + SLEEP + " = 'null'\n'''\n";

        Outcome outcome = Scenarios.run(TO_TRY_ONE_PARTITION + "And exactly 6 timed runs\n"
                + job.formatted("reference", "0", "25L")
                + job.formatted("candidate", "IF(" + tuned + ", 0, 7)", "IF(" + tuned + ", 25L, 1000L)")
                + "And both are timed\nThen the candidate is at most 200% slower once tuned\nAnd the outputs match");
        assumeDecided(outcome);

        assertThat(outcome.on(Finding.Topic.TIMING))
                .anyMatch(finding -> finding.summary().contains("removes the regression"));
        outcome.assertFailed("differ");
    }

    @Test
    void outputsAreComparedAfterATimingHasWrittenThemAgain() {
        Scenarios.run("""
                Given Spark 4.1.1
                And exactly 1 warm-up
                And exactly 3 timed runs
                When both run:
                  '''
                  INSERT OVERWRITE DIRECTORY '${output}/n' USING parquet SELECT id FROM range(0, 2, 1, 1)
                  '''
                And both are timed
                Then the outputs match
                """).assertPassed();
    }

    @Test
    @Tag("long-running")
    void aCureDoesNotCountWhileOutputsCannotBeListed() {
        String tuned = "IF('${spark.sql.shuffle.partitions}' = '1', 1, 0)";
        String job = """
                When the %s runs the job:
                  '''
                  SET spark.sql.catalog.theirs = org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog;
                  CREATE TABLE IF NOT EXISTS ${workspace}.t (n BIGINT) USING parquet;
                  INSERT OVERWRITE IDENTIFIER('${workspace}' || '.t') SELECT id FROM range(0, 2, 1, 1) WHERE\s""" + SLEEP + " = 'null'\n'''\n";

        Outcome outcome = Scenarios.run(
                TO_TRY_ONE_PARTITION + "And exactly 6 timed runs\n"
                        + job.formatted("reference", "25L")
                        + job.formatted("candidate", "IF(" + tuned + " = 1, 25L, 1000L)")
                        + "And both are timed\nThen the candidate is at most 100% slower once tuned",
                "assay.timing.maxPairs=0");
        assumeDecided(outcome);

        assertThat(outcome.assertFailed().on(Finding.Topic.TIMING))
                .anyMatch(finding -> finding.summary().contains("outputs that could not be listed"));
    }

    private static void assertOnceTuned(String sql, String match, boolean isComparedFirst, String status) {
        String tuned = "IF('${spark.sql.shuffle.partitions}' = '1', 1, 0)";
        String runs = "When the %s runs:\n'''\n"
                + sql.formatted(tuned, "range(0, 2, 1, 1) WHERE " + SLEEP + " = 'null'") + "\n'''\n";
        String claim = "Then the candidate is at most 100% slower once tuned\n";
        String compare = "Then " + match + "\n";

        Outcome outcome = Scenarios.run(TO_TRY_ONE_PARTITION
                + "And exactly 6 timed runs\n" + runs.formatted("reference", "25L")
                + runs.formatted("candidate", "IF(" + tuned + " = 1, 25L, 500L)")
                + "And both are timed\n"
                + (isComparedFirst ? compare + claim : claim + compare));
        assumeDecided(outcome);

        assertThat(outcome.status()).as(outcome.message()).isEqualTo(status);
        assertThat(outcome.on(Finding.Topic.TIMING))
                .anyMatch(finding -> finding.summary()
                        .contains(status.equals("passed") ? "removes the regression" : "it changes the results"));
    }

    @Test
    @Tag("long-running")
    void aSessionSettingIsTriedOnFreshServersAndThenTakenBack() {
        String runs = "When the %s runs:\n'''\nSELECT " + SLEEP + "\n'''\n";

        Scenarios.run(
                        TO_TRY_ONE_PARTITION + "And the reference is Spark 3.5.7\n"
                                + runs.formatted("reference", "50L")
                                + runs.formatted("candidate", "IF('${spark.sql.shuffle.partitions}' = '1', 50L, 1200L)")
                                + """
                                And both are timed
                                Then the candidate is at most 300% slower once tuned
                                When the candidate runs:
                                  '''
                                  SELECT '${spark.sql.shuffle.partitions}' AS partitions
                                  '''
                                Then the candidate returns:
                                  | partitions |
                                  | 3          |
                                """,
                        "assay.timing.maxPairs=3")
                .assertPassed();
    }

    @Test
    @Tag("long-running")
    void aStartUpSettingIsTriedOnAServerOfItsOwn() {
        Outcome outcome = Scenarios.run("""
                Given Spark 3.5.7
                And both have the settings:
                  | spark.locality.wait | 3s |
                And these tuning settings to try:
                  | spark.locality.wait    | 1s    |
                  | spark.sql.ansi.enabled | false |
                And exactly 1 warm-up
                And exactly 4 timed runs
                When the reference runs:
                  '''
                  SELECT java_method('java.lang.Thread', 'sleep', 0L)
                  '''
                And the candidate runs:
                  '''
                  SELECT java_method('java.lang.Thread', 'sleep', IF('${spark.locality.wait}' = '1s', 0L, 4000L))
                  '''
                And both are timed
                Then the candidate is at most 300% slower once tuned
                """);
        assumeDecided(outcome);

        assertThat(outcome.assertPassed().on(Finding.Topic.TIMING))
                .last()
                .extracting(Finding::summary)
                .asString()
                .contains("It is mitigated by spark.locality.wait=1s.");
        assertThat(outcome.on(Finding.Topic.TIMING).get(1).summary())
                .contains("spark.sql.ansi.enabled=false leaves the regression");
    }

    /** Noise widens an interval. A timing that measured nothing, or missed the planted slowdown, is broken. */
    private static void assumeDecided(Outcome outcome) {
        assertThat(outcome.result().evidence(TimingEvidence.class).map(TimingEvidence::ratio))
                .as(outcome.message())
                .isNotEmpty()
                .doesNotContainNull()
                .anyMatch(ratio -> ratio > 2);
        assumeFalse(
                outcome.on(Finding.Topic.TIMING).stream()
                        .anyMatch(finding -> finding.summary().matches("(?is).*inconclusive.*")),
                "the machine is too noisy");
    }
}
