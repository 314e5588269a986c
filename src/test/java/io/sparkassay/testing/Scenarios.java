package io.sparkassay.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.Status;
import io.cucumber.plugin.event.TestCaseFinished;
import io.sparkassay.cli.Runner;
import io.sparkassay.cli.Selection;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Settings;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.glue.FindingsSpy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Runs Gherkin through the real steps, on the shared servers, and writes no report. */
public final class Scenarios {
    private Scenarios() {}

    /** How a scenario ended. Failed is a check that does not hold, and broken is an error. */
    public record Outcome(
            String status, String message, @Nullable Throwable error, List<Finding> findings) {
        public List<Finding> on(Finding.Topic topic) {
            return findings.stream().filter(finding -> finding.topic() == topic).toList();
        }

        @Override
        public String toString() {
            return status + ": " + message;
        }

        public Outcome assertPassed() {
            assertThat(status).as(message).isEqualTo("passed");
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
            assertThat(status).as(message).isEqualTo(expected);
            assertThat(message).contains(words);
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
        ConcurrentEventListener listener = events ->
                events.registerHandlerFor(TestCaseFinished.class, finished -> outcomes.add(outcomeOf(finished)));
        try (Current.Scope unused = Current.enter(runWith(properties))) {
            Runner.run(Selection.of(List.of(path), tags), List.of(FindingsSpy.class.getPackageName()), false, listener);
        }
        return outcomes;
    }

    /** A run with these "assay.key=value" properties, and none of the surrounding run's but its servers. */
    public static Run runWith(String... properties) {
        Properties all = new Properties();
        all.setProperty("assay.keep-servers", System.getProperty("assay.keep-servers", "false"));
        for (String property : properties) {
            String[] pair = property.split("=", 2);
            all.setProperty(pair[0], pair[1]);
        }
        RunOptions options = RunOptions.from(all);
        return new Run(options, Settings.load(options.config(), all));
    }

    private static Outcome outcomeOf(TestCaseFinished finished) {
        Throwable error = finished.getResult().getError();
        Status status = finished.getResult().getStatus();
        String word = status == Status.FAILED && !(error instanceof AssertionError)
                ? "broken"
                : status.name().toLowerCase(Locale.ROOT);
        return new Outcome(word, error == null ? "" : String.valueOf(error.getMessage()), error, FindingsSpy.last());
    }
}
