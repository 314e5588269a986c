package io.sparkassay.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Programs;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How long servers live, seen from outside the program. */
@Tag("spark")
@Tag("slow")
class LifetimeTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeProject() throws IOException {
        Files.writeString(folder.resolve("dates.csv"), "İl;Tutar\nİZMİR;1,5\n");
        Files.writeString(folder.resolve("a.feature"), """
                Feature: Lifetimes
                  Scenario: Quick
                    Given Spark 3.5.7
                    And the table "t" from "dates.csv"
                    When the candidate runs:
                      \"""
                      SELECT Tutar, TIMESTAMP'2024-01-01 00:30:00' AS at FROM t
                      \"""
                    Then the candidate returns:
                      | Tutar | at                  |
                      | 1.5   | 2024-01-01 00:30:00 |
                  Scenario: Endless
                    Given Spark 3.5.7
                    When the candidate runs:
                      \"""
                      SELECT sum(hash(id)) FROM range(9000000000000)
                      \"""
                """);
    }

    @Test
    void ctrlCLeavesAReportOfEveryScenarioAndNoProcess() {
        assumeTrue(Programs.find("setsid").isPresent(), "setsid is not installed");
        // As in a terminal: a process group of its own, and none of a background job's deafness to the signal.
        List<String> line = new ArrayList<>(List.of("setsid", "env", "--default-signal=INT"));
        line.addAll(Launched.javaLine(Main.class, "run", "a.feature"));
        Map<String, String> abroad =
                Map.of("JAVA_TOOL_OPTIONS", "-Duser.language=tr -Duser.country=TR -Duser.timezone=Pacific/Chatham");
        try (Launched run = Launched.command(folder, abroad, line)) {
            run.awaitOutput("PASSED");
            List<ProcessHandle> servers = run.handle().descendants().toList();

            try (Launched keys = Launched.command(
                    folder,
                    Map.of(),
                    List.of("sh", "-c", "kill -s INT -- -" + run.handle().pid()))) {
                keys.assertExit(0);
            }

            run.assertExit(130);
            assertThat(servers).isNotEmpty().noneMatch(Launched::isRunning);
        }
        RunResult result = ResultsFile.read(folder.resolve("target/assay/results.json"));
        assertThat(result.interrupted()).isTrue();
        assertThat(result.scenarios())
                .extracting(scenario -> scenario.name() + " " + scenario.status())
                .containsExactly("Quick PASSED", "Endless BROKEN");
        assertThat(folder.resolve("target/assay/report/index.html")).isNotEmptyFile();
    }

    @Test
    void aKeptServerServesTheNextRunOfflineUntilItIsStopped() throws IOException {
        SparkDistribution.of(TestSpark.RUN, Engine.parse("Spark 3.5.7"));
        // A cache of its own, so that the test stops no server of the user's.
        Files.writeString(folder.resolve("assay.yaml"), "cache: cache\nspark: {idleMinutes: 2}");
        try {
            assertThat(assay("run", "a.feature:2", "--keep-servers", "--offline"))
                    .contains("Starting Spark");
            assertThat(assay("run", "a.feature:2", "--keep-servers", "--offline"))
                    .contains("1 passed")
                    .doesNotContain("Starting Spark");
        } finally {
            assertThat(assay("stop")).contains("Stopped 1 server.");
        }
        assertThat(ProcessHandle.allProcesses())
                .noneMatch(process -> process.info().commandLine().orElse("").contains(folder.toString()));
    }

    private String assay(String... arguments) {
        try (Launched run = Launched.java(folder, Main.class, arguments)) {
            return run.assertExit(0).output();
        }
    }
}
