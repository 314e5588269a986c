package io.sparkassay.compare;

import io.sparkassay.config.CompareSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What looking at rows has shown.
 *
 * @param decided false if the rows were too alike to tell whether they match
 * @param reproduced false if a second look at a large result saw other rows than the first
 */
record RowJudgement(@Nullable Difference difference, boolean decided, boolean reproduced) {
    static final RowJudgement UNDECIDED = new RowJudgement(null, false, true);

    static RowJudgement match(boolean reproduced) {
        return new RowJudgement(null, true, reproduced);
    }

    static RowJudgement mismatch(Difference difference) {
        return new RowJudgement(difference, true, true);
    }

    /** @param unmatched what is left of whole groups, when all other groups are known to match */
    static RowJudgement of(List<Column> columns, UnmatchedRows unmatched, CompareSettings settings) {
        return unmatched.isEmpty() ? match(true) : mismatch(Difference.of(columns, unmatched, settings.sampleRows()));
    }

    boolean matches() {
        return decided && difference == null;
    }
}
