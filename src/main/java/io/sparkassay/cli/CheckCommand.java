package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.report.RealWrites;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import io.sparkassay.steps.WrittenScenario;
import io.sparkassay.verdict.Ending;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validates features and settings without starting Spark.")
final class CheckCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FEATURE_PATH", description = "Files or folders. The default is features.")
    private List<String> paths = List.of("features");

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Override
    public Integer call() {
        Run run = config.run();

        Target.all(run).stream()
                .flatMap(target -> Stream.ofNullable(target.settings().engine()))
                .forEach(Engine::parse);
        Selection selection = Selection.of(paths, "");
        int scenarios = selection.scenarios().size();
        if (scenarios == 0) {
            throw AssayException.badInput("There is no scenario in " + String.join(", ", paths) + ".");
        }
        System.out.print(RealWrites.warning(selection.scenarios(), run));
        StepProblems problems = new StepProblems(run);
        Runner.dryRun(selection, problems);
        selection.scenarios().stream()
                .filter(pickle -> !new WrittenScenario(pickle).checksSomething())
                .map(pickle -> "Warning: "
                        + StepProblems.place(
                                pickle.getUri(), pickle.getScenarioLocation().getLine()) + ": "
                        + Ending.NOTHING_CHECKED)
                .distinct()
                .forEach(System.out::println);
        if (!problems.all().isEmpty()) {
            throw AssayException.badInput(String.join("\n", problems.all()));
        }
        System.out.println(
                "The settings and " + scenarios + (scenarios == 1 ? " scenario" : " scenarios") + " are valid.");
        return 0;
    }
}
