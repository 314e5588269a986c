package io.sparkassay.compare.large;

import static org.apache.spark.sql.functions.expr;

import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.ValueStream;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * One execution that gives both a result's first rows and, as an observed metric, its sums. That costs more for each row
 * and each query than either alone, so it is for {@link CostlyQuery costly queries}.
 *
 * @param pass empty if the server did not report sums that can be trusted
 */
public record ObservedPass(FetchedRows first, Optional<FirstPass> pass) {
    private static final String ID = "row_id";
    private static final String PLACE = "(" + ID + " & " + ((1L << CachedCopy.PLACE_BITS) - 1) + "L)";

    /** A task that runs twice is observed twice. Its partition's first row then counts twice as well, and this is not 0. */
    private static final String REPEATS =
            "count_if(%1$s = 0) - size(collect_set(IF(%1$s = 0, %2$s, NULL)))".formatted(PLACE, ID);

    /** RAPIDS's planner fails on an observed aggregate, and Spark 3.4 has not been shown to report one. */
    public static boolean worksOn(ResultQuery source) {
        return source.fence().offDevice().isEmpty() && !source.session().host().hasFirstConnect();
    }

    /** Empty where the platform forbids it. */
    public static Optional<ObservedPass> of(ResultQuery source) {
        String name = "assay-" + UUID.randomUUID();
        int most = source.settings().collectRows();
        List<String> sums = PartTotals.sums(source, BucketPointer.terms());
        Dataset<Row> query = source.hashed()
                .selectExpr("*", source.fence().rowId() + " AS " + ID)
                .observe(
                        name,
                        expr(REPEATS),
                        sums.stream().map(sum -> expr(sum)).toArray(org.apache.spark.sql.Column[]::new))
                .where(PLACE + " <= " + most)
                .drop(RowHash.GROUP, RowHash.WHOLE)
                // Unlike a bare limit, a sorted one reads every row.
                .orderBy(ID)
                .limit(most + 1);
        try (ValueStream stream = source.open(query)) {
            FetchedRows first = FetchedRows.from(stream, most, source.settings().bytes());
            // The metric looks like a fence, so this leaves the plan from the true fence down.
            List<ExecutedOperator> plan = UserPlan.within(stream.skipToPlan());
            return Optional.of(new ObservedPass(
                    new FetchedRows(first.rows(), first.complete(), plan),
                    Optional.of(stream.observed(name))
                            .filter(values -> values.size() == 1 + sums.size() && values.get(0) == 0)
                            .map(values -> new FirstPass(
                                    FirstPass.Kind.POINTER, PartTotals.of(values.subList(1, values.size()), plan)))));
        } catch (QueryError error) {
            if (error.isRestriction()) {
                return Optional.empty();
            }
            throw error;
        }
    }
}
