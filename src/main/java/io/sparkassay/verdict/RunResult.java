package io.sparkassay.verdict;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Everything that a run found: the contents of results.json, from which every other output is made.
 *
 * @param interrupted whether the run was stopped before its last scenario
 * @param notes limits of the run as a whole, which the report shows under the recommendation
 */
public record RunResult(
        Instant startedAt,
        Instant finishedAt,
        boolean interrupted,
        Map<String, String> environment,
        List<String> notes,
        List<ScenarioResult> scenarios) {
    public long count(Status status) {
        return count(scenario -> scenario.status() == status);
    }

    public long count(Predicate<ScenarioResult> wanted) {
        return scenarios.stream().filter(wanted).count();
    }

    /** The scenarios, each followed by its queries and outputs. */
    public List<ScenarioResult> testCases() {
        return scenarios.stream().flatMap(ScenarioResult::withParts).toList();
    }

    public Stream<Finding> findings(Topic topic) {
        return scenarios.stream().flatMap(scenario -> scenario.findings(topic));
    }
}
