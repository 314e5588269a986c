package io.sparkassay.plan;

import io.sparkassay.connect.ExecutedOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How many rows an execution read, and where they ran out.
 *
 * @param read by table. A scan that names no table is listed under its format, as in "csv files"
 * @param dry what passed no row on, as "a filter" or "a join"
 */
public record RowFlow(Map<String, Long> read, List<String> dry) {
    public static final String FILES = " files";

    private static final Pattern SCAN = Pattern.compile(
            "(?:\\w*Scan (?:\\[\\w+] )?(parquet|orc|csv|json|text|avro|xml|hive|binaryFile)\\b|\\w*BatchScan)\\s*(\\S*).*",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    private static final Pattern OWN_PREFIX =
            Pattern.compile("^(spark_catalog\\.)?(default\\.|assay_[0-9a-f]{12}\\.)?");
    private static final Pattern JOIN = Pattern.compile("\\w*(Join|CartesianProduct)\\w*\\b.*", Pattern.DOTALL);

    /**
     * Counts the rows of one executed plan.
     *
     * @param operators parents first
     * @param inParts whether each union is one that joins the files of a table, whose parts then share their filter
     */
    public static RowFlow of(List<ExecutedOperator> operators, boolean inParts) {
        Map<String, Long> read = new LinkedHashMap<>();
        List<String> dry = new ArrayList<>();
        boolean parted =
                inParts && operators.stream().anyMatch(each -> each.name().contains("Union"));
        boolean somePartPasses = operators.stream()
                .anyMatch(each -> isFilter(each) && each.rows().orElse(0L) > 0);
        for (ExecutedOperator operator : operators) {
            boolean none = operator.rows().equals(Optional.of(0L));
            Matcher scan = SCAN.matcher(operator.name());
            if (scan.matches()) {
                operator.rows().ifPresent(rows -> read.merge(tableOf(scan), rows, Long::sum));
            } else if (none && isFilter(operator) && !(parted && somePartPasses)) {
                dry.add("a filter");
            } else if (none && JOIN.matcher(operator.name()).matches()) {
                dry.add("a join");
            } else if (operator.name().equals("EmptyRelation")
                    || (none && operator.name().equals("LocalTableScan"))) {
                // Spark puts these in place of a part of the plan that it has found to be empty.
                dry.add("a table, filter or join");
            }
        }
        return new RowFlow(read, dry.stream().distinct().toList());
    }

    public List<String> emptyTables() {
        return read.keySet().stream()
                .filter(table -> read.getOrDefault(table, 0L) == 0)
                .toList();
    }

    public boolean isStarved() {
        return !dry.isEmpty() || !emptyTables().isEmpty();
    }

    private static boolean isFilter(ExecutedOperator operator) {
        return operator.name().endsWith("Filter");
    }

    private static String tableOf(Matcher scan) {
        String name = scan.group(2);
        return name.isEmpty() || name.contains("/")
                ? Optional.ofNullable(scan.group(1)).orElse("data") + FILES
                : OWN_PREFIX.matcher(name).replaceFirst("");
    }
}
