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
import io.sparkassay.config.Secrets;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.report.ScenarioResult.Status;
import java.io.File;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers Cucumber's events into a result for each scenario. Scenarios may run at the same time. */
final class ScenarioRecorder {
    private final Map<URI, Collection<Node>> features = new ConcurrentHashMap<>();
    private final Map<UUID, List<ScenarioResult.Step>> steps = new ConcurrentHashMap<>();
    private final Map<UUID, List<Finding>> findings = new ConcurrentHashMap<>();
    private final Map<String, Integer> namesakes = new ConcurrentHashMap<>();

    void listenTo(EventPublisher publisher) {
        publisher.registerHandlerFor(TestSourceParsed.class, event -> features.put(event.getUri(), event.getNodes()));
        publisher.registerHandlerFor(TestStepFinished.class, event -> {
            if (event.getTestStep() instanceof PickleStepTestStep step) {
                rememberSecrets(step);
                steps.computeIfAbsent(event.getTestCase().getId(), id -> new ArrayList<>())
                        .add(new ScenarioResult.Step(
                                step.getStep().getKeyword() + step.getStep().getText(), status(event.getResult())));
            }
        });
        publisher.registerHandlerFor(EmbedEvent.class, event -> {
            if (Attached.MEDIA_TYPE.equals(event.getMediaType())) {
                findings.put(event.getTestCase().getId(), Attached.findings(event.getData()));
            }
        });
    }

    ScenarioResult finish(TestCaseFinished event, TestResult adapted) {
        TestCase testCase = event.getTestCase();
        Result result = event.getResult();
        List<Finding> found = Objects.requireNonNullElse(findings.remove(testCase.getId()), List.of());
        List<ScenarioResult.Step> taken = Objects.requireNonNullElse(steps.remove(testCase.getId()), List.of());
        ScenarioResult.Origin origin = origin(testCase, adapted);
        return new ScenarioResult(
                id(testCase.getName(), origin),
                testCase.getName(),
                origin,
                status(result),
                problem(result, taken, found),
                event.getInstant().minus(result.getDuration()),
                result.getDuration().toMillis() / 1000.0,
                taken,
                found);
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

    private static Status status(Result result) {
        return switch (result.getStatus()) {
            case PASSED -> Status.PASSED;
            case SKIPPED -> Status.SKIPPED;
            default -> result.getError() instanceof AssertionError ? Status.FAILED : Status.BROKEN;
        };
    }

    private static @Nullable Problem problem(Result result, List<ScenarioResult.Step> steps, List<Finding> found) {
        Status status = status(result);
        Throwable error = result.getError();
        if (status == Status.PASSED) {
            return null;
        }
        if (status == Status.SKIPPED && !(error instanceof Unavailable)) {
            return new Problem(
                    Category.NOT_RUN,
                    error == null ? "Its steps were not run." : Objects.toString(error.getMessage(), error.toString()),
                    null);
        }
        if (error != null) {
            return Problem.of(error, found);
        }
        String undefined = steps.stream()
                .filter(step -> step.status() == Status.BROKEN)
                .map(ScenarioResult.Step::text)
                .findFirst()
                .orElse("");
        return new Problem(
                Category.BAD_INPUT,
                "There is no step \"" + undefined
                        + "\". assay check names the nearest, and assay steps lists them all.",
                null);
    }
}
