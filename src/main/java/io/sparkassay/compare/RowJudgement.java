package io.sparkassay.compare;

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

    boolean matches() {
        return decided && difference == null;
    }
}
