package io.sparkassay.compare;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.rows.Rules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether two results match, and if not, how they differ.
 *
 * @param inSpark whether they were too large to collect
 * @param approximate whether they hold floats, so that unequal checksums prove nothing
 * @param onlyOrder whether the rows would match in any order
 * @param unsteady whether a large result changed between the executions that comparing it took
 * @param unsteadyColumns those in which a second run of a job disagreed with the first
 */
public record Comparison(
        Rules rules,
        Summary reference,
        Summary candidate,
        boolean inSpark,
        boolean approximate,
        List<String> schemaChanges,
        @Nullable Difference difference,
        boolean onlyOrder,
        boolean unsteady,
        SecondRun secondRun,
        List<String> unsteadyColumns) {

    /** One side's result. A scenario's own table has no checksum. */
    public record Summary(long rows, @Nullable String checksum) {
        static Summary of(Result result) {
            return new Summary(result.rows(), result.checksum());
        }
    }

    /** What the reference did when a mismatch made it run again. */
    public enum SecondRun {
        NONE,
        AGREED,
        DISAGREED
    }

    public boolean matches() {
        return schemaChanges.isEmpty() && difference == null;
    }

    /** This comparison, together with whether the reference agreed with a second run of itself. */
    public Comparison after(Comparison withItself) {
        return after(withItself.matches() ? SecondRun.AGREED : SecondRun.DISAGREED, withItself.differingColumns());
    }

    public List<String> differingColumns() {
        return difference == null ? List.of() : List.copyOf(difference.columns().keySet());
    }

    /** Whether the results are known to match in all but {@link #differingColumns}, in every row. */
    public boolean differsOnlyInItsColumns() {
        return difference != null
                && !onlyOrder
                && !unsteady
                && (difference.restMatches() || (!rules.ordered() && difference.pairsEveryRow()));
    }

    Comparison with(Difference better) {
        return with(better, secondRun, unsteadyColumns);
    }

    Comparison after(SecondRun second, List<String> columns) {
        return with(difference, second, columns);
    }

    private Comparison with(@Nullable Difference found, SecondRun second, List<String> columns) {
        return new Comparison(
                rules,
                reference,
                candidate,
                inSpark,
                approximate,
                schemaChanges,
                found,
                onlyOrder,
                unsteady,
                second,
                columns);
    }
}
