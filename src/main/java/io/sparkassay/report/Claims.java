package io.sparkassay.report;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;

/** What a run has shown, each claim worded by how it is known. */
final class Claims {
    private Claims() {}

    /** Only an execution's final plan shows this. A planner's word, or a passing scenario, does not. */
    static boolean ranOnGpu(RunResult run) {
        return run.count(Claims::ranOnGpu) > 0;
    }

    static boolean ranOnGpu(ScenarioResult scenario) {
        return scenario.findings(Topic.EXECUTED)
                .map(Data::of)
                .anyMatch(data -> data.is("device", "GPU") && data.is("accelerated", true));
    }

    /** Whether the run asked about a GPU and never used one. */
    static boolean missedGpu(RunResult run) {
        return !ranOnGpu(run) && run.count(Claims::concernsGpu) > 0;
    }

    /** Clauses such as "the results match in 8 scenarios". */
    static List<String> shown(RunResult run) {
        List<String> clauses = new ArrayList<>();
        add(clauses, held(run, Topic.PLANNED, "GPU"), "RAPIDS made ", "plan", "plans", " for the GPU");
        add(clauses, held(run, Topic.EXECUTED, "GPU"), "", "execution was", "executions were", " on the GPU");
        add(clauses, held(run, Topic.EXECUTED, "Comet"), "", "execution was", "executions were", " on Comet");
        long right = run.count(scenario -> scenario.has(Topic.RESULTS, Outcome.HOLDS));
        add(
                clauses,
                right,
                missedGpu(run) ? "the CPU's results check out in " : "the results check out in ",
                "scenario",
                "scenarios",
                "");
        long steady = Benchmark.in(run).stream()
                .filter(benchmark -> benchmark.tone() == Tone.GOOD && !benchmark.isTolerated())
                .count();
        add(clauses, steady, "", "timing shows", "timings show", " no regression");
        long tolerated =
                Benchmark.in(run).stream().filter(Benchmark::isTolerated).count();
        add(clauses, tolerated, "", "timing is", "timings are", " within a wider limit than the usual one");
        return clauses;
    }

    private static void add(List<String> clauses, long number, String before, String one, String many, String after) {
        if (number > 0) {
            clauses.add(before + Words.count(number, one, many) + after);
        }
    }

    private static long held(RunResult run, Topic topic, String device) {
        return run.findings(topic)
                .filter(finding -> finding.outcome() == Outcome.HOLDS)
                .map(Data::of)
                .filter(data -> data.is("device", device) && (topic == Topic.PLANNED || data.is("accelerated", true)))
                .count();
    }

    private static boolean concernsGpu(ScenarioResult scenario) {
        Problem problem = scenario.problem();
        return (problem != null && problem.lacking() == Unavailable.Want.GPU)
                || scenario.candidate()
                        .filter(label -> label.contains("RAPIDS"))
                        .isPresent()
                || scenario.findings().stream()
                        .map(Data::of)
                        .anyMatch(data -> data.is("device", "GPU") || data.is("accelerator", "RAPIDS"));
    }
}
