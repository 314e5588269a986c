package io.sparkassay.compare;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.ExecutedOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * Keeps the user's query apart from what the comparison puts on top of it. A sample of 100% stands between them. It
 * passes every row in order, and Spark moves no filter, limit or expression across it, so the user's operators are
 * planned, and placed by an accelerator, as if they stood alone.
 */
final class UserPlan {
    /** A fixed seed lets Spark reuse its generated code. */
    private static final long SEED = 1;

    private static final Pattern PASSES_ROWS_ON =
            Pattern.compile("WholeStageCodegen.*|InputAdapter|.*ColumnarToRow|.*Project");

    private static final Pattern MOVES_ROWS = Pattern.compile("Exchange|Shuffle");

    private UserPlan() {}

    static Dataset<Row> fenced(Dataset<Row> query) {
        return query.sample(false, 1.0, SEED);
    }

    /** The operators below the fence. Ours form a single chain above it, and Spark lists parents first. */
    static List<ExecutedOperator> within(List<ExecutedOperator> executed) {
        List<ExecutedOperator> below = new ArrayList<>(executed.stream()
                .dropWhile(operator -> !operator.name().contains("Sample"))
                .skip(1)
                .dropWhile(operator -> operator.name().equals("InputAdapter") || Accelerator.converts(operator.name()))
                .toList());
        if (!below.isEmpty() && below.get(0).parent() != 0) {
            ExecutedOperator root = below.get(0);
            below.set(0, new ExecutedOperator(root.name(), root.id(), root.id(), root.metrics()));
        }
        return below;
    }

    /** Whether the query is known to read, filter and project, and no more. */
    static boolean streams(List<ExecutedOperator> plan) {
        return !plan.isEmpty()
                && plan.stream()
                        .noneMatch(
                                operator -> MOVES_ROWS.matcher(operator.name()).find());
    }

    /** A last LIMIT is the one thing that Spark plans otherwise at the top of a query: as a CollectLimit. */
    static boolean differsWhenAlone(List<ExecutedOperator> plan) {
        return plan.stream()
                .map(ExecutedOperator::name)
                .filter(name -> !PASSES_ROWS_ON.matcher(name).matches())
                .findFirst()
                .map(name -> name.contains("GlobalLimit"))
                .orElse(true);
    }
}
