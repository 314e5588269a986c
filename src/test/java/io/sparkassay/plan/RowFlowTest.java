package io.sparkassay.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.connect.ExecutedOperator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RowFlowTest {
    private static ExecutedOperator passing(String name, long rows) {
        return ExecutedOperator.counted(name, Optional.of(rows));
    }

    @Test
    void scansAreCountedByTableAndAnEmptyJoinIsNamed() {
        RowFlow flow = RowFlow.of(
                List.of(
                        passing("BroadcastHashJoin", 0),
                        passing("Filter", 2),
                        passing("Scan parquet spark_catalog.default.orders", 5),
                        passing("BatchScan lake.shop.items", 0),
                        passing("Scan csv ", 3)),
                true);

        assertThat(flow.read()).isEqualTo(Map.of("orders", 5L, "lake.shop.items", 0L, "csv files", 3L));
        assertThat(flow.emptyTables()).containsExactly("lake.shop.items");
        assertThat(flow.dry()).containsExactly("a join");
    }

    @Test
    void thePartsOfOneTableShareTheirFilterAndTheBranchesOfAUsersUnionDoNot() {
        List<ExecutedOperator> plan = List.of(
                ExecutedOperator.counted("Union", Optional.empty()),
                passing("Filter", 0),
                passing("Scan parquet ", 0),
                passing("Filter", 2),
                passing("Scan parquet ", 4));

        assertThat(RowFlow.of(plan, true).isStarved()).isFalse();
        assertThat(RowFlow.of(plan, false).dry()).containsExactly("a filter");
    }

    @Test
    void anOperatorThatCountsNothingRaisesNoDoubt() {
        assertThat(RowFlow.of(List.of(ExecutedOperator.counted("Filter", Optional.empty())), true)
                        .isStarved())
                .isFalse();
    }
}
