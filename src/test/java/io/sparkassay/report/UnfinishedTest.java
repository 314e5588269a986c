package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.sparkassay.cli.Main;
import io.sparkassay.report.fixture.SampleSteps;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.suite.api.ConfigurationParameter;
import org.junit.platform.suite.api.IncludeEngines;
import org.junit.platform.suite.api.SelectDirectories;
import org.junit.platform.suite.api.Suite;

/** Whatever kills a scenario, every selected scenario is in the report, and one that has no result is broken. */
@Tag("slow")
class UnfinishedTest {
    private static final String FEATURE = """
            Feature: F
              Scenario: before
                * sample results that match
              %s
              Scenario: killed
                * a sample thing to give back
                * %s
                * sample results that match
              @left-out
              Scenario: left out
                * sample results that match
              Rule: R
                Scenario Outline: after
                  * sample results that <how>
                  Examples:
                    | how   |
                    | match |
            """;

    @TempDir
    Path folder;

    @Test
    void aScenarioThatRunsOutOfMemoryIsBrokenAndGivesBackWhatItHeld() throws IOException {
        SampleRun run = SampleRun.of(folder, FEATURE.formatted("", "a sample OutOfMemoryError"));

        assertThat(run.succeeded()).isFalse();
        assertThat(run.console())
                .contains("BROKEN   killed", "own JVM ran out of memory", "given back: FAILED")
                .contains("4 scenarios: 3 passed, 0 failed, 1 broken", "INVESTIGATE: 1 scenario did not finish.");
        ScenarioResult killed = named("killed", run.result());
        assertThat(killed.problem().category()).isEqualTo(Category.UNFINISHED);
        assertThat(killed.steps())
                .extracting(ScenarioResult.Step::status)
                .containsExactly(Status.PASSED, Status.BROKEN, Status.SKIPPED);
        assertThat(run.text("junit.xml")).contains("errors=\"1\"");
        assertThat(run.rawResults())
                .extracting(result -> result.path("status").asText())
                .containsOnlyOnce("broken");
    }

    @Test
    void anErrorWhileClosingBreaksTheScenarioAndTheRestIsStillGivenBack() throws IOException {
        SampleRun run = SampleRun.of(folder, FEATURE.formatted("", "a sample OutOfMemoryError while closing"));

        assertThat(run.succeeded()).isFalse();
        assertThat(run.console()).contains("BROKEN   killed", "own JVM ran out of memory", "given back: FAILED");
    }

    @Test
    void anyOtherErrorIsReportedByItsName() throws IOException {
        SampleRun run = SampleRun.of(folder, FEATURE.formatted("", "a sample endless recursion"));

        assertThat(run.succeeded()).isFalse();
        assertThat(run.console()).contains("BROKEN   killed", "java.lang.StackOverflowError", "given back: FAILED");
    }

    @Test
    void underJUnitTheScenariosAfterAnOutOfMemoryErrorStillRun() throws IOException {
        String console = underJUnit("", "a sample OutOfMemoryError");

        assertThat(console).contains("given back: FAILED", "JUnit: 2 passed, 1 failed");
        assertThat(named("killed", saved()).keyFinding()).isEqualTo(Ending.OUT_OF_HEAP);
        assertThat(saved().scenarios())
                .extracting(ScenarioResult::title, ScenarioResult::status)
                .containsExactly(
                        tuple("before", Status.PASSED),
                        tuple("after [match]", Status.PASSED),
                        tuple("killed", Status.BROKEN));
    }

    @Test
    void whenJUnitGivesUpTheRunItsRemainingScenariosAreBroken() throws IOException {
        underJUnit("@starves", "sample results that match");

        assertThat(named("killed", saved()).keyFinding()).contains("own JVM ran out of memory");
        assertThat(named("after", saved()).keyFinding())
                .isEqualTo("It never started: the run ended with an earlier scenario that did not finish.");
    }

