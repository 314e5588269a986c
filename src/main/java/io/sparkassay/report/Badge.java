package io.sparkassay.report;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A few words in the grid on a scenario's results, placement or speed. */
record Badge(Tone tone, String text, ScenarioResult scenario) {
    static List<Badge> of(ScenarioResult scenario) {
        List<Badge> badges = new ArrayList<>();
        for (Topic topic : List.of(Topic.RESULTS, Topic.BEHAVIOUR, Topic.PLANNED, Topic.EXECUTED)) {
            // A screening's total speaks for its queries.
            boolean screened = scenario.findings(topic)
                    .anyMatch(finding -> Data.of(finding).has("holding"));
            scenario.findings(topic)
                    .filter(finding -> finding.outcome() != Outcome.NOTE && finding.outcome() != Outcome.NOT_VERIFIED)
                    .filter(finding -> !(screened && Data.of(finding).has("query")))
                    .map(finding -> new Badge(Tone.of(finding.outcome()), words(finding), scenario))
                    .filter(badge -> badges.stream().noneMatch(other -> other.text.equals(badge.text)))
                    .forEachOrdered(badges::add);
        }
        Optional<Benchmark> benchmark = Benchmark.of(scenario);
        benchmark.ifPresent(timed -> badges.add(new Badge(timed.tone(), words(timed), scenario)));
        Tone overall = Tone.of(scenario.status());
        boolean told = badges.stream().anyMatch(badge -> badge.tone == overall);
        Problem problem = scenario.problem();
        if (problem == null ? badges.isEmpty() : !told && !isMitigated(problem, benchmark)) {
            badges.add(new Badge(overall, problem == null ? Words.lower(scenario.status()) : words(problem), scenario));
        }
        return badges;
    }

    private static boolean isMitigated(Problem problem, Optional<Benchmark> benchmark) {
        return problem.category() == Category.REGRESSION
                && benchmark.filter(Benchmark::isMitigated).isPresent();
    }

    private static String words(Finding finding) {
        Data data = Data.of(finding);
        if (data.has("holding")) {
            return data.text("holding").orElseThrow() + " of "
                    + data.text("queries").orElse("all")
                    + (finding.topic() == Topic.PLANNED ? " planned without a fallback" : " with the same results");
        }
        boolean holds = finding.outcome() != Outcome.FAILS;
        String device = data.text("device").orElse("the accelerator");
        String allowed = data.list("allowed").isEmpty() ? "" : ", with exceptions";
        return switch (finding.topic()) {
            case PLANNED -> holds ? "planned for " + device + allowed : "planned with CPU work";
            case EXECUTED ->
                holds && data.is("accelerated", true)
                        ? "ran on " + device + allowed
                        : data.is("accelerated", true) ? "ran partly on CPU" : "ran on CPU";
            case BEHAVIOUR -> holds ? "behaves as expected" : "behaviour differs";
            default ->
                !holds
                        ? "wrong results"
                        : data.is("crossCheck", true)
                                ? "CPU answer right"
                                : data.has("referenceChecksum") && !data.has("expectedOf")
                                        ? "same results"
                                        : "results as expected";
        };
    }

    private static String words(Benchmark benchmark) {
        String verdict = benchmark.isMitigated()
                ? "mitigated"
                : benchmark.isTolerated()
                        ? "within its limit"
                        : benchmark.verdict().toLowerCase(Locale.ROOT);
        return benchmark
                        .speedUp()
                        .map(times -> String.format(Locale.ROOT, "%.2f\u00d7 speed, ", times))
                        .orElse("")
                + verdict;
    }

    private static String words(Problem problem) {
        Unavailable.Want lacking = problem.lacking();
        if (lacking == null) {
            return problem.category() == Category.REGRESSION ? "too slow" : Words.lower(problem.category());
        }
        return "not run: no " + (lacking == Unavailable.Want.GPU ? "GPU" : Words.lower(lacking));
    }
}
