package io.sparkassay.plan;

import io.sparkassay.connect.ExecutedOperator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A physical plan.
 *
 * @param initial the operators that an adaptive plan began with, where its text shows them
 * @param cached the plans that fill the caches which it reads, and those which they read
 */
public record Plan(String text, List<Operator> operators, List<Operator> initial, List<Plan> cached) {
    private static final Pattern UNSETTLED = Pattern.compile("(?s).*isFinalPlan=false(?!.*isFinalPlan=)");
    private static final Pattern SUBQUERY_USE = Pattern.compile("subquery#\\d|dynamicpruning#\\d");
    private static final Pattern CACHE_SCAN = Pattern.compile("InMemoryTableScan|Scan In-memory");

    /** The end of a list that Spark cut short. A ">" after it would close a struct type, which holds no expression. */
    private static final Pattern SHORTENED = Pattern.compile("\\.\\.\\. \\d+ more fields(?!>)");

    Plan(String text, List<Operator> operators) {
        this(text, operators, List.of(), List.of());
    }

    /** Reads the output of EXPLAIN. Formatted mode is the one that keeps the user's strings out of the tree. */
    public static Plan parse(String explained) {
        return PlanText.read(explained);
    }

    /** The final plan of an execution. */
    public static Plan executed(List<ExecutedOperator> executed) {
        // Spark 3.5 names no parents. It lists them first, so the one before is the best guess.
        boolean linked = executed.stream().anyMatch(each -> each.parent() != 0);
        List<Operator> operators = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        Map<Long, Integer> depths = new HashMap<>();
        Map<Long, Operator> byId = new HashMap<>();
        Operator last = null;
        for (ExecutedOperator each : executed) {
            int depth = linked ? depths.getOrDefault(each.parent(), -1) + 1 : 0;
            Operator parent = linked ? byId.get(each.parent()) : last;
            last = new Operator(PlanTree.nameIn(each.name()), "", "", lines.size(), false, parent);
            operators.add(last);
            depths.put(each.id(), depth);
            byId.put(each.id(), last);
            Long rows = each.metrics().get("numOutputRows");
            lines.add(
                    "  ".repeat(depth) + each.name().replace('\n', ' ') + (rows == null ? "" : " (" + rows + " rows)"));
        }
        return new Plan(String.join("\n", lines), operators);
    }

    /** False for an adaptive plan that has not run, whose operators may all still change. */
    public boolean settled() {
        return operators.stream()
                .noneMatch(operator -> operator.name().equals("AdaptiveSparkPlan")
                        && UNSETTLED.matcher(operator.details()).lookingAt());
    }

    boolean readsACache() {
        return operators.stream()
                .anyMatch(operator -> CACHE_SCAN.matcher(operator.plainName()).matches());
    }

    /** Whether an operator uses a subquery and none is drawn. */
    boolean hidesSubqueries() {
        return names().stream().noneMatch(name -> name.contains("Subquery"))
                && operators.stream()
                        .anyMatch(operator ->
                                SUBQUERY_USE.matcher(operator.details()).find());
    }

    /** The operators, cached ones too, whose expressions are not all printed. Scans and writers list only columns. */
    Stream<Operator> shortened() {
        return Stream.concat(Stream.of(this), cached.stream())
                .flatMap(each -> each.operators.stream())
                .filter(operator -> !operator.name().contains("Scan")
                        && !Writers.mayWrite(operator)
                        && SHORTENED.matcher(operator.details()).find());
    }

    boolean isAnnotated() {
        return operators.stream().anyMatch(operator -> !operator.note().isEmpty());
    }

    List<String> names() {
        return operators.stream().map(Operator::name).toList();
    }
}
