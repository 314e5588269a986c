package io.sparkassay.compare.explain;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.UnmatchedRows;
import io.sparkassay.config.CompareSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What looking at rows has shown.
 *
 * @param decided false if the rows were too alike to tell whether they match
 * @param reproduced false if a second look at a large result saw other rows than the first
 */
public record RowJudgement(@Nullable Difference difference, boolean decided, boolean reproduced) {
    public static final RowJudgement UNDECIDED = new RowJudgement(null, false, true);

    public static RowJudgement match(boolean reproduced) {
        return new RowJudgement(null, true, reproduced);
    }

    public static RowJudgement mismatch(Difference difference) {
        return new RowJudgement(difference, true, true);
    }

    /** Judges the rows that are left of whole groups, when all other groups are known to match. */
    public static RowJudgement of(List<Column> columns, UnmatchedRows unmatched, CompareSettings settings) {
        return unmatched.isEmpty() ? match(true) : mismatch(Difference.of(columns, unmatched, settings.sampleRows()));
    }

    public boolean matches() {
        return decided && difference == null;
    }
}
