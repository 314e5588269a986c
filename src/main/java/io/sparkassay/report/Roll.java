package io.sparkassay.report;

import io.cucumber.core.exception.CompositeCucumberException;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseStarted;
import io.sparkassay.loop.ScenarioLedger;
import io.sparkassay.report.Origins.Place;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.ScenarioResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The selected scenarios that have no result yet. Cucumber says nothing of a scenario that is killed or never reached,
 * so whatever is left here when the run ends is reported as broken.
 */
final class Roll {
    private final Map<Place, Pickle> waiting = new LinkedHashMap<>();
    private final Map<UUID, Started> started = new LinkedHashMap<>();

    private static final class Started {
        final TestCaseStarted event;
        final ScenarioLedger ledger;
        final Thread thread = Thread.currentThread();
        boolean abandoned;
        boolean endedByShutdown;

        @Nullable
        Throwable lostTo;

        Started(TestCaseStarted event, ScenarioLedger ledger) {
            this.ledger = ledger;
            this.event = event;
        }

        boolean ranUntilShutdown() {
            return endedByShutdown
                    || (!abandoned
                            && Shutdown.holds(thread.getStackTrace(), "io.cucumber.core.runner.TestCase", "run"));
        }
    }

    void expect(Pickle scenario) {
        waiting.put(new Place(scenario.getUri(), scenario.getLocation().getLine()), scenario);
    }

    void excuse(Place place) {
        waiting.remove(place);
    }

    void start(TestCaseStarted event, ScenarioLedger ledger) {
        TestCase testCase = event.getTestCase();
        excuse(new Place(testCase.getUri(), testCase.getLocation().getLine()));
        started.values().stream()
                .filter(earlier -> earlier.thread.equals(Thread.currentThread()))
                .forEach(earlier -> earlier.abandoned = true);
        started.put(testCase.getId(), new Started(event, ledger));
    }

    ScenarioLedger ledgerOf(TestCase testCase) {
        return Objects.requireNonNull(started.get(testCase.getId())).ledger;
    }

    void finish(TestCase testCase) {
        started.remove(testCase.getId());
    }

    void endByShutdown(TestCase testCase) {
        Started scenario = started.get(testCase.getId());
        if (scenario != null) {
            scenario.endedByShutdown = true;
        }
    }

    /** The scenario ran to its end, and this error kept its result from being recorded. */
    void lose(TestCase testCase, Throwable error) {
        Started scenario = started.get(testCase.getId());
        if (scenario != null) {
            scenario.lostTo = error;
        }
    }

    boolean isEmpty() {
        return waiting.isEmpty() && started.isEmpty();
    }

    /** @param runError what Cucumber says ended the run, such as a failing BeforeAll hook */
    List<ScenarioResult> missing(ScenarioRecorder recorder, @Nullable Throwable runError) {
        List<ScenarioResult> missing = new ArrayList<>();
        String stop = Shutdown.exitCall()
                .map(call -> "System.exit was called at " + call + ".")
                .orElse("the run was stopped from outside, as by Ctrl-C.");
        String obstacle =
                Shutdown.hasBegun() ? stop : runError == null ? "Cucumber passed it over." : causeOf(runError);
        boolean stopped = false;
        for (Started scenario : started.values()) {
            String cause;
            if (scenario.lostTo != null) {
                cause = "Its result could not be recorded: " + causeOf(scenario.lostTo);
            } else if (Shutdown.hasBegun() && scenario.ranUntilShutdown()) {
                cause = "It did not finish: " + stop;
                stopped = true;
            } else {
                cause = abandonment(runError);
            }
            missing.add(recorder.unfinished(scenario.event, Ending.unfinished(cause), scenario.ledger.finishedFiles()));
        }
        // JUnit gives up a whole run over an OutOfMemoryError, and the build tool then calls System.exit.
        if (!stopped && !started.isEmpty() && Shutdown.exitCall().isPresent()) {
            obstacle = "the run ended with an earlier scenario that did not finish.";
        }
        Ending neverStarted = Ending.unfinished("It never started: " + obstacle);
        waiting.values().forEach(scenario -> missing.add(recorder.neverStarted(scenario, neverStarted)));
        return missing;
    }

    /** Cucumber passes on any error that made it abandon a scenario, except an OutOfMemoryError. */
    private static String abandonment(@Nullable Throwable runError) {
        String cause = runError == null || runError instanceof CompositeCucumberException
                ? Ending.OUT_OF_HEAP
                : causeOf(runError);
        return cause.equals(Ending.OUT_OF_HEAP) ? cause : "It did not finish: " + cause;
    }

    private static String causeOf(Throwable error) {
        return Ending.by(error).message();
    }
}
