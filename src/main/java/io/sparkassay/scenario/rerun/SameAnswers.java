package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.scenario.check.Comparisons;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the sides' timed work agrees on, in its results and its outputs. Speed that is bought with other answers is no cure. */
public record SameAnswers(Sides sides, SqlWork work, Comparisons comparisons, Judge judge, CompareSettings limits) {
    /** Tells whether a later timing of the same work still agrees wherever this one does. */
    Predicate<TimedPair> keptFrom(TimedPair untuned) {
        List<Predicate<TimedPair>> agreed = Stream.of(
                        agreed(
                                untuned,
                                comparisons.askedOfResults(),
                                (timed, rules) -> timed.resultsMatch(rules, limits)),
                        agreed(untuned, comparisons.askedOfOutputs(), this::outputsMatch))
                .flatMap(Optional::stream)
                .toList();
        return tuned -> agreed.stream().allMatch(match -> match.test(tuned));
    }

    /** What no step has compared yet counts only if it matches untuned, since the work may not be deterministic. */
    private Optional<Predicate<TimedPair>> agreed(
            TimedPair untuned, Optional<Rules> asked, BiPredicate<TimedPair, Rules> match) {
        Predicate<TimedPair> check = timed -> match.test(timed, asked.orElse(comparisons.rules()));
        try {
            return asked.isPresent() || check.test(untuned) ? Optional.of(check) : Optional.empty();
        } catch (AssayException incomparable) {
            if (incomparable.kind() == AssayException.Kind.TIME_OUT) {
                throw incomparable;
            }
            return Optional.empty();
        }
    }

    private boolean outputsMatch(TimedPair timed, Rules rules) {
        return sides.both().stream()
                        .allMatch(side -> work.records().asDone(side).written().isEmpty())
                || judge.sameOutputs(again(sides.reference(), timed), again(sides.candidate(), timed), rules);
    }

    private Attempt again(Side side, TimedPair timed) {
        return work.offTheRecord(side, timed.recipe(side.role()));
    }
}
