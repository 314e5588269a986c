package io.sparkassay.verdict;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.runtime.EngineEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a run has shown, each claim worded by how it is known. */
public final class Claims {
    private Claims() {}

    /** Only an execution's final plan shows this. A planner's word, or a passing scenario, does not. */
    public static boolean ranOnGpu(RunResult run) {
        return placements(run.findings(Topic.EXECUTED))
                .anyMatch(placement -> placement.concernsGpu() && placement.accelerated());
    }

    /** Whether the run asked about a GPU and never used one. */
    static boolean missedGpu(RunResult run) {
        return !ranOnGpu(run) && run.count(Claims::concernsGpu) > 0;
    }

    /** Clauses such as "the results match in 8 scenarios". */
    static List<String> shown(RunResult run) {
        List<String> clauses = new ArrayList<>();
        for (Accelerator accelerator : Accelerator.all()) {
            String device = accelerator.devicePhrase();
            if (accelerator.needsGpu()) {
                add(
                        clauses,
                        held(run, Topic.PLANNED, accelerator).count(),
                        accelerator + " made ",
                        "plan",
                        "plans",
                        " for " + device);
            }
            long partly = held(run, Topic.EXECUTED, accelerator)
                    .filter(PlacementEvidence::partly)
                    .count();
            add(
                    clauses,
                    held(run, Topic.EXECUTED, accelerator).count() - partly,
                    "",
                    "execution was",
                    "executions were",
                    " on " + device);
            add(clauses, partly, "", "execution was", "executions were", " partly on " + device);
        }
        results(run).ifPresent(clauses::add);
        List<Benchmark> good = Benchmark.in(run).stream()
                .filter(benchmark -> benchmark.tone() == Tone.GOOD)
                .toList();
        long tolerated = good.stream()
                .filter(benchmark -> benchmark.timing().isTolerated())
                .count();
        add(clauses, good.size() - tolerated, "", "timing shows", "timings show", " no regression");
        add(clauses, tolerated, "", "timing is", "timings are", " within a wider limit than the usual one");
        return clauses;
    }

    /** Where results match. Of a folder with a difference, that is still the other queries. */
    static Optional<String> results(RunResult run) {
        Counts right = new Counts(
                run.scenarios().stream().flatMap(Claims::withRightResults).toList());
        boolean alone = run.scenarios().size() == 1 && right.noun().equals(Counts.SCENARIOS);
        return Optional.of((missedGpu(run) ? "the CPU's results check out" : "the results match")
                        + (alone ? "" : " in " + right.total()))
                .filter(unused -> !right.counted().isEmpty());
    }

    private static Stream<ScenarioResult> withRightResults(ScenarioResult scenario) {
        List<ScenarioResult> parts = Parts.of(scenario).each().stream()
                .filter(Claims::hasRightResults)
                .filter(part -> part.findings(Topic.RESULTS).anyMatch(finding -> finding.outcome() == Outcome.HOLDS))
                .toList();
        return parts.isEmpty() ? Stream.of(scenario).filter(Claims::hasRightResults) : parts.stream();
    }

    /** How much of a screened workload is ready, which is what a machine without a GPU can say. */
    static Optional<String> readiness(RunResult run) {
        return run.findings(Topic.PLANNED)
                .flatMap(finding -> finding.evidence(Screening.Total.class).stream())
                .reduce((some, more) ->
                        new Screening.Total(some.queries() + more.queries(), some.holding() + more.holding()))
                .map(total -> total.holding() + " of "
                        + Words.count(total.queries(), "screened query is", "screened queries are")
                        + " ready, with nothing left to Spark's own engine");
    }

    static boolean hasRightResults(ScenarioResult scenario) {
        return scenario.findings(Topic.RESULTS).anyMatch(finding -> finding.upheld() && !finding.has(Doubt.class))
                && Stream.concat(scenario.findings(Topic.RESULTS), scenario.findings(Topic.BEHAVIOUR))
                        .noneMatch(finding -> finding.outcome() == Outcome.FAILS || finding.has(Accepted.class));
    }

    private static void add(List<String> clauses, long number, String before, String one, String many, String after) {
        if (number > 0) {
            clauses.add(before + Words.count(number, one, many) + after);
        }
    }

    private static Stream<PlacementEvidence> held(RunResult run, Topic topic, Accelerator accelerator) {
        return placements(run.findings(topic).filter(finding -> finding.outcome() == Outcome.HOLDS))
                .filter(placement -> placement.isOn(accelerator));
    }

    private static Stream<PlacementEvidence> placements(Stream<Finding> findings) {
        return findings.flatMap(finding -> finding.evidence(PlacementEvidence.class).stream());
    }

    private static boolean concernsGpu(ScenarioResult scenario) {
        Problem problem = scenario.problem();
        return (problem != null && problem.lacking() == Unavailable.Want.GPU)
                || scenario.evidence(EngineEvidence.class).anyMatch(EngineEvidence::needsGpu)
                || scenario.evidence(PlacementEvidence.class).anyMatch(PlacementEvidence::concernsGpu);
    }
}
