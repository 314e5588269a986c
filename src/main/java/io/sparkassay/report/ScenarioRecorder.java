package io.sparkassay.report;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.messages.types.Envelope;
import io.cucumber.plugin.event.EmbedEvent;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Result;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestCaseStarted;
import io.cucumber.plugin.event.TestStepFinished;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.saved.Handover;
import io.sparkassay.verdict.Announcement;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Gathers Cucumber's events into a result for each scenario. Scenarios may run at the same time. */
final class ScenarioRecorder {
    private final Origins origins = new Origins();
    private final Map<UUID, List<TestStepFinished>> steps = new ConcurrentHashMap<>();
    private final Map<UUID, Handover> handovers = new ConcurrentHashMap<>();
    private final Map<String, Integer> namesakes = new ConcurrentHashMap<>();

    private final Map<UUID, String> ids = new ConcurrentHashMap<>();
    private final RunOptions options;

    ScenarioRecorder(RunOptions options) {
        this.options = options;
    }

    void listenTo(EventPublisher publisher) {
        publisher.registerHandlerFor(Envelope.class, origins::read);
        publisher.registerHandlerFor(
                TestCaseStarted.class, event -> StepSecrets.learn(ScenarioTexts.stepsOf(event.getTestCase())));
        publisher.registerHandlerFor(TestStepFinished.class, event -> {
            // Once the JVM is stopping, steps break because their servers are gone.
            if (!Shutdown.hasBegun()) {
                steps.computeIfAbsent(event.getTestCase().getId(), id -> new CopyOnWriteArrayList<>())
                        .add(event);
            }
        });
        publisher.registerHandlerFor(EmbedEvent.class, event -> {
            if (Handover.MEDIA_TYPE.equals(event.getMediaType())) {
                handovers.put(event.getTestCase().getId(), Handover.read(event.getData()));
            }
        });
    }

    /** For a feature that Cucumber may never get to. */
    void read(Feature feature) {
        for (Object event : feature.getParseEvents()) {
            if (event instanceof Envelope message) {
                origins.read(message);
            }
        }
    }

    ScenarioResult finish(TestCaseFinished event) {
        TestCase testCase = event.getTestCase();
        Result result = event.getResult();
        Handover found = Objects.requireNonNullElse(handovers.remove(testCase.getId()), Handover.NOTHING);
        List<TestStepFinished> taken = Objects.requireNonNullElse(steps.remove(testCase.getId()), List.of());
        Ending ending = Ending.judge(found.findings(), endingOf(taken), options);
        return result(
                idOf(testCase),
                testCase.getName(),
                origin(testCase),
                ending,
                event.getInstant().minus(result.getDuration()),
                result.getDuration(),
                taken.stream().flatMap(step -> shown(step, found).stream()).toList(),
                found);
    }

    /** The step that was running is broken, and those after it are skipped. */
    ScenarioResult unfinished(TestCaseStarted event, Ending ending, List<Finding> finishedFiles) {
        TestCase testCase = event.getTestCase();
        Handover found = finishedFiles.isEmpty()
                ? handovers.getOrDefault(testCase.getId(), Handover.NOTHING)
                : new Handover(finishedFiles, Set.of());
        List<ScenarioResult.Step> shown = new ArrayList<>();
        List<TestStepFinished> taken = steps.getOrDefault(testCase.getId(), List.of());
        Instant lastHeard = taken.isEmpty()
                ? event.getInstant()
                : taken.get(taken.size() - 1).getInstant();
        taken.forEach(step -> shown(step, found).ifPresent(shown::add));
        int finished = shown.size();
        testCase.getTestSteps().stream()
                .filter(PickleStepTestStep.class::isInstance)
                .skip(finished)
                .forEach(step -> shown.add(new ScenarioResult.Step(
                        text((PickleStepTestStep) step), shown.size() == finished ? Status.BROKEN : Status.SKIPPED)));
        Duration known = Duration.between(event.getInstant(), lastHeard);
        return result(
                idOf(testCase), testCase.getName(), origin(testCase), ending, event.getInstant(), known, shown, found);
    }

