package io.sparkassay.cli;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.TestStepFinished;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is wrong with the steps of a dry run, by file and line. */
final class StepProblems implements ConcurrentEventListener {
    private static final Pattern ENGINE =
            Pattern.compile("(?:the (?:reference|candidate) is )?(Spark \\S+(?: with .+)?)");
    private static final Pattern TARGET = Pattern.compile("the (?:reference|candidate) is ([\\w.-]+)");

    private final StepCatalogue catalogue = StepCatalogue.load();
    private final Set<String> found = new LinkedHashSet<>();

    private final Run run;

    StepProblems(Run run) {
        this.run = run;
    }

    static String place(URI feature, int line) {
        Path file = Path.of(feature);
        Path here = Path.of("").toAbsolutePath();
        return (file.startsWith(here) ? here.relativize(file) : file) + ":" + line;
    }

    Set<String> all() {
        return found;
    }

    @Override
    public void setEventPublisher(EventPublisher events) {
        events.registerHandlerFor(TestStepFinished.class, event -> {
            if (event.getTestStep() instanceof PickleStepTestStep step) {
                String place = place(step.getUri(), step.getStep().getLine());
                problem(step).ifPresent(problem -> found.add(place + ": " + problem));
            }
        });
    }

    private Optional<String> problem(PickleStepTestStep step) {
        String text = step.getStep().getText();
        if (step.getPattern() == null) {
            return Optional.of("There is no step \"" + text + "\". The nearest is: " + catalogue.nearest(text));
        }
        if (text.endsWith(":") != (step.getStep().getArgument() != null)
                && step.getCodeLocation().startsWith("io.sparkassay.steps")) {
            return Optional.of("\"" + text + (text.endsWith(":") ? "\" needs a" : "\" takes no")
                    + " doc string or table below it.");
        }
        Matcher engine = ENGINE.matcher(text);
        Matcher target = TARGET.matcher(text);
        try {
            if (engine.matches()) {
                Engine.parse(engine.group(1));
            } else if (target.matches()) {
                Target.named(run, target.group(1));
            }
            step.getDefinitionArgument().stream()
                    .filter(word -> "device".equals(word.getParameterTypeName()))
                    .forEach(device -> Accelerator.onDevice(device.getValue()));
            return Optional.empty();
        } catch (AssayException e) {
            return Optional.ofNullable(e.getMessage());
        }
    }
}
