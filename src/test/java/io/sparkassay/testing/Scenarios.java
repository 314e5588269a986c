package io.sparkassay.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.plugin.event.TestCaseFinished;
import io.sparkassay.cli.Runner;
import io.sparkassay.cli.Selection;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Settings;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.report.Recording;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Runs Gherkin through the real steps, on the shared servers, and writes no report. */
public final class Scenarios {
    private Scenarios() {}

    /** How a scenario ended. Failed is a check that does not hold, and broken is an error. */
    public record Outcome(ScenarioResult result, @Nullable Throwable error) {
        public String status() {
            return Words.lower(result.status());
        }

        public String message() {
            return result.problem() == null ? "" : result.problem().message();
        }

        public List<Finding> findings() {
            return result.findings();
        }

        /** What a run of this scenario alone would recommend. */
        public Verdict verdict() {
            return Verdict.of(new RunResult(Instant.EPOCH, Instant.EPOCH, false, Map.of(), List.of(), List.of(result)));
        }

        public List<Finding> on(Finding.Topic topic) {
            return findings().stream()
                    .filter(finding -> finding.topic() == topic)
                    .toList();
        }

        @Override
        public String toString() {
            return status() + ": " + message();
        }

        public Outcome assertPassed() {
            assertThat(status()).as(message()).isEqualTo("passed");
            return this;
        }

        public Outcome assertFailed(String... words) {
            return assertEnded("failed", words);
        }

        public Outcome assertBroken(String... words) {
            return assertEnded("broken", words);
        }

        public Outcome assertSkipped(String... words) {
            return assertEnded("skipped", words);
        }

        private Outcome assertEnded(String expected, String... words) {
            assertThat(status()).as(message()).isEqualTo(expected);
            assertThat(words).allSatisfy(word -> assertThat(message()).contains(word));
            return this;
        }
    }

    /**
     * Runs the steps of one scenario. In them, ''' stands for a doc string's quotes.
     *
     * @param properties such as "assay.strict=true" or "assay.config=path"
     */
    public static Outcome run(String steps, String... properties) {
        return runFeature("Feature: A test\nScenario: A test\n" + steps, properties)
                .get(0);
    }

    public static List<Outcome> runFeature(String gherkin, String... properties) {
        try {
            Path file = Files.createTempFile("scenario", ".feature");
            try {
                Files.writeString(file, gherkin.replace("'''", "\"\"\""));
                return runFiles(file.toString(), "", properties);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Outcome> runFiles(String path, String tags, String... properties) {
        List<Outcome> outcomes = new ArrayList<>();
        Run run = runWith(properties);
        Runner.run(
                Selection.of(List.of(path), tags),
                run,
                TestSpark.SERVICES,
                List.of(),
                new Recording(run.options(), (result, finished) -> outcomes.add(outcomeOf(result, finished))));
        return outcomes;
    }

    /** A run with these "assay.key=value" properties, and none of the surrounding run's but its servers. */
    public static Run runWith(String... properties) {
        Properties all = new Properties();
        all.setProperty("assay.keep-servers", System.getProperty("assay.keep-servers", "false"));
        Optional.ofNullable(System.getProperty("assay.spark.maxServers"))
                .ifPresent(most -> all.setProperty("assay.spark.maxServers", most));
        // Most tests fail on purpose, and would each pay for a search.
        all.setProperty("assay.causes.budgetSeconds", "0");
        // Nor is a test of a step worth six more servers.
        all.setProperty("assay.timing.maxPairs", "0");
        for (String property : properties) {
            String[] pair = property.split("=", 2);
            all.setProperty(pair[0], pair[1]);
        }
        RunOptions options = RunOptions.from(all);
        return new Run(options, Settings.load(options.config(), all));
    }

    private static Outcome outcomeOf(ScenarioResult result, TestCaseFinished finished) {
        assertThat(finished.getResult().getStatus().name())
                .as("Cucumber must agree with the report on %s", result.problem())
                .isIn(
                        result.status().isRed()
                                ? List.of("FAILED", "UNDEFINED")
                                : List.of(result.status().name()));
        ThenLedger.note(result);
        return new Outcome(result, finished.getResult().getError());
    }
}
