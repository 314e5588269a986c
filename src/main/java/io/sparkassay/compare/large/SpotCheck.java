package io.sparkassay.compare.large;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.explain.Lookalikes;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for a widespread difference in a slice of the rows. The slice is cut by a hash of exact values, so a row and
 * any match of it fall on the same side of the cut, and a row that is unmatched here is unmatched in the whole result.
 */
final class SpotCheck {
    private static final long SHARES = 1L << 40;

    private final BothSides<ResultQuery> sources;
    private final RowBudget limits;
    private final List<Column> columns;

    SpotCheck(BothSides<ResultQuery> sources, RowBudget limits) {
        this.sources = sources;
        this.limits = limits;
        this.columns = sources.reference().columns();
    }

    /** The difference in one slice of the rows. Empty if the slice matches, or if no slice is small enough to hold. */
    Optional<Difference> find(BothSides<RowTotal> totals) {
        if (columns.stream().allMatch(Column::approximate)) {
            return Optional.empty();
        }
        long rows = Math.max(totals.reference().rows(), totals.candidate().rows());
        List<Integer> identity = totals.reference().rulesOut(totals.candidate()) ? identity() : List.of();
        Optional<BothSides<FetchedRows>> slices =
                identity.isEmpty() ? Optional.empty() : slice(RowHash.exact(columns, identity), rows);
        return slices.or(() -> slice(RowHash.GROUP, rows)).flatMap(this::judge);
    }

    /** Columns that a changed row has probably kept, so that the slice holds it both before and after. */
    private List<Integer> identity() {
        List<Integer> keys = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).key())
                .boxed()
                .toList();
        if (!keys.isEmpty()) {
            return keys;
        }
        List<Integer> exact = Lookalikes.mostDistinctFirst(columns, limits.examples()).stream()
                .filter(i -> !columns.get(i).approximate())
                .toList();
        String[] sums = exact.stream()
                .map(i -> "sum(" + RowHash.exact(columns, List.of(i)) + " & " + RowTotal.PIECE_MASK + "L)")
                .toArray(String[]::new);
        BothSides<List<Object>> digests = sources.atOnce(
                source -> source.readAll(source.rows().selectExpr(sums)).get(0));
        int unchanged = IntStream.range(0, exact.size())
                .filter(i ->
                        digests.map(digest -> String.valueOf(digest.get(i))).same())
                .findFirst()
                .orElse(0);
        return List.of(exact.get(unchanged));
    }

    private Optional<BothSides<FetchedRows>> slice(String hash, long rows) {
        int most = limits.fetchRows();
        double share = Math.min(RowBudget.EXPLAINED_ROWS, most / 2.0) / rows;
        String inSlice = "(" + hash + " & " + (SHARES - 1) + "L) < " + (long) (share * SHARES) + "L";
        BothSides<FetchedRows> held = sources.atOnce(
                source -> source.read(source.hashed().where(inSlice).limit(most + 1), most));
        boolean empty =
                held.reference().rows().isEmpty() && held.candidate().rows().isEmpty();
        return held.reference().complete() && held.candidate().complete() && !empty
                ? Optional.of(held)
                : Optional.empty();
    }

    private Optional<Difference> judge(BothSides<FetchedRows> slices) {
        List<List<Object>> reference = slices.reference().rows();
        List<List<Object>> candidate = slices.candidate().rows();
        UnmatchedRows unmatched = UnmatchedRows.among(columns, reference, candidate);
        if (unmatched.isEmpty()) {
            return Optional.empty();
        }
        Count count =
                new Count(unmatched.reference().size(), unmatched.candidate().size(), (long)
                        Math.max(reference.size(), candidate.size()));
        return Optional.of(Difference.of(columns, unmatched, limits.settings().sampleRows())
                .counted(count));
    }
}
