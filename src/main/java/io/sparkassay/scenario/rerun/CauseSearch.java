package io.sparkassay.scenario.rerun;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.cause.CauseFindings;
import io.sparkassay.cause.Change;
import io.sparkassay.cause.Reproducer;
import io.sparkassay.cause.Search;
import io.sparkassay.cause.Suspects;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.server.RealKeys;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Side;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Reruns the candidate's work under other settings to find what a difference comes from. One budget serves a scenario. */
public final class CauseSearch {
    private static final Duration PROGRESS_EVERY = Duration.ofSeconds(10);

    private final ScenarioState scenario;

    private final Set<List<Change>> known = new LinkedHashSet<>();
    private final Map<Set<Change>, Integer> occasions = new HashMap<>();
    private Duration budget;
    private Instant deadline = Instant.EPOCH;
    private Instant said = Instant.EPOCH;
    private int reruns;

    private static final class OutOfBudget extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public CauseSearch(ScenarioState scenario) {
        this.scenario = scenario;

        this.budget = Duration.ofSeconds(scenario.settings().causes().budgetSeconds());
    }

    /** Empty where the search is turned off, or the work is of a kind that cannot be repeated under other settings. */
    public Optional<Finding> explain(Disagreement difference, boolean reproduce) {
        if (scenario.settings().causes().budgetSeconds() == 0
                || (difference.candidate().replay().isEmpty()
                        && difference.candidate().relaunch().isEmpty())) {
            return Optional.empty();
        }
        reruns = 0;
        occasions.clear();
        if (difference
                .comparison()
                .filter(compared -> compared.secondRun() == Comparison.SecondRun.DISAGREED)
                .isPresent()) {
            return Optional.of(CauseFindings.unconfirmed(
                    "the work is not deterministic, so no experiment could show one.", reruns));
        }
        if (!Rerun.isSafe(difference.candidate())) {
            return Optional.of(CauseFindings.unconfirmed(
                    "the work cannot be run again apart from its first run, so nothing was tried."
                            + " Work that writes only in ${workspace} can.",
                    reruns));
        }
        said = Instant.now();
        deadline = said.plus(budget);
        try {
            return Optional.of(scenario.limit().extendedBy(budget, () -> experiments(difference, reproduce)));
        } finally {
            budget = hasTime() ? Duration.between(Instant.now(), deadline) : Duration.ZERO;
        }
    }

    private Finding experiments(Disagreement difference, boolean reproduce) {
        int knownBefore = known.size();
        Finding found;
        try {
            found = cause(difference);
        } catch (OutOfBudget e) {
            return CauseFindings.unconfirmed(
                    "the time for the search ran out after " + Words.count(reruns, "rerun")
                            + ". Raise causes.budgetSeconds.",
                    reruns);
        } catch (AssayException | Unavailable e) {
            // The difference stands, whatever became of the search.
            return CauseFindings.unconfirmed("the search broke off. " + e.getMessage(), reruns);
        }
        boolean repeatsAnother = known.size() == knownBefore
                && found.evidence(CauseEvidence.class)
                        .filter(cause -> !cause.restoredBy().isEmpty())
                        .isPresent();
        if (!reproduce || repeatsAnother || !hasTime()) {
            return found;
        }
        return Reproductions.smallest(difference, this::hasTime)
                .map(small -> small.attachedTo(
                        found,
                        difference.reference().side().engine(),
                        difference.candidate().side().engine()))
                .orElse(found);
    }

