package io.sparkassay.scenario;

import static io.sparkassay.probe.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.saved.StoredData;
import io.sparkassay.scenario.run.HostMonitoring;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.steps.HostSteps;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class HostStepsTest {
    private static final String RUNS = """
            When the candidate runs:
              '''
              %s
              '''
            """;
    private static final String MONITORED =
            "Given Spark 4.1.1\nAnd the host is monitored\n" + RUNS.formatted("SELECT sum(id) FROM range(10)");
    private static final String SPILLS =
            """
            Given both have the settings:
              | spark.sql.windowExec.buffer.in.memory.threshold | 10  |
              | spark.sql.windowExec.buffer.spill.threshold     | 500 |
            """ + RUNS.formatted("SELECT max(total) FROM (SELECT sum(id) OVER () AS total FROM range(2000))");

    @Test
    void aFailedCheckStillReportsPlotsPhasesSamplesAndTheMachine() {
        Scenarios.Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And the host is monitored every 0.1 seconds
                When the phase "count" begins
                """ + RUNS.formatted("SELECT sum(id) FROM range(10)") + """
                And the phase "rest" begins
                And the phase ends
                Then the candidate's peak resident memory is at most 1 TB
                And the candidate spilled at most 0 MB to disk
                And the candidate's peak heap in the phase "count" is at most 1 TB
                And the candidate's peak heap in the phase "count" is at most 1 MB
                """)
                .assertFailed(
                        "The candidate's peak heap in the phase \"count\" is ", "but must be at most 1 MB (driver at");
        Finding report = monitorReport(outcome);
        assertThat(blocks(report, Block.Lines.class))
                .hasSizeGreaterThanOrEqualTo(2)
                .allSatisfy(plot -> assertThat(plot.markers())
                        .extracting(Block.Marker::label)
                        .containsExactly("count", "rest"));
        assertThat(blocks(report, Block.Table.class).get(0).rows())
                .extracting(row -> row.get(0))
                .containsExactly("count", "rest", "whole scenario");
        assertThat(blocks(report, Block.Csv.class).get(0).rows()).anyMatch(row -> row.contains("count"));
        assertThat(StoredData.of(report).get("machine").toString())
                .contains("Processor=", "Memory=", "Java=", "Spark=Spark 4.1.1");
    }

    @Test
    void residentMemoryOverItsLimitFails() {
        Scenarios.run(MONITORED + "Then the candidate's peak resident memory is at most 10 MB")
                .assertFailed("peak resident memory is ", "but must be at most 10 MB");
    }

    @Test
    void aRealSpillFailsTheCheck() {
        Scenarios.run("Given Spark 4.1.1\n" + SPILLS + "Then the candidate spilled at most 0 MB to disk")
                .assertFailed("The candidate's spill to disk is ", "but must be at most 0 bytes");
    }

    @Test
    void stepsOutOfOrderSayWhatIsMissing() {
        Scenarios.run("Given Spark 4.1.1\nThen the candidate did not run out of memory")
                .assertBroken("has run no query yet");
        Scenarios.run("Given Spark 4.1.1\n" + RUNS.formatted("SELECT 1")
                        + "Then the candidate's peak heap is at most 1 TB")
                .assertBroken("Given the host is monitored");
        Scenarios.run("When the phase ends").assertBroken("No phase is in progress");
        Scenarios.run("Given the host is monitored every 0 seconds").assertBroken("must be at least 0.05");
    }

    @Test
    @Tag("slow")
    void aQueryThatRunsOutOfMemoryFailsClearlyWithItsPlotAndTheNextScenarioRuns() {
        List<Scenarios.Outcome> outcomes = Scenarios.runFeature(
                """
                Feature: Memory
                Background:
                Given Spark 4.1.1
                And Spark is limited to:
                  | driver memory   | 512 MB |
                  | executor memory | 512 MB |
                  | executor cores  | 2      |
                  | result size     | 16 MB  |
                And both have the settings:
                  | spark.eventLog.enabled         | true |
                  | spark.eventLog.compress        | true |
                  | spark.eventLog.rolling.enabled | true |
                Scenario: Too much
                When the phase "hoard" begins
                """ + RUNS.formatted("SELECT size(collect_list(repeat(string(id), 20000))) FROM range(1000000)") + """
                Scenario: The next
                """
                        + SPILLS + """
                Then the candidate did not run out of memory
                And the candidate spilled more than 0 MB to disk
                And the candidate's peak heap is at most 512 MB
                """);
        Scenarios.Outcome hoarder = outcomes.get(0).assertBroken("collect_list", "ran out of memory");
        assertThat(hoarder.on(Finding.Topic.HOST))
                .filteredOn(finding -> finding.outcome() == Finding.Outcome.FAILS)
                .singleElement()
                .satisfies(
                        finding -> assertThat(finding.summary()).contains("\"hoard\"", "java.lang.OutOfMemoryError"));
        assertThat(blocks(monitorReport(hoarder), Block.Lines.class).get(0).series())
                .extracting(Block.Series::name)
                .containsExactly("driver resident memory", "driver heap");
        assertThat(outcomes.get(1).assertPassed().findings())
                .anyMatch(finding -> finding.summary().contains("from Spark's event log"));
    }

    @Test
    void anOutOfMemoryErrorThatSparkGotOverFailsTheCheckButAnEarlierOneDoesNot(@TempDir Path folder)
            throws IOException {
        Path log = Files.writeString(folder.resolve("log"), "java.lang.OutOfMemoryError: of an earlier scenario\n");
        try (ProbeFixture scenario = new ProbeFixture(true, Optional.of(log))) {
            HostSteps steps = scenario.parts.get(HostSteps.class);
            steps.monitored();
            scenario.observe(() -> {});
            steps.didNotRunOutOfMemory(Role.CANDIDATE);
            Files.writeString(
                    log, "WARN Lost task: java.lang.OutOfMemoryError: Java heap space\n", StandardOpenOption.APPEND);
            assertThatThrownBy(() -> steps.didNotRunOutOfMemory(Role.CANDIDATE))
                    .isInstanceOf(AssertionError.class)
                    .hasMessage("Spark 3.5.7 ran out of memory (java.lang.OutOfMemoryError: Java heap space)."
                            + " Give the process more memory, or each task less to hold by using more partitions.");
        }
    }

    @Test
    void aRemoteServerIsFollowedThroughSparksOwnMetrics() {
        try (ProbeFixture scenario = new ProbeFixture(true, Optional.empty(), "assay.probes.timeOutSeconds=60")) {
            HostMonitoring monitoring = scenario.parts.get(HostMonitoring.class);
            Side side = scenario.candidate;
            monitoring.start();
            scenario.observe(() -> side.session().execute("SELECT DISTINCT id % 7 FROM range(99999)"));
            eventually(() -> {
                Timeline timeline =
                        side.connection().resources().hostSamples().items().get(0);
                assertThat(timeline.processes()).containsExactly("driver", "all tasks");
                for (HostMetric metric : List.of(HostMetric.CPU, HostMetric.DISK_WRITTEN)) {
                    assertThat(timeline.trace("all tasks", metric, timeline.whole())
                                    .growth()
                                    .orElseThrow())
                            .isPositive();
                }
                assertThat(timeline.trace("driver", HostMetric.HEAP, timeline.whole())
                                .readings())
                        .isNotEmpty();
                assertThat(timeline.trace("driver", HostMetric.RESIDENT, timeline.whole())
                                .readings())
                        .isEmpty();
            });
        }
    }

    @Test
    void aRemoteServerWithoutAUiSatisfiesNoCheck() {
        try (ProbeFixture scenario = new ProbeFixture(false, Optional.empty())) {
            HostSteps steps = scenario.parts.get(HostSteps.class);
            ByteSize plenty = ByteSize.parse("1 TB");
            steps.monitored();
            scenario.observe(() -> {});
            steps.peak(Role.CANDIDATE, HostMetric.HEAP, plenty);
            steps.spilled(Role.CANDIDATE, Bound.AT_MOST, plenty);
            steps.didNotRunOutOfMemory(Role.CANDIDATE);
            assertThat(scenario.state.findings().all())
                    .filteredOn(Finding::check)
                    .hasSize(3)
                    .allMatch(finding -> finding.outcome() == Finding.Outcome.NOT_VERIFIED);
        }
    }

    private static Finding monitorReport(Scenarios.Outcome outcome) {
        return outcome.on(Finding.Topic.HOST).stream()
                .filter(finding -> StoredData.of(finding).containsKey("phases"))
                .findFirst()
                .orElseThrow();
    }

    private static <T extends Block> List<T> blocks(Finding finding, Class<T> kind) {
        return finding.blocks().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }
}
