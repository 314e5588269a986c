package io.sparkassay.verdict;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;

/** What keeps a run from PROCEED though nothing is wrong, as clauses that can follow "but". */
final class Limits {
    private Limits() {}

    static List<String> of(RunResult run) {
        List<String> clauses = new ArrayList<>();
        if (run.shard() != null) {
            clauses.add("this is only shard " + run.shard());
        }
        SignOff.clause(run).ifPresent(clauses::add);
        if (Claims.missedGpu(run)) {
            clauses.add("nothing ran on a GPU");
        }
        List<ScenarioResult> subjects = run.subjects();
        for (Doubt.Kind kind : Doubt.Kind.values()) {
            List<ScenarioResult> doubted = subjects.stream()
                    .filter(subject -> subject.evidence(Doubt.class).anyMatch(doubt -> doubt.doubt() == kind))
                    .toList();
            if (!doubted.isEmpty()) {
                clauses.add(clause(kind) + where(doubted, run));
            }
        }
        long inconclusive =
                Benchmark.in(run).stream().filter(Benchmark::isInconclusive).count();
        if (inconclusive > 0) {
            clauses.add(Words.count(inconclusive, "timing is", "timings are") + " inconclusive");
        }
        List<ScenarioResult> skipped = run.scenarios().stream()
                .filter(scenario -> scenario.status() == Status.SKIPPED && !isInconclusive(scenario))
                .flatMap(scenario -> Parts.of(scenario).testCases())
                .filter(each -> each.status() == Status.SKIPPED)
                .toList();
        if (!skipped.isEmpty()) {
            clauses.add(new Counts(run.testCases()).amount(skipped.size()) + (skipped.size() == 1 ? " was" : " were")
                    + " skipped");
        }
        List<ScenarioResult> partial = run.scenarios().stream()
                .filter(scenario -> scenario.status() == Status.PASSED && !isInconclusive(scenario))
                .filter(scenario ->
                        scenario.findings().stream().anyMatch(finding -> finding.outcome() == Outcome.NOT_VERIFIED))
                .toList();
        if (!partial.isEmpty()) {
            clauses.add("a check could not be made" + where(partial, run));
        }
        if (run.interrupted()) {
            clauses.add("the run was interrupted");
        }
        return clauses;
    }

    /** Nothing where there is only one scenario for it to be. */
    private static String where(List<ScenarioResult> subjects, RunResult run) {
        Counts counts = new Counts(subjects);
        return run.scenarios().size() == 1 && counts.noun().equals(Counts.SCENARIOS) ? "" : " in " + counts.total();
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
            case DIFFERS_WITHOUT_ROWS -> "the sides differ on empty tables";
            case NO_ROWS -> "the results were not verified";
            case IDLE_ACCELERATOR -> "the accelerator was not seen to take part";
        };
    }
}
