package io.sparkassay.report;

import io.sparkassay.finding.Words;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** junit.xml, with a suite for each feature. */
final class JUnitXml {
    private JUnitXml() {}

    static String of(RunResult run) {
        Map<String, List<ScenarioResult>> byFeature = run.testCases().stream()
                .collect(Collectors.groupingBy(
                        scenario -> scenario.origin().feature(), LinkedHashMap::new, Collectors.toList()));
        Html suites = counted("testsuites", "Spark Assay", run.testCases()).text("\n");
        byFeature.forEach((feature, scenarios) -> {
            Html suite = counted("testsuite", feature, scenarios).text("\n");
            scenarios.forEach(scenario -> suite.add(testCase(scenario)).text("\n"));
            suites.add(suite).text("\n");
        });
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + suites + "\n";
    }

    private static Html counted(String element, String name, List<ScenarioResult> scenarios) {
        Function<Status, String> count = status -> String.valueOf(scenarios.stream()
                .filter(scenario -> scenario.status() == status)
                .count());
        return Html.tag(element)
                .with("name", name)
                .with("tests", String.valueOf(scenarios.size()))
                .with("failures", count.apply(Status.FAILED))
                .with("errors", count.apply(Status.BROKEN))
                .with("skipped", count.apply(Status.SKIPPED))
                .with(
                        "time",
                        time(scenarios.stream()
                                .mapToDouble(ScenarioResult::seconds)
                                .sum()));
    }

    private static Html testCase(ScenarioResult scenario) {
        Html testCase = Html.tag("testcase")
                .with("classname", scenario.origin().feature())
                .with("name", scenario.fullTitle())
                .with("file", scenario.origin().file())
                .with("line", String.valueOf(scenario.origin().line()))
                .with("time", time(scenario.seconds()));
        Problem problem = scenario.problem();
        if (problem == null) {
            return testCase.add(Html.tag("system-out").text(scenario.keyFinding()));
        }
        if (scenario.status() == Status.SKIPPED) {
            return testCase.add(Html.tag("skipped").with("message", problem.message()));
        }
        return testCase.add(Html.tag(scenario.status() == Status.FAILED ? "failure" : "error")
                .with("type", problem.category().title())
                .with("message", Words.shorten(problem.message(), 500))
                .text(BlockText.explain(scenario)));
    }

    private static String time(double seconds) {
        return String.format(Locale.ROOT, "%.3f", seconds);
    }
}
