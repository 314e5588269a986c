package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.plan.Reasons;
import io.sparkassay.plan.RowFlow;
import io.sparkassay.testing.SharedData;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LoggedRowsTest {
    @Test
    void aLoggedWriteSaysHowManyRowsItRead() {
        EventLog log = EventLog.read(SharedData.resolve("event-logs").resolve("python-udf-cpu"));

        assertThat(log.asExecutions(Reasons.inLog("")).stream().flatMap(execution -> execution.flows(true).stream()))
                .contains(new RowFlow(Map.of("parquet files", 20L), List.of()))
                .noneMatch(RowFlow::isStarved);
    }

    @Test
    void anOperatorWithoutALoggedValuePassedNoRowUnlessItFillsACache() {
        PlanNode filter = node("Filter");

        assertThat(RowFlow.of(LoggedRows.ofAWrite(node("WriteFiles", filter), List.of()), true)
                        .dry())
                .containsExactly("a filter");
        assertThat(RowFlow.of(
                                LoggedRows.ofAWrite(node("WriteFiles", node("InMemoryTableScan", filter)), List.of()),
                                true)
                        .dry())
                .isEmpty();
        assertThat(LoggedRows.ofAWrite(filter, List.of())).isEmpty();
    }

    private static PlanNode node(String name, PlanNode... children) {
        return new PlanNode(
                name, "", List.of(new PlanNode.Metric("number of output rows", 1, "sum")), List.of(children));
    }
}