    ScenarioResult neverStarted(Pickle scenario, Ending ending) {
        StepSecrets.learn(scenario.getSteps());
        ScenarioResult.Origin origin = origin(scenario);
        List<ScenarioResult.Step> skipped = scenario.getSteps().stream()
                .map(step -> new ScenarioResult.Step(step.getKeyword() + step.getText(), Status.SKIPPED))
                .toList();
        return result(
                id(scenario.getName(), origin),
                scenario.getName(),
                origin,
                ending,
                Instant.now(),
                Duration.ZERO,
                skipped,
                Handover.NOTHING);
    }

    private ScenarioResult result(
            String id,
            String name,
            ScenarioResult.Origin origin,
            Ending ending,
            Instant start,
            Duration time,
            List<ScenarioResult.Step> shown,
            Handover found) {
        return new ScenarioResult(
                id,
                name,
                origin,
                ending.status(),
                ending.problem(),
                start,
                time.toMillis() / 1000.0,
                shown,
                found.findings());
    }

    String idOf(TestCase testCase) {
        return ids.computeIfAbsent(testCase.getId(), unused -> id(testCase.getName(), origin(testCase)));
    }

    ScenarioResult.Origin origin(Pickle scenario) {
        return origins.of(
                new Origins.Place(scenario.getUri(), scenario.getLocation().getLine()), scenario.getTags());
    }

    ScenarioResult.Origin origin(TestCase testCase) {
        return origins.of(
                new Origins.Place(testCase.getUri(), testCase.getLocation().getLine()), testCase.getTags());
    }

    /** Made of names, not of lines or folders. Scenarios that are alike in all of them are told apart by their order. */
    private String id(String name, ScenarioResult.Origin origin) {
        String file = origin.file().substring(origin.file().lastIndexOf('/') + 1);
        String key = String.join(
                "\n",
                file,
                origin.feature(),
                Objects.toString(origin.rule(), ""),
                name,
                new TreeMap<>(origin.examples()).toString());
        String hidden = Secrets.hide(key);
        String numbered = hidden + "\n" + namesakes.merge(hidden, 1, Integer::sum);
        return UUID.nameUUIDFromBytes(numbered.getBytes(StandardCharsets.UTF_8)).toString();
    }

    private static Optional<ScenarioResult.Step> shown(TestStepFinished finished, Handover found) {
        if (!(finished.getTestStep() instanceof PickleStepTestStep step)) {
            return Optional.empty();
        }
        Status status = endingOf(finished).status();
        boolean unverified = status == Status.PASSED
                && found.unverifiedLines().contains(step.getStep().getLine());
        return Optional.of(new ScenarioResult.Step(text(step), unverified ? Status.SKIPPED : status));
    }

    /** The first step or hook that went wrong, or else the first that was skipped. */
    private static Ending endingOf(List<TestStepFinished> taken) {
        return taken.stream()
                .filter(step -> !(step.getResult().getError() instanceof Announcement))
                .map(ScenarioRecorder::endingOf)
                .filter(ending -> ending.status() != Status.PASSED)
                .max(Comparator.comparing(ending -> ending.status().isRed()))
                .orElse(Ending.PASSED);
    }

    private static Ending endingOf(TestStepFinished finished) {
        Throwable error = finished.getResult().getError();
        return switch (finished.getResult().getStatus()) {
            case PASSED -> Ending.PASSED;
            case SKIPPED ->
                error instanceof Unavailable
                        ? Ending.by(error)
                        : Ending.skipped(
                                error == null
                                        ? "Its steps were not run."
                                        : Objects.toString(error.getMessage(), error.toString()));
            default ->
                Ending.by(
                        error != null
                                ? error
                                : AssayException.badInput("There is no step \""
                                        + (finished.getTestStep() instanceof PickleStepTestStep step ? text(step) : "")
                                        + "\". assay check names the nearest, and assay steps lists them all."));
        };
    }

    private static String text(PickleStepTestStep step) {
        return step.getStep().getKeyword() + step.getStep().getText();
    }
}
