package io.sparkassay.report;

import io.cucumber.plugin.event.DataTableArgument;
import io.cucumber.plugin.event.EmbedEvent;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.Node;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Result;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestSourceParsed;
import io.cucumber.plugin.event.TestStepFinished;
import io.qameta.allure.model.TestResult;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.Unavailable;
import io.sparkassay.saved.Handover;
import io.sparkassay.verdict.Announcement;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.File;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Gathers Cucumber's events into a result for each scenario. Scenarios may run at the same time. */
final class ScenarioRecorder {
    private final Map<URI, Collection<Node>> features = new ConcurrentHashMap<>();
    private final Map<UUID, List<TestStepFinished>> steps = new ConcurrentHashMap<>();
    private final Map<UUID, Handover> handovers = new ConcurrentHashMap<>();
    private final Map<String, Integer> namesakes = new ConcurrentHashMap<>();

    private final RunOptions options;

    ScenarioRecorder(RunOptions options) {
        this.options = options;
    }

    void listenTo(EventPublisher publisher) {
        publisher.registerHandlerFor(TestSourceParsed.class, event -> features.put(event.getUri(), event.getNodes()));
        publisher.registerHandlerFor(TestStepFinished.class, event -> {
            if (event.getTestStep() instanceof PickleStepTestStep step) {
                rememberSecrets(step);
            }
            steps.computeIfAbsent(event.getTestCase().getId(), id -> new ArrayList<>())
                    .add(event);
        });
        publisher.registerHandlerFor(EmbedEvent.class, event -> {
            if (Handover.MEDIA_TYPE.equals(event.getMediaType())) {
                handovers.put(event.getTestCase().getId(), Handover.read(event.getData()));
            }
        });
    }

    ScenarioResult finish(TestCaseFinished event, TestResult adapted) {
        TestCase testCase = event.getTestCase();
        Result result = event.getResult();
        Handover found = Objects.requireNonNullElse(handovers.remove(testCase.getId()), Handover.NOTHING);
        List<TestStepFinished> taken = Objects.requireNonNullElse(steps.remove(testCase.getId()), List.of());
        Ending ending = Ending.judge(found.findings(), endingOf(taken), options);
        ScenarioResult.Origin origin = origin(testCase, adapted);
        return new ScenarioResult(
                id(testCase.getName(), origin),
                testCase.getName(),
                origin,
                ending.status(),
                ending.problem(),
                event.getInstant().minus(result.getDuration()),
                result.getDuration().toMillis() / 1000.0,
                taken.stream().flatMap(step -> shown(step, found).stream()).toList(),
                found.findings());
    }

    /** A step that was skipped never read its settings, and its table still goes into the report. */
    private static void rememberSecrets(PickleStepTestStep step) {
        if (step.getStep().getArgument() instanceof DataTableArgument table) {
            table.cells().stream()
                    .filter(row -> row.size() == 2 && row.get(0).startsWith("spark."))
                    .forEach(row -> Secrets.rememberAmong(Map.of(row.get(0), row.get(1))));
        }
    }

    private ScenarioResult.Origin origin(TestCase testCase, TestResult adapted) {
        int line = testCase.getLocation().getLine();
        List<Node> path = features.getOrDefault(testCase.getUri(), List.of()).stream()
                .flatMap(
                        feature -> feature.findPathTo(node -> node.getLocation().getLine() == line).stream())
                .findFirst()
                .orElse(List.of());
        Map<String, String> examples = new LinkedHashMap<>();
        adapted.getParameters().forEach(parameter -> examples.put(parameter.getName(), parameter.getValue()));
        String file = file(testCase.getUri());
        String description = Objects.requireNonNullElse(adapted.getDescription(), "")
                .lines()
                .map(String::strip)
                .collect(Collectors.joining("\n"));
        return new ScenarioResult.Origin(
                name(path, Node.Feature.class).orElse(file),
                name(path, Node.Rule.class).orElse(null),
                file,
                line,
                description,
                testCase.getTags(),
                examples);
    }

    private static Optional<String> name(List<Node> path, Class<? extends Node> kind) {
        return path.stream()
                .filter(kind::isInstance)
                .flatMap(node -> node.getName().stream())
                .findFirst();
    }

    private static String file(URI uri) {
        if (!"file".equals(uri.getScheme()) || uri.isOpaque()) {
            return uri.getSchemeSpecificPart();
        }
        Path here = Path.of("").toAbsolutePath();
        Path file = Path.of(uri).normalize();
        return (file.startsWith(here) ? here.relativize(file) : file).toString().replace(File.separatorChar, '/');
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
        String numbered = Secrets.hide(key) + "\n" + namesakes.merge(key, 1, Integer::sum);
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
