package io.sparkassay.scenario.rerun;

import io.sparkassay.cause.InputTable;
import io.sparkassay.cause.Reproducer;
import io.sparkassay.cause.Shrinker;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Side;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Shrinks a difference to a script that needs nothing else. Every step of the way is that script, run on both sides. */
final class Reproductions {
    private static final int MOST_ROWS = 200;

    private Reproductions() {}

    static Optional<Reproducer> smallest(Disagreement difference, BooleanSupplier hasTime) {
        Side reference = difference.reference().side();
        Side candidate = difference.candidate().side();
        try {
            Connection source = reference.connection();
            return difference
                    .query()
                    .map(query -> new Reproducer(
                            candidate.statements().footprint().assignments(),
                            source.withoutAccelerator(() -> InputTable.readBy(query, source.workspace())),
                            query))
                    .flatMap(whole -> Rerun.withoutTables(
                            reference,
                            ours -> Rerun.withoutTables(
                                    candidate, theirs -> shrink(whole, difference, new Pair(ours, theirs), hasTime))));
        } catch (AssayException e) {
            Progress.say("No reproducer could be made: " + e.getMessage());
            return Optional.empty();
        }
    }

    private record Pair(Side reference, Side candidate) {}

    private static Optional<Reproducer> shrink(
            Reproducer whole, Disagreement difference, Pair sides, BooleanSupplier hasTime) {
        Predicate<Reproducer> shows = script -> differs(script, difference, sides, difference.rules());
        Optional<Reproducer> first = Stream.concat(
                        Stream.of(difference.columns())
                                .filter(columns -> !columns.isEmpty())
                                .map(whole::narrowed),
                        Stream.of(whole))
                .filter(shows)
                .findFirst();
        if (first.isEmpty()) {
            return Optional.empty();
        }
        Reproducer small = first.get();
        for (int i = 0; i < small.tables().size(); i++) {
            Reproducer before = small;
            int table = i;
            small = before.with(
                    table,
                    Shrinker.shrink(
                            before.tables().get(table).rows(), rows -> shows.test(before.with(table, rows)), hasTime));
        }
        // The feature that is attached has none of the scenario's rules.
        return Optional.of(small)
                .filter(script -> script.rows() <= MOST_ROWS && differs(script, difference, sides, Rules.DEFAULT));
    }

    /** Whether the script differs in the way that the work did: the same side fails, or neither. */
    private static boolean differs(Reproducer script, Disagreement difference, Pair sides, Rules rules) {
        Attempt reference = run(script, sides.reference());
        Attempt candidate = run(script, sides.candidate());
        return reference.failure().equals(difference.reference().failure())
                && candidate.failure().equals(difference.candidate().failure())
                && !Answer.ROWS.isTheSame(reference, candidate, rules);
    }

    private static Attempt run(Reproducer script, Side side) {
        List<Statement> statements = script.statements();
        statements.subList(0, statements.size() - 1).forEach(side.connection()::execute);
        return Attempt.of(side, side.statements().runAdmitted(statements.get(statements.size() - 1), Optional.empty()));
    }
}
