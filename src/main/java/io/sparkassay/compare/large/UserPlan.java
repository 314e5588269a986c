package io.sparkassay.compare.large;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.ExecutedOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The user's own part of an executed plan: what lies below the {@link Fence}. */
public final class UserPlan {
    private static final Pattern PASSES_ROWS_ON =
            Pattern.compile("WholeStageCodegen.*|InputAdapter|.*ColumnarToRow|.*Project");

    private static final Pattern MOVES_ROWS = Pattern.compile("Exchange|Shuffle");

    private UserPlan() {}

    /** The operators below the fence. Ours form a single chain above it, and Spark lists parents first. */
    public static List<ExecutedOperator> within(List<ExecutedOperator> executed) {
        List<ExecutedOperator> below = new ArrayList<>(executed.stream()
                .dropWhile(operator -> !Fence.isNamed(operator.name()))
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
    public static boolean streams(List<ExecutedOperator> plan) {
        return !plan.isEmpty()
                && plan.stream()
                        .noneMatch(
                                operator -> MOVES_ROWS.matcher(operator.name()).find());
    }

    /** A last LIMIT is the one thing that Spark plans otherwise at the top of a query: as a CollectLimit. */
    public static boolean differsWhenAlone(List<ExecutedOperator> plan) {
        return plan.stream()
                .map(ExecutedOperator::name)
                .filter(name -> !PASSES_ROWS_ON.matcher(name).matches())
                .findFirst()
                .map(name -> name.contains("GlobalLimit"))
                .orElse(true);
    }
}