    private Finding cause(Disagreement difference) {
        Function<List<Change>, String> whole = trials(difference, difference.part());
        Side candidate = difference.candidate().side();
        Engine engine = candidate.engine();
        Suspects suspects = Suspects.of(
                difference.reference().side().session(),
                candidate.session(),
                engine.accelerator(),
                RealKeys.of(scenario.run(), engine).names());
        Function<List<Change>, String> focused =
                suspects.expressions().isEmpty() ? whole : trials(difference, narrowed(difference));
        // The causes of earlier queries cost a few reruns, and are tried even when the budget is spent.
        Search cheap = new Search(focused);
        Optional<List<Change>> again = known.stream().filter(cheap::cures).findFirst();
        Search search = again.isPresent()
                ? cheap
                : new Search(changes -> {
                    if (!hasTime()) {
                        throw new OutOfBudget();
                    }
                    return focused.apply(changes);
                });
        Optional<List<Change>> cure = search.among(again.map(List::of).orElseGet(() -> inOrder(suspects, difference)));
        if (cure.isEmpty() && !search.cures(List.of())) {
            boolean otherStartUp = engine.accelerator().equals(Accelerator.NONE)
                    && !engine.startupSettings()
                            .equals(difference.reference().side().engine().startupSettings());
            return CauseFindings.nothingRestores(suspects, engine.accelerator(), otherStartUp, reruns);
        }
        List<Change> alternatives = cure.stream()
                .flatMap(all -> all.stream()
                        .filter(suspects.expressions()::contains)
                        .limit(1)
                        .flatMap(expression -> search.alternatives(all, expression, suspects.expressions()).stream()))
                .toList();
        return confirm(cure, alternatives, whole);
    }

    /** Where each trial is a process, the likeliest few are worth a trial before the halving of a whole group. */
    private static List<List<Change>> inOrder(Suspects suspects, Disagreement difference) {
        return difference.candidate().relaunch().isEmpty()
                ? suspects.groups()
                : suspects.likeliestFirst(difference.errors());
    }

    /** Once more without the change and once more with it, so that luck is not taken for a cure. */
    private Finding confirm(
            Optional<List<Change>> cure, List<Change> alternatives, Function<List<Change>, String> trial) {
        if (cure.isEmpty()
                || trial.apply(List.of()).equals(Search.MATCH)
                || !trial.apply(cure.get()).equals(Search.MATCH)) {
            return CauseFindings.unconfirmed(
                    "the candidate does not give the same outcome each time that it runs the work.", reruns);
        }
        known.add(cure.get());
        return CauseFindings.confirmed(cure.get(), alternatives, reruns);
    }

    /** Turning off any expression takes its whole operator along, so those of the columns that match are left out. */
    private Answer narrowed(Disagreement difference) {
        List<String> names = difference
                .candidate()
                .record()
                .result()
                .map(Result::columnNames)
                .orElse(List.of());
        if (difference.columns().isEmpty()
                || !difference.part().equals(Answer.ROWS)
                || difference.rules().ordered()
                || names.stream().distinct().count() < names.size()) {
            return difference.part();
        }
        Answer fewer = attempt -> attempt.record()
                .result()
                .map(all -> Result.of(
                        attempt.side().session(),
                        Reproducer.narrow(all.sql(), difference.columns()),
                        scenario.settings().compare()));
        return trials(difference, fewer).apply(List.of()).equals(Search.MATCH) ? difference.part() : fewer;
    }

    private Function<List<Change>, String> trials(Disagreement difference, Answer part) {
        Optional<Result> expected = part.of(difference.reference());
        return changes -> {
            int occasion = occasions.merge(Set.copyOf(changes), 1, Integer::sum);
            if (changes.isEmpty()
                    && occasion == 1
                    && difference.candidate().relaunch().isPresent()) {
                // The run that showed the difference saves a process.
                return part.outcome(difference.reference(), expected, difference.candidate(), difference.rules());
            }
            reruns++;
            if (Instant.now().isAfter(said.plus(PROGRESS_EVERY))) {
                Progress.say("Looking for the cause of a difference: rerun " + reruns);
                said = Instant.now();
            }
            try {
                return Rerun.fromItsStart(
                                difference.candidate(),
                                Change.settings(changes),
                                occasion,
                                trial -> part.outcome(difference.reference(), expected, trial, difference.rules()))
                        .orElseThrow();
            } catch (QueryError refused) {
                return "refused: " + refused.errorClass();
            }
        };
    }

    private boolean hasTime() {
        return Instant.now().isBefore(deadline);
    }
}
