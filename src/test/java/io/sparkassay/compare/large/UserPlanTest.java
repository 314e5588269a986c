package io.sparkassay.compare.large;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.Route;
import io.sparkassay.compare.Sessions;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.ValueStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserPlanTest {
    @AutoClose
    private static final Sessions SPARK = new Sessions();

    @Tag("spark")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3.5.7 | SELECT id % 50 AS k, count(*) FROM range(500) GROUP BY 1 ORDER BY 1
            4.1.1 | SELECT id % 50 AS k, count(*) FROM range(500) GROUP BY 1 ORDER BY 1
            3.5.7 | SELECT id + 1 FROM range(500) LIMIT 50
            4.1.1 | SELECT id + 1 FROM (SELECT * FROM range(500)) TABLESAMPLE (50 PERCENT)
            """)
    void theExecutedPlanIsTheOneThatTheQueryHasAlone(String version, String sql) {
        Session session = SPARK.on(version);
        List<String> alone;
        try (ValueStream stream = new ValueStream(session, sql, session.query(sql))) {
            alone = work(stream.skipToPlan());
        }

        for (Route route : List.of(Route.ON_CLIENT, Route.CRAMPED)) {
            assertThat(work(SPARK.run(version, sql, route).executedPlan()))
                    .isNotEmpty()
                    .isEqualTo(alone);
        }
    }

    @Test
    void aCopyToTheGpuThatOnlyOurOperatorsNeedIsNotTheUsers() {
        List<ExecutedOperator> executed = Stream.of(
                        "HashAggregate", "GpuSample", "GpuCoalesceBatches", "GpuRowToColumnar", "Project", "Range")
                .map(name -> new ExecutedOperator(name, 0, 0, Map.of()))
                .toList();

        assertThat(work(UserPlan.within(executed))).containsExactly("Project", "Range");
    }

    private static List<String> work(List<ExecutedOperator> plan) {
        return plan.stream()
                .map(ExecutedOperator::name)
                .filter(name -> !name.matches("WholeStageCodegen.*|InputAdapter|AdaptiveSparkPlan|ResultQueryStage"))
                .toList();
    }
}
