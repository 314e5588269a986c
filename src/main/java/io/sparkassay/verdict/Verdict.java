package io.sparkassay.verdict;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The recommendation, and the one sentence that gives its grounds. */
public record Verdict(Recommendation recommendation, String grounds) {
    private static final int MOST_MITIGATED = 2;

    /** More than this is no headline. The report lists all of them beneath it. */
    private static final int MOST_CLAUSES = 3;

    /** What a team should do. */
    public enum Recommendation {
        PROCEED,
        PROCEED_WITH_CAUTION,
        INVESTIGATE
    }

    public static Verdict of(RunResult run) {
        List<String> faults = faults(run);
        List<String> doubts = doubts(run);
        List<String> shown = new ArrayList<>(Claims.shown(run));
        long passed = run.count(Status.PASSED);
        if (passed > 0 && (shown.isEmpty() || doubts.isEmpty())) {
            shown.add(0, passed(run));
        }
        long mitigated =
                Benchmark.in(run).stream().filter(Benchmark::isMitigated).count();
        if (faults.isEmpty() && shown.isEmpty() && mitigated == 0) {
            faults.add("nothing was verified");
        }
        if (mitigated > 0) {
            String clause = Words.count(mitigated, "regression needs", "regressions need") + " a tuning setting";
            (mitigated > MOST_MITIGATED ? faults : doubts).add(0, clause);
        }
        if (passed > 0 && shown.size() > 1 && shown.size() + doubts.size() > MOST_CLAUSES) {
            shown = List.of(passed(run));
        }
        if (!faults.isEmpty()) {
            faults.addAll(doubts.subList(0, Math.max(0, Math.min(doubts.size(), MOST_CLAUSES - faults.size()))));
            return new Verdict(Recommendation.INVESTIGATE, Words.list(faults) + ".");
        }
        if (doubts.isEmpty()) {
            return new Verdict(Recommendation.PROCEED, Words.list(shown) + ".");
        }
        String opening = shown.isEmpty() ? "" : Words.list(shown) + ", but ";
        return new Verdict(
                Recommendation.PROCEED_WITH_CAUTION,
                opening
                        + Words.list(
                                doubts.size() < MOST_CLAUSES
                                        ? doubts
                                        : List.of(
                                                doubts.get(0),
                                                Words.count(doubts.size() - 1, "other limit") + " apply"))
                        + ".");
    }

    public String label() {
        return recommendation.name().replace('_', ' ');
    }

    public String headline() {
        return label() + ": " + grounds;
    }

    public Tone tone() {
        return switch (recommendation) {
            case PROCEED -> Tone.GOOD;
            case PROCEED_WITH_CAUTION -> Tone.OPEN;
            case INVESTIGATE -> Tone.BAD;
        };
    }

    private static String passed(RunResult run) {
        long passed = run.count(Status.PASSED);
        return (passed > 1 && passed == run.scenarios().size() ? "all " : "") + Words.count(passed, "scenario")
                + " passed";
    }

    private static List<String> faults(RunResult run) {
        Map<Category, Long> counts = new EnumMap<>(Category.class);
        run.scenarios()
                .forEach(scenario -> faults(scenario).forEach(category -> counts.merge(category, 1L, Long::sum)));
        List<String> clauses = new ArrayList<>();
        counts.forEach((category, scenarios) -> clauses.add(category.clause(scenarios)));
        long regressions = Benchmark.in(run).stream()
                .filter(benchmark -> benchmark.tone() == Tone.BAD)
                .count();
        if (regressions > 0) {
            clauses.add(Words.count(regressions, "regression is", "regressions are") + " not mitigated");
        }
        return clauses;
    }

    /** A scenario's faults, regressions aside. A failed claim counts even where an error ended the scenario. */
    private static Set<Category> faults(ScenarioResult scenario) {
        Set<Category> faults = EnumSet.noneOf(Category.class);
        Problem problem = scenario.problem();
        if (scenario.status().isRed()) {
            faults.add(problem == null ? Category.ERROR : problem.category());
        }
        scenario.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.FAILS)
                .forEach(finding -> faults.add(Category.of(finding)));
        if (Benchmark.of(scenario).stream().anyMatch(Benchmark::isRegression)) {
            faults.remove(Category.REGRESSION);
        }
        return faults;
    }

    private static List<String> doubts(RunResult run) {
        List<String> clauses = new ArrayList<>();
        if (Claims.missedGpu(run)) {
            clauses.add("nothing ran on a GPU");
        }
        for (Doubt.Kind kind : Doubt.Kind.values()) {
            long scenarios =
                    run.count(scenario -> scenario.evidence(Doubt.class).anyMatch(doubt -> doubt.doubt() == kind));
            if (scenarios > 0) {
                clauses.add(clause(kind) + " in " + Words.count(scenarios, "scenario"));
            }
        }
        long inconclusive =
                Benchmark.in(run).stream().filter(Benchmark::isInconclusive).count();
        if (inconclusive > 0) {
            clauses.add(Words.count(inconclusive, "timing is", "timings are") + " inconclusive");
        }
        long skipped = run.count(scenario -> scenario.status() == Status.SKIPPED && !isInconclusive(scenario));
        if (skipped > 0) {
            clauses.add(skipped + " of " + Words.count(run.scenarios().size(), "scenario")
                    + (skipped == 1 ? " was" : " were") + " skipped");
        }
        long partial = run.count(scenario -> scenario.status() == Status.PASSED
                && !isInconclusive(scenario)
                && scenario.findings().stream().anyMatch(finding -> finding.outcome() == Outcome.NOT_VERIFIED));
        if (partial > 0) {
            clauses.add("something is unverified in " + Words.count(partial, "scenario"));
        }
        if (run.interrupted()) {
            clauses.add("the run was interrupted");
        }
        return clauses;
    }

    private static boolean isInconclusive(ScenarioResult scenario) {
        return Benchmark.of(scenario).stream().anyMatch(Benchmark::isInconclusive);
    }

    private static String clause(Doubt.Kind kind) {
        return switch (kind) {
            case EMPTY_RESULTS -> "empty results were compared";
            case UNEXERCISED -> "no row reached some of the work";
            case SAME_ENGINE -> "an engine was compared with itself";
            case PARTIAL_LOG -> "an event log is not whole";
            case PARTLY_RUN -> "a part of the work was not run";
            case OTHER_TEXT -> "the text that a job printed or wrote differs";
            case PARTIAL_TEXT -> "a job printed too much to compare";
            case UNLIKE_WORK -> "the logs do not hold the same work";
            case STORED_DIFFERENTLY -> "outputs are stored differently";
            case NO_ROWS -> "the results were not verified";
            case IDLE_ACCELERATOR -> "the accelerator was not seen to take part";
        };
    }
}
