package io.sparkassay.connect;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.connect.proto.ExecutePlanResponse;

/**
 * One operator of the final plan of an execution. Spark lists them parents first, and leaves out subqueries.
 *
 * @param parent the parent's id; a server that does not say gives 0
 * @param metrics SQL metrics by their key, such as numOutputRows
 */
public record ExecutedOperator(String name, long id, long parent, Map<String, Long> metrics) {
    /** The label of the metric for {@link #rows}, in the web UI and in event logs. */
    public static final String ROWS_LABEL = "number of output rows";

    private static final String ROWS = "numOutputRows";

    /** An operator of which only the name and perhaps the rows are known. */
    public static ExecutedOperator counted(String name, Optional<Long> rows) {
        return new ExecutedOperator(
                name.strip(), 0, 0, rows.map(count -> Map.of(ROWS, count)).orElse(Map.of()));
    }

    /** The rows that it passed on, if it counts them. A native operator has a metric of its own for that. */
    public Optional<Long> rows() {
        return Stream.of(ROWS, "output_rows")
                .flatMap(key -> Stream.ofNullable(metrics.get(key)))
                .max(Long::compare);
    }

    static ExecutedOperator of(ExecutePlanResponse.Metrics.MetricObject operator) {
        Map<String, Long> metrics = new TreeMap<>();
        operator.getExecutionMetricsMap().forEach((key, metric) -> metrics.put(key, metric.getValue()));
        return new ExecutedOperator(operator.getName().strip(), operator.getPlanId(), operator.getParent(), metrics);
    }
}
