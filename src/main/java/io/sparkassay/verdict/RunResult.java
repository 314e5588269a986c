package io.sparkassay.verdict;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a run found: the contents of results.json, from which every other output is made.
 *
 * @param interrupted whether the run was stopped before its last scenario
 * @param notes limits of the run as a whole, which the report shows under the recommendation
 * @param shard such as "2/4", if this is only a share of a run
 * @param sinceLastRun a sentence on what has changed since the last run in the same folder
 */
public record RunResult(
        Instant startedAt,
        Instant finishedAt,
        boolean interrupted,
        Map<String, String> environment,
        List<String> notes,
        List<ScenarioResult> scenarios,
        @Nullable String shard,
        @Nullable String sinceLastRun) {
    /** A whole run, with nothing to say of an earlier one. */
    public RunResult(
            Instant startedAt,
            Instant finishedAt,
            boolean interrupted,
            Map<String, String> environment,
            List<String> notes,
            List<ScenarioResult> scenarios) {
        this(startedAt, finishedAt, interrupted, environment, notes, scenarios, null, null);
    }

    public RunResult telling(String changes) {
        return new RunResult(startedAt, finishedAt, interrupted, environment, notes, scenarios, shard, changes);
    }

    public long count(Status status) {
        return count(scenario -> scenario.status() == status);
    }

    public long count(Predicate<ScenarioResult> wanted) {
        return scenarios.stream().filter(wanted).count();
    }

    /** What the report counts: each scenario, or in its place each of the queries and outputs that it judged. */
    public List<ScenarioResult> testCases() {
        return scenarios.stream().map(Parts::of).flatMap(Parts::testCases).toList();
    }

    /** Each query and output, and what else there is to each scenario. No finding about one is told by another. */
    List<ScenarioResult> subjects() {
        return scenarios.stream()
                .map(Parts::of)
                .flatMap(parts -> Stream.concat(Stream.of(parts.rest()), parts.each().stream()))
                .toList();
    }

    public Stream<Finding> findings(Topic topic) {
        return scenarios.stream().flatMap(scenario -> scenario.findings(topic));
    }
}
