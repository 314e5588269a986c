package io.sparkassay.cli;

import io.cucumber.core.gherkin.Pickle;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.runtime.server.Servers;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a run is about to do, said before it starts. */
final class Outlook {
    private static final Pattern ENGINE =
            Pattern.compile("(?:the (?:reference|candidate) is )?(Spark \\d\\S*(?: with .+)?)");

    private Outlook() {}

    static String of(List<Pickle> scenarios, Run run) {
        List<Engine> engines = scenarios.stream()
                .flatMap(scenario -> scenario.getSteps().stream())
                .map(step -> ENGINE.matcher(step.getText()))
                .filter(Matcher::matches)
                .map(named -> named.group(1))
                .distinct()
                .sorted()
                .flatMap(Outlook::engine)
                .toList();
        List<String> versions = engines.stream()
                .map(engine -> engine.version().toString())
                .distinct()
                .toList();
        List<String> accelerators = engines.stream()
                .map(Engine::accelerator)
                .filter(each -> !each.equals(Accelerator.NONE))
                .map(Accelerator::name)
                .distinct()
                .toList();
        List<String> missing = engines.stream()
                .flatMap(engine -> SparkDistribution.notYetCached(run, engine).stream())
                .distinct()
                .toList();
        boolean noGpu = run.settings().targets().isEmpty()
                && engines.stream().anyMatch(engine -> Servers.lacksGpu(run, engine));
        return "Running " + Words.count(scenarios.size(), "scenario")
                + (versions.isEmpty() ? "" : " on Spark " + Words.list(versions))
                + (accelerators.isEmpty() ? "" : ", with " + Words.list(accelerators)) + "."
                + (missing.isEmpty() || run.options().offline()
                        ? ""
                        : "\nTo download once, where the repository has them: " + Words.list(missing)
                                + ". A Spark is about 300 MB, and an accelerator up to 1 GB.")
                + (noGpu ? "\nThis machine has no GPU, so plans are checked and what needs a GPU is skipped." : "");
    }

    /** Its scenario will say what is wrong with one that does not parse. */
    private static Stream<Engine> engine(String words) {
        try {
            return Stream.of(Engine.parse(words));
        } catch (AssayException | Unavailable e) {
            return Stream.empty();
        }
    }
}
