package io.sparkassay.steps;

import io.cucumber.core.gherkin.Pickle;
import io.cucumber.core.gherkin.Step;
import io.cucumber.core.gherkin.StepType;
import io.cucumber.core.gherkin.messages.GherkinMessagesFeatureParser;
import io.cucumber.core.resource.ClassLoaders;
import io.cucumber.core.resource.ClasspathSupport;
import io.cucumber.java.Scenario;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.scenario.side.Shadows;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A scenario as its feature file has it. */
public record WrittenScenario(Pickle pickle) {
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"");

    /** Cucumber tells a hook only where the scenario stands, so its file is read again. */
    static WrittenScenario of(Scenario scenario) {
        URI uri = scenario.getUri();
        try (InputStream source = "file".equals(uri.getScheme())
                ? new ByteArrayInputStream(TextFile.read(Path.of(uri)).getBytes(StandardCharsets.UTF_8))
                : ClassLoaders.getDefaultClassLoader().getResourceAsStream(ClasspathSupport.resourceName(uri))) {
            return new GherkinMessagesFeatureParser()
                    .parse(uri, source, UUID::randomUUID).stream()
                            .flatMap(feature -> feature.getPickles().stream())
                            .filter(pickle -> pickle.getLocation().getLine() == scenario.getLine())
                            .findFirst()
                            .map(WrittenScenario::new)
                            .orElseThrow(() -> AssayException.badInput(uri + " was edited while it ran."));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + uri, e);
        }
    }

    /** Whether it has a check of ours or of the user's, or leaves its check to {@code assay compare}. */
    public boolean checksSomething() {
        return !ownChecks().isEmpty()
                || pickle.getSteps().stream()
                        .flatMap(step -> Definitions.of(step.getText()).stream())
                        .anyMatch(method -> method.isAnnotationPresent(Then.class)
                                || method.getAnnotation(Example.class).savesForComparing());
    }

    /** Whether the first step from this line on that compares results also compares their order. */
    boolean checksOrderFrom(int line) {
        return pickle.getSteps().stream()
                .filter(step -> step.getLine() >= line && step.getText().startsWith(ResultSteps.MATCH))
                .limit(1)
                .anyMatch(step -> step.getText().startsWith(ResultSteps.MATCH_IN_ORDER));
    }

    /** What the steps from this line on compare. Empty if no step of the scenario compares, times or screens. */
    Optional<Shadows.Compared> comparedFrom(int line) {
        return pickle.getSteps().stream()
                .flatMap(step -> Definitions.of(step.getText()).stream()
                        .flatMap(method -> Stream.ofNullable(method.getAnnotation(Shadowed.class)))
                        .map(shadowed -> step.getLine() >= line ? shadowed.compares() : Shadows.Compared.NOTHING))
                .max(Comparator.naturalOrder());
    }

    /** Its own name, and those of the files that its When steps run, with and without their folders. */
    List<String> namesOfItsWork() {
        Stream<String> files = pickle.getSteps().stream()
                .filter(step -> Definitions.of(step.getText())
                        .filter(method -> method.isAnnotationPresent(When.class))
                        .isPresent())
                .flatMap(step -> QUOTED.matcher(step.getText()).results().limit(1))
                .flatMap(file -> Stream.of(file.group(1), file.group(1).replaceFirst(".*/", "")));
        return Stream.concat(Stream.of(pickle.getName()), files).toList();
    }

    boolean isInBackground(int line) {
        return line < pickle.getScenarioLocation().getLine();
    }

    /** The Then steps, with the And and But after them, that are not ours. */
    List<String> ownChecks() {
        List<String> checks = new ArrayList<>();
        boolean underThen = false;
        for (Step step : pickle.getSteps()) {
            underThen = step.getType().isGivenWhenThen() ? step.getType() == StepType.THEN : underThen;
            if (underThen && Definitions.of(step.getText()).isEmpty()) {
                checks.add(step.getText());
            }
        }
        return checks;
    }
}
