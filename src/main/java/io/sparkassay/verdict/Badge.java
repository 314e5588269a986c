package io.sparkassay.verdict;

import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Shortage;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.timing.TimingEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A few words in the grid on a scenario's results, placement or speed. */
public record Badge(Tone tone, String text, ScenarioResult scenario) {
    public static List<Badge> of(ScenarioResult scenario) {
        List<Badge> badges = new ArrayList<>();
        for (Topic topic : List.of(Topic.RESULTS, Topic.BEHAVIOUR, Topic.PLANNED, Topic.EXECUTED, Topic.DIFFERENCE)) {
            // A screening's total speaks for its queries.
            boolean screened =
                    scenario.evidence(Screening.Total.class).findAny().isPresent();
            scenario.findings(topic)
                    .filter(finding -> finding.upheld() || finding.outcome() == Outcome.FAILS)
                    .filter(finding -> !(screened && finding.has(Screening.Query.class)))
                    .map(finding -> new Badge(Tone.of(finding.outcome()), words(finding), scenario))
                    .filter(badge -> badges.stream().noneMatch(other -> other.text.equals(badge.text)))
                    .forEachOrdered(badges::add);
        }
        List<Benchmark> benchmarks = Benchmark.of(scenario);
        benchmarks.forEach(timed -> badges.add(new Badge(timed.tone(), words(timed), scenario)));
        if (scenario.evidence(Accepted.Among.class).findAny().isPresent()) {
            badges.add(new Badge(Tone.OPEN, "accepted differences", scenario));
        }
        if (scenario.findings(Topic.QUERY).anyMatch(finding -> finding.has(Carried.class))) {
            badges.add(new Badge(Tone.PLAIN, "carried over", scenario));
        }
        Tone overall = Tone.of(scenario.status());
        Problem problem = scenario.problem();
        if (problem == null) {
            return badges.isEmpty() ? List.of(new Badge(overall, "passed", scenario)) : List.copyOf(badges);
        }
        boolean told = scenario.status().isRed()
                ? badges.stream().anyMatch(badge -> badge.tone == overall)
                        || (problem.category() == Category.REGRESSION
                                && benchmarks.stream().anyMatch(Benchmark::isMitigated))
                : benchmarks.stream().anyMatch(Benchmark::isInconclusive);
        if (!told) {
            badges.add(new Badge(overall, words(problem), scenario));
        }
        return List.copyOf(badges);
    }

    private static String words(Finding finding) {
        if (finding.topic() == Topic.DIFFERENCE) {
            return finding.upheld() ? "no known difference" : "may differ on the GPU";
        }
        if (finding.has(Accepted.class)) {
            return "accepted difference";
        }
        boolean planned = finding.topic() == Topic.PLANNED;
        return finding.evidence(Doubt.class)
                .map(Badge::words)
                .or(() -> finding.evidence(Screening.Total.class)
                        .map(total -> total.holding()
                                - finding.evidence(Accepted.Among.class)
                                        .map(Accepted.Among::acceptedQueries)
                                        .orElse(0L) + " of " + total.queries()
                                + (planned ? " planned without a fallback" : " with the same results")))
                .or(() -> finding.evidence(PlacementEvidence.class)
                        .map(placement -> words(placement, planned, finding.upheld())))
                .orElseGet(() -> ofAnswers(finding));
    }

    private static String words(Doubt doubt) {
        return switch (doubt.doubt()) {
            case EMPTY_RESULTS -> "no rows to compare";
            case UNEXERCISED -> "work not reached";
            case SAME_ENGINE -> "same engine on both sides";
            case PARTIAL_LOG -> "log not whole";
            case PARTLY_RUN -> "not all of it was run";
            case OTHER_TEXT -> "text differs";
            case PARTIAL_TEXT -> "text not compared whole";
            case UNLIKE_WORK -> "not the same work";
            case STORED_DIFFERENTLY -> "stored differently";
            case DIFFERS_WITHOUT_ROWS -> "differs on empty tables";
            case NO_ROWS -> "results not verified";
            case IDLE_ACCELERATOR -> "accelerator not seen to take part";
        };
    }

    private static String words(PlacementEvidence placement, boolean planned, boolean holds) {
        String allowed = placement.allowed().isEmpty() ? "" : ", with exceptions";
        if (planned) {
            return holds ? "planned for " + placement.device() + allowed : "planned with CPU work";
        }
        if (!placement.accelerated()) {
            return "ran on CPU";
        }
        if (!holds) {
            return "ran partly on CPU";
        }
        return placement.partly() ? "ran partly on " + placement.device() : "ran on " + placement.device() + allowed;
    }

    private static String ofAnswers(Finding finding) {
        if (finding.has(Shortage.class)) {
            return "out of resources";
        }
        if (finding.topic() == Topic.BEHAVIOUR) {
            return finding.upheld() ? "behaves as expected" : "behaviour differs";
        }
        if (!finding.upheld()) {
            return "wrong results";
        }
        if (finding.has(CrossCheck.class)) {
            return "CPU answer right";
        }
        return finding.evidence(ResultEvidence.class)
                        .filter(ResultEvidence::ofBothSides)
                        .isPresent()
                ? "same results"
                : "results as expected";
    }

    private static String words(Benchmark benchmark) {
        TimingEvidence timing = benchmark.timing();
        String verdict = benchmark.isMitigated()
                ? "mitigated"
                : timing.isTolerated() ? "within its limit" : Words.lower(timing.verdict());
        return timing.speedUp()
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