    @Test
    void exitingWithZeroFromAStepFailsTheRunAndLetsOtherHooksFinish() throws IOException {
        String console = underJUnit("", "a sample exit with 0");

        assertThat(console).contains("INVESTIGATE: 2 scenarios did not finish", "a slow hook finished");
        RunResult run = saved();
        assertThat(run.scenarios())
                .extracting(ScenarioResult::title, ScenarioResult::status)
                .containsExactly(
                        tuple("before", Status.PASSED),
                        tuple("killed", Status.BROKEN),
                        tuple("after [match]", Status.BROKEN));
        String call = "System.exit was called at " + SampleSteps.class.getName() + ".exit(";
        assertThat(named("killed", run).keyFinding()).startsWith("It did not finish: " + call);
        assertThat(named("after", run).keyFinding()).startsWith("It never started: " + call);

        Path whole = Files.createDirectory(folder.resolve("whole"));
        assertThat(SampleRun.of(whole, FEATURE.formatted("", "sample results that match"))
                        .result()
                        .scenarios())
                .as("History knows a scenario by its id, whether it ran or not")
                .extracting(ScenarioResult::id)
                .contains(named("killed", run).id(), named("after", run).id());
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void aCellTooLargeForTheHeapBreaksItsScenarioAndTheNextGetsItsServer() throws IOException {
        String scenario = """
                  Scenario: %s
                    Given the reference is Spark 3.5.7
                    And the candidate is Spark 3.5.7
                    When the reference runs:
                      \"""
                      SELECT repeat('ab', %d + CAST(id AS INT)) AS x FROM range(1)
                      \"""
                    And the candidate runs:
                      \"""
                      SELECT repeat('%s', %2$d + CAST(id AS INT)) AS x FROM range(1)
                      \"""
                    Then the results match
                """;
        Files.writeString(
                folder.resolve("a.feature"),
                "Feature: F\n" + scenario.formatted("huge", 25_000_000, "ac") + scenario.formatted("small", 1, "ab"));
        List<String> line = Launched.javaLine(Main.class, "run", "a.feature");
        line.addAll(1, List.of("-Xmx512m", "-XX:+UseSerialGC"));
        try (Launched run = Launched.command(folder, Map.of(), line)) {
            assertThat(run.assertExit(1).output())
                    .contains("BROKEN   huge", "own JVM ran out of memory", "PASSED   small")
                    .containsOnlyOnce("Starting Spark");
        }
    }

    @Test
    void underJUnitAShardRunsItsShareAndFailedOnlyWhatDidNotPass() throws IOException {
        underJUnit("", "sample results that differ");
        for (String option : List.of("-Dassay.failed", "-Dassay.shard=2/2")) {
            List<String> line = Launched.javaLine(BuildTool.class);
            line.add(1, option);
            try (Launched run = Launched.command(folder, Map.of(), line)) {
                assertThat(run.assertExit(1).output()).contains("JUnit: 0 passed, 1 failed");
            }
            assertThat(saved().scenarios()).hasSize(option.contains("shard") ? 1 : 3);
        }
    }

    private String underJUnit(String tag, String step) throws IOException {
        Files.writeString(
                Files.createDirectory(folder.resolve("features")).resolve("sample.feature"),
                FEATURE.formatted(tag, step));
        try (Launched run = Launched.java(folder, BuildTool.class)) {
            return run.assertExit(1).output();
        }
    }

    private RunResult saved() {
        return ResultsFile.read(folder.resolve("target/assay"));
    }

    private static ScenarioResult named(String name, RunResult run) {
        List<ScenarioResult> found = run.scenarios().stream()
                .filter(scenario -> scenario.name().equals(name))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    /** Runs a suite through JUnit's launcher and then exits, as Surefire does. */
    @Suite
    @IncludeEngines("cucumber")
    @SelectDirectories("features")
    @ConfigurationParameter(key = "cucumber.glue", value = "io.sparkassay.steps,io.sparkassay.report.fixture")
    @ConfigurationParameter(key = "cucumber.plugin", value = "io.sparkassay.report.AssayPlugin")
    @ConfigurationParameter(key = "cucumber.filter.tags", value = "not @left-out")
    public static final class BuildTool {
        private BuildTool() {}

        public static void main(String[] arguments) {
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            int status = 1;
            try {
                LauncherFactory.create()
                        .execute(
                                LauncherDiscoveryRequestBuilder.request()
                                        .selectors(DiscoverySelectors.selectClass(BuildTool.class))
                                        .build(),
                                listener);
                long failed = listener.getSummary().getTotalFailureCount();
                System.out.println(
                        "JUnit: " + listener.getSummary().getTestsSucceededCount() + " passed, " + failed + " failed");
                status = failed == 0 ? 0 : 1;
            } finally {
                System.exit(status);
            }
        }
    }
}
