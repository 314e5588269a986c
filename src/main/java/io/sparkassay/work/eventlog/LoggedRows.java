package io.sparkassay.work.eventlog;

import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.probe.Stage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;

/** The rows through the operators of a logged execution. */
final class LoggedRows {
    private static final Pattern WRITES = Pattern.compile("Write|Insert|AppendData|Overwrite|ReplaceData");

    private LoggedRows() {}

    /** None for an execution that writes nothing, since a job may well check that a filter finds no row. */
    static List<ExecutedOperator> ofAWrite(PlanNode root, List<Stage> stages) {
        List<ExecutedOperator> operators = new ArrayList<>();
        if (root.all().stream().anyMatch(node -> WRITES.matcher(node.name()).find())) {
            Map<Long, Long> values = new HashMap<>();
            stages.forEach(stage -> stage.accumulators()
                    .forEach(each -> values.merge(each.id(), NumberUtils.toLong(each.value()), Math::max)));
            add(root, values, operators);
        }
        return operators;
    }

    /** Spark logs a metric only when it is not zero. What fills a cache may have run in another execution. */
    private static void add(PlanNode node, Map<Long, Long> values, List<ExecutedOperator> operators) {
        // The driver counts the rows of a local table, and no stage has them.
        if (!node.name().equals("LocalTableScan")) {
            operators.add(ExecutedOperator.counted(
                    node.name(),
                    node.metrics().stream()
                            .filter(metric -> metric.name().equals(ExecutedOperator.ROWS_LABEL))
                            .findFirst()
                            .map(metric -> values.getOrDefault(metric.accumulatorId(), 0L))));
        }
        if (!node.name().contains("InMemory") && !node.name().contains("In-memory")) {
            node.children().forEach(child -> add(child, values, operators));
        }
    }
}
