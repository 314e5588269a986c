package io.sparkassay.report;

import io.cucumber.core.resource.ClassLoaders;
import io.cucumber.plugin.event.DataTableArgument;
import io.cucumber.plugin.event.DocStringArgument;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Step;
import io.cucumber.plugin.event.TestCase;
import io.sparkassay.loop.ScenarioText;
import io.sparkassay.verdict.ScenarioResult;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;

/** Cucumber's scenarios, as the logbook knows them. */
final class ScenarioTexts {
    private static final Pattern CLASS_OF_A_METHOD = Pattern.compile("^([\\w.$]+)\\.[\\w$<>]+\\(");

    private ScenarioTexts() {}

    static ScenarioText of(ScenarioResult.Origin origin, List<? extends Step> steps) {
        return new ScenarioText(
                origin.file(),
                origin.line(),
                steps.stream()
                        .map(step -> new ScenarioText.Step(step.getLine(), step.getText(), argumentsOf(step)))
                        .toList());
    }

    static List<Step> stepsOf(TestCase scenario) {
        return scenario.getTestSteps().stream()
                .filter(PickleStepTestStep.class::isInstance)
                .map(step -> ((PickleStepTestStep) step).getStep())
                .toList();
    }

    /** The jars and folders of classes that hold its steps and hooks, ours and the user's. */
    static Set<Path> codeOf(TestCase scenario) {
        return scenario.getTestSteps().stream()
                .flatMap(step -> CLASS_OF_A_METHOD
                        .matcher(String.valueOf(step.getCodeLocation()))
                        .results())
                .flatMap(method -> placeOf(method.group(1)).stream())
                .collect(Collectors.toSet());
    }

    private static Optional<Path> placeOf(String className) {
        try {
            return Optional.ofNullable(Class.forName(className, false, ClassLoaders.getDefaultClassLoader())
                            .getProtectionDomain()
                            .getCodeSource())
                    .map(source -> FileUtils.toFile(source.getLocation()))
                    .map(File::toPath);
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    private static List<String> argumentsOf(Step step) {
        if (step.getArgument() instanceof DocStringArgument doc) {
            return List.of(doc.getContent());
        }
        return step.getArgument() instanceof DataTableArgument table
                ? table.cells().stream().flatMap(List::stream).toList()
                : List.of();
    }
}
