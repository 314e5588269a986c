package io.sparkassay.compare.rows;

import io.sparkassay.config.CompareSettings;
import java.util.List;

/**
 * The settings, lowered where rows are wide.
 *
 * @param examples the first rows of the results
 */
public record RowBudget(CompareSettings settings, List<List<Object>> examples) {
    /** An explanation looks at about this many differing rows. */
    public static final int EXPLAINED_ROWS = 10_000;

    private static final int PAGE_IN_BUDGETS = 4;
    private static final int PAGE_IN_FETCHES = 30;

    /** How many whole rows of one side the client may hold. */
    public int fetchRows() {
        return (int) Math.min(settings.fetchRows(), FetchedRows.fitting(examples, settings.bytes()));
    }

    /** How many rows of these columns alone a driver may be asked for at once. */
    public long pageRows(List<Integer> columns) {
        List<List<Object>> narrow = examples.stream()
                .map(row -> columns.stream().map(row::get).toList())
                .toList();
        return Math.min(
                (long) PAGE_IN_FETCHES * settings.fetchRows(),
                FetchedRows.fitting(narrow, PAGE_IN_BUDGETS * settings.bytes()));
    }
}
