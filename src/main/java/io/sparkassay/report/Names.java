package io.sparkassay.report;

import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.util.Map;
import java.util.stream.Collectors;

/** What lists call a scenario or a query. A query goes by its name alone unless another has it too. */
record Names(Map<String, Long> uses) {
    static Names in(RunResult run) {
        return new Names(run.scenarios().stream()
                .flatMap(ScenarioResult::withParts)
                .collect(Collectors.groupingBy(ScenarioResult::name, Collectors.counting())));
    }

    String of(ScenarioResult subject) {
        return !subject.wholeScenario() && uses.getOrDefault(subject.name(), 1L) == 1
                ? subject.name()
                : subject.fullTitle();
    }
}
