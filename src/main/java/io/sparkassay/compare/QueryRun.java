package io.sparkassay.compare;

import io.sparkassay.compare.large.ClientHash;
import io.sparkassay.compare.large.FirstPass;
import io.sparkassay.compare.large.FirstPass.Kind;
import io.sparkassay.compare.large.ObservedPass;
import io.sparkassay.compare.large.ResultQuery;
import io.sparkassay.compare.large.RowTotal;
import io.sparkassay.compare.large.UserPlan;
import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.ValueStream;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run of a query to its last row.
 *
 * @param head all rows of a small result. Of a large one, the first rows or none
 * @param pass null for a small result
 * @param plan the user's operators alone
 */
record QueryRun(
        List<List<Object>> head,
        RowTotal total,
        @Nullable FirstPass pass,
        List<ExecutedOperator> plan,
        double seconds) {

    /** Collects a small result. A large one is summed up, by the same execution if the query is costly, and else by a second. */
    static QueryRun of(ResultQuery source, boolean withOrder, boolean costly) {
        long start = System.nanoTime();
        Optional<ObservedPass> observed = costly ? ObservedPass.of(source) : Optional.empty();
        FetchedRows first = observed.map(ObservedPass::first).orElseGet(() -> firstRows(source));
        List<ExecutedOperator> plan = UserPlan.within(first.plan());
        if (first.complete()) {
            return new QueryRun(
                    first.rows(), ClientHash.totalOf(source.columns(), first.rows()), null, plan, secondsSince(start));
        }
        // Buckets are worth their cost where a shuffle makes each further pass dear, and makes float noise likely.
        Kind unordered = UserPlan.streams(plan) ? Kind.POINTER : Kind.BUCKETS;
        return observed.flatMap(ObservedPass::pass)
                .map(pass -> new QueryRun(first.rows(), pass.sums().total(), pass, plan, secondsSince(start)))
                .orElseGet(() -> large(source, first.rows(), withOrder ? Kind.ORDER : unordered));
    }

    /** Runs the same query here or elsewhere, without finding out again that it is large. */
    QueryRun repeatOn(ResultQuery source) {
        return pass == null ? of(source, false, false) : large(source, List.of(), pass.kind());
    }

    private static QueryRun large(ResultQuery source, List<List<Object>> head, Kind kind) {
        long start = System.nanoTime();
        FirstPass pass = FirstPass.of(source, kind);
        return new QueryRun(
                head, pass.sums().total(), pass, UserPlan.within(pass.sums().plan()), secondsSince(start));
    }

    /** Spark 3.5 gathers a LIMIT through a shuffle, which need not keep the order, so each row brings its place. */
    static FetchedRows firstRows(ResultQuery source) {
        int most = source.settings().collectRows();
        try (ValueStream stream = source.open(source.first(most + 1))) {
            FetchedRows first = FetchedRows.from(stream, most, source.settings().bytes());
            first.rows().sort(Comparator.comparingLong(row -> (Long) row.get(row.size() - 1)));
            return first.rows().size() == most
                    ? new FetchedRows(first.rows(), first.complete(), stream.skipToPlan())
                    : first;
        }
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
