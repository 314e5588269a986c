package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The upgrade from Databricks Runtime 13.3 LTS to 17.3 LTS, on the Apache releases that they are built on. */
@Tag("long-running")
class Spark34Test {
    private static final String UPGRADE = "Given the reference is Spark 3.4.1\nAnd the candidate is Spark 4.0.0\n";
    private static final String TABLES = "And the customers, transactions and events at scale factor 0.004\n";
    private static final String ON_34 = "Given the candidate is Spark 3.4.1\n";
    private static final String SEARCH = "assay.causes.budgetSeconds=600";
    private static final String RUNS = "When the candidate runs:\n'''\n%s\n'''\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"scan", "aggregation", "join", "window", "etl"})
    void aWorkloadGivesTheSameResults(String name) {
        Scenarios.run(UPGRADE + TABLES + workload(name)).assertPassed();
    }

    @Test
    void theMergeWorkloadGivesTheSameResults() {
        String delta =
                "And Delta Lake\nAnd both have the settings:\n| spark.databricks.delta.snapshotPartitions | 2 |\n";
        Scenarios.run(UPGRADE + TABLES + delta + workload("merge")).assertPassed();
    }

    @Test
    void scriptsWriteTheSameOutputs() {
        Scenarios.run(UPGRADE + TABLES + """
                And the variables:
                  | run_date | 2024-06-30   |
                  | mart     | ${workspace} |
                  | exports  | ${output}    |
                And the column "loaded_at" is ignored
                When both run the scripts in "features/scripts/sql"
                Then the outputs match
                """).assertPassed();
    }

    @Test
    void aDifferenceInAScriptHasItsCauseConfirmed() {
        Scenarios.Outcome outcome = Scenarios.run(UPGRADE + """
                When both run the job:
                  '''
                  CREATE TABLE baskets USING parquet AS SELECT id, IF(id = 1, NULL, array(id)) AS items FROM range(3);
                  CREATE TABLE sizes USING parquet AS SELECT id, size(items) AS n FROM baskets
                  '''
                Then the outputs match
                """, SEARCH);
        assertCause(outcome.assertFailed("sizes"));
    }

    @Test
    void aPySparkJobWritesTheSameOutputs() {
        Scenarios.run(UPGRADE + """
                And the NYC taxi trips
                When both submit "features/applications/jobs/fares.py --to ${output}"
                Then the outputs match
                And the reference did not run out of memory
                """, "assay.taxi.rows=20000").assertPassed();
    }

    @Test
    void aDifferenceInAPySparkJobHasItsCauseConfirmed() throws IOException {
        Path job = Files.writeString(folder.resolve("sizes.py"), """
                import sys
                from pyspark.sql import SparkSession, functions as f

                baskets = SparkSession.builder.getOrCreate().range(3)
                items = f.when(f.col("id") != 1, f.array("id"))
                baskets.select("id", f.size(items).alias("n")).write.parquet(sys.argv[1] + "/sizes")
                """);
        assertCause(
                Scenarios.run(UPGRADE + "When both submit \"" + job + " ${output}\"\nThen the outputs match", SEARCH)
                        .assertFailed("sizes"));
    }

    @Test
    void whatItsConnectCannotDoIsSkippedWithTheReason() {
        Scenarios.run(UPGRADE + TABLES + workload("ingestion")).assertSkipped("cannot run a stream", "from Spark 3.5");
        Scenarios.run(ON_34 + RUNS.formatted("SELECT count(*) FROM range(9)")
                        + "Then the candidate spilled at most 0 MB to disk")
                .assertSkipped("does not say which session ran a job");
    }

    @Test
    void errorsParametersAndLargeResultsWork() {
        Scenarios.run(ON_34 + RUNS.formatted("TABLE nowhere")
                        + "Then the candidate fails with \"TABLE_OR_VIEW_NOT_FOUND\"")
                .assertPassed();
        Scenarios.run(ON_34 + "And the variables:\n| who | Ann |\n" + RUNS.formatted("SELECT :who AS who")
                        + "Then the candidate returns:\n| who |\n| Ann |")
                .assertPassed();
        String large = UPGRADE
                + "When both run:\n'''\nSELECT id FROM range(5000) ORDER BY id\n'''\n%sThen the results match in order";
        Scenarios.run(large.formatted(""), "assay.compare.collectRows=10").assertPassed();
        Scenarios.run(
                        large.formatted(RUNS.formatted("SELECT id FROM range(5000) ORDER BY id DESC")),
                        "assay.compare.collectRows=10")
                .assertFailed();
    }

    @Test
    void theTimeLimitEndsAQueryThatCannotBeInterrupted() {
        String endless = "SELECT reflect('java.lang.Thread', 'sleep', 1000 + id % 2) FROM range(9999)";
        Scenarios.run(ON_34 + RUNS.formatted(endless), "assay.timeLimitSeconds=3")
                .assertBroken("The time limit of 3 seconds");
        Scenarios.run(
                        ON_34 + RUNS.formatted("SELECT sum(id) AS n FROM range(3)")
                                + "Then the candidate returns:\n| n |\n| 3 |",
                        "assay.timeLimitSeconds=60")
                .assertPassed();
    }

    @Test
    void itServesAsARemoteTarget() throws IOException {
        try (Deployed old = Deployed.start("Spark 3.4.1", Map.of("spark.sql.shuffle.partitions", "2"))) {
            String config = old.config(folder, "serves: [Spark 3.4.1]");
            Scenarios.run(UPGRADE + TABLES + workload("etl"), config).assertPassed();
            Scenarios.run(
                            "Given the candidate is there\n" + RUNS.formatted("SELECT substr(version(), 1, 5) AS v")
                                    + "Then the candidate returns:\n| v |\n| 3.4.1 |",
                            config)
                    .assertPassed();
        }
    }

    private static String workload(String name) {
        return "When both run the \"" + name + "\" workload\nThen the results match";
    }

    private static void assertCause(Scenarios.Outcome outcome) {
        assertThat(outcome.on(Finding.Topic.CAUSE))
                .extracting(Finding::summary)
                .anySatisfy(summary ->
                        assertThat(summary).contains("The difference goes away with", "spark.sql.ansi.enabled=false"));
    }
}
