package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.cli.Main;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Programs;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.timing.TimedSides;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each submitted run costs seconds, so each proves several things. */
@Tag("spark")
class ApplicationStepsTest {
    private static final String JOB =
            Path.of("src/test/resources/jobs/Trial.java").toAbsolutePath().toString();

    @TempDir
    Path folder;

    @Test
    void aPlantedDifferenceIsFoundAmongFilesAndTablesThatMatch() throws IOException {
        Path orders = Files.writeString(folder.resolve("orders.csv"), "id;amount\n1;1,5\n2;2,5\n");
        Path views = Files.writeString(
                folder.resolve("views.sql"), "CREATE TEMPORARY VIEW big AS SELECT * FROM orders WHERE amount > 2");
        Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And the table "orders" from "%s"
                And the tables defined in "%s"
                And the variables:
                  | note | $(touch nothing); a b |
                And the candidate has the settings:
                  | spark.sql.session.timeZone | Asia/Tokyo |
                When both submit "--conf spark.sql.session.timeZone=UTC %s 'sql:CREATE TABLE kept USING parquet AS SELECT *, \\"${note}\\" AS note FROM big' 'try:SELECT 1 / id FROM range(1)' 'sql:INSERT OVERWRITE DIRECTORY \\"${output}/hours\\" USING parquet SELECT hour(timestamp_seconds(id)) AS hour FROM orders' 'sql:INSERT OVERWRITE DIRECTORY \\"%s\\" USING parquet SELECT 1 AS one'"
                Then the outputs match
                """.formatted(orders, views, JOB, folder.resolve("shared")))
                .assertFailed("2 of 3 outputs match", "${output}/hours");

        assertThat(summaries(outcome, Topic.RESULTS))
                .anyMatch(summary -> summary.startsWith("kept: ") && summary.contains("1 row"))
                .anyMatch(summary -> summary.startsWith(folder.resolve("shared") + ": "));
        assertThat(folder.resolve("shared")).doesNotExist();
        assertThat(summaries(outcome, Topic.QUERY)).anyMatch(summary -> summary.contains("got over 1 failed query"));
    }

    @Test
    void aDeathOnOneSideIsABehaviourChangeWithItsClassAndLog() {
        Outcome outcome = Scenarios.run("""
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                When both submit "%s 'sql:SELECT 1 / id FROM range(1)'"
                Then the candidate fails with "DIVIDE_BY_ZERO"
                And the outputs match
                """.formatted(JOB))
                .assertFailed("the candidate failed with DIVIDE_BY_ZERO where the reference succeeded");

        assertThat(outcome.on(Topic.BEHAVIOUR).get(0).upheld()).isTrue();
        assertThat(outcome.on(Topic.BEHAVIOUR).get(1).blocks().toString())
                .contains("[spark.sql.ansi.enabled, false, true]");
        assertThat(attached(outcome, "Log of the candidate's application"))
                .contains("SparkArithmeticException", "Trial.main");
    }

    @Test
    void screeningNamesEachFallbackThoughTheJobTurnsAdaptiveExecutionOn() {
        Outcome outcome = Scenarios.run("""
                Given the candidate is Spark 4.1.1 with RAPIDS optimized
                When the candidate screens "%s 'sql:SET spark.sql.adaptive.enabled=true' udf:plus 'sql:SELECT id %% 2, count(*) FROM range(9) GROUP BY 1' 'sql:SELECT corr(id, id) FROM range(9)' 'sql:SELECT plus(id) FROM range(9)' rdd 'sql:SET spark.rapids.sql.enabled=false' 'sql:SELECT max(id) FROM range(9)'"
                Then the plan is on the GPU except for HashAggregate, Exchange, GpuCpuBridge and RDD
                And the plan is entirely on the GPU
                """.formatted(JOB)).assertFailed("Corr", "ScalaUDF", "RDD: a job on an RDD");

        assertThat(outcome.message()).doesNotContain("AQEShuffleRead");
        assertThat(outcome.on(Topic.PLANNED).get(0).summary()).contains("planner said nothing of");
        assertThat(outcome.on(Topic.PLANNED).get(0).upheld()).isFalse();
    }

    @Test
    void aRunawayEndsAtTheTimeLimitWithItsOrphans() throws IOException {
        Path ids = folder.resolve("ids");
        Outcome outcome =
                Scenarios.run("""
                Given Spark 4.1.1
                And a time limit of 12 seconds
                When the candidate submits "%s hang:%s"
                """.formatted(JOB, ids)).assertBroken("The time limit of 12 seconds was reached");

        assertThat(attached(outcome, "Log of the candidate's application")).contains("Hanging now");
        awaitEnd(ids);
    }

    @Test
    void ctrlCEndsARunawayWithItsOrphans() throws IOException {
        assumeTrue(Programs.find("setsid").isPresent(), "setsid is not installed");
        Files.writeString(
                folder.resolve("a.feature"),
                "Feature: A\nScenario: A\nGiven Spark 4.1.1\nWhen the candidate submits \"" + JOB + " hang:ids\"\n");
        List<String> line = new ArrayList<>(List.of("setsid", "env", "--default-signal=INT"));
        line.addAll(Launched.javaLine(Main.class, "run", "a.feature"));
        try (Launched run = Launched.command(folder, Map.of(), line)) {
            Launched.await("the job", () -> Files.exists(folder.resolve("ids")));
            try (Launched keys = Launched.command(
                    folder,
                    Map.of(),
                    List.of("sh", "-c", "kill -s INT -- -" + run.handle().pid()))) {
                keys.assertExit(0);
            }
            run.assertExit(130);
            awaitEnd(folder.resolve("ids"));
        }
    }

    @Test
    void wholeApplicationsAreTimedWithStartUpApartAndOneThatWritesNothingProvesNothing() throws IOException {
        Path config = Files.writeString(folder.resolve("assay.yaml"), "timing: {minRuns: 2, maxRuns: 2}");
        Outcome outcome =
                Scenarios.run("""
                Given Spark 4.1.1
                When both submit "--packages org.jspecify:jspecify:1.0.0 %s load:org.jspecify.annotations.NullMarked rdd"
                Then the outputs match
                When both are timed
                """.formatted(JOB), "assay.config=" + config).assertSkipped("Neither side wrote");

        TimedSides timed = outcome.on(Topic.TIMING).stream()
                .flatMap(found -> found.evidence(TimedSides.class).stream())
                .findFirst()
                .orElseThrow();
        assertThat(timed.candidateSeconds()).hasSize(2);
        Finding split = outcome.on(Topic.QUERY).stream()
                .filter(found -> found.summary().startsWith("Whole applications"))
                .findFirst()
                .orElseThrow();
        List<Double> parts = ((Block.Bars) split.blocks().get(0))
                .bars().stream()
                        .filter(bar -> bar.series().equals("candidate"))
                        .map(Block.Bar::value)
                        .toList();
        assertThat(parts).hasSize(2).allMatch(seconds -> seconds > 0);
        assertThat(parts.get(0) + parts.get(1)).isCloseTo(timed.candidateMedian(), within(1e-6));
    }

    @Test
    void onAStandaloneClusterALostExecutorAndItsMemoryErrorAreSeen() throws IOException {
        Path config = Files.writeString(
                folder.resolve("assay.yaml"), "targets: {cluster: {engine: Spark 4.1.1, executors: 1}}");
        Outcome outcome = Scenarios.run("""
                Given the candidate is cluster
                And the host is monitored
                When the candidate submits "%s halt:%s"
                Then the candidate's peak heap is at most 2 GB
                And no executor was lost
                """.formatted(JOB, folder.resolve("once")), "assay.config=" + config)
                .assertFailed("lost 1 executor", "52");

        assertThat(summaries(outcome, Topic.HOST))
                .anyMatch(summary -> summary.contains("peak heap is"))
                .anyMatch(summary -> summary.contains("ran out of memory"));
        assertThat(summaries(outcome, Topic.ENGINE)).anyMatch(summary -> summary.contains("in a standalone cluster"));
    }

    @Test
    void aJobThatUndoesTheScenariosSettingDoesNotPassAndSqlReadsWhatItWrote() {
        Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And the candidate has the settings:
                  | spark.sql.ansi.enabled | true |
                When the candidate submits "%s 'sql:SET spark.sql.ansi.enabled=false' 'sql:INSERT OVERWRITE DIRECTORY \\"${output}\\" USING parquet SELECT 7 AS n'"
                And the candidate runs:
                  '''
                  SELECT n FROM parquet.`${output}`
                  '''
                Then the candidate returns:
                  | n |
                  | 7 |
                """.formatted(JOB))
                .assertSkipped("The job's own code sets spark.sql.ansi.enabled=false in place of true");

        assertThat(outcome.on(Topic.RESULTS)).singleElement().matches(Finding::upheld);
    }

    private static void awaitEnd(Path ids) throws IOException {
        List<Long> processes =
                Files.readAllLines(ids).stream().map(Long::valueOf).toList();
        assertThat(processes).hasSize(2);
        Launched.await(
                "the job's processes to end",
                () -> processes.stream()
                        .flatMap(id -> ProcessHandle.of(id).stream())
                        .noneMatch(Launched::isRunning));
    }

    private static List<String> summaries(Outcome outcome, Topic topic) {
        return outcome.on(topic).stream().map(Finding::summary).toList();
    }

    private static String attached(Outcome outcome, String title) {
        return outcome.findings().stream()
                .flatMap(finding -> finding.blocks().stream())
                .filter(block -> block.title().equals(title))
                .map(block -> ((Block.Attachment) block).text())
                .findFirst()
                .orElseThrow();
    }
}
