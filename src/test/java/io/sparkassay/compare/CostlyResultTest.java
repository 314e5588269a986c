package io.sparkassay.compare;

import static io.sparkassay.compare.Route.CRAMPED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.large.ObservedPass;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With room for 10 rows, a shuffle of 20,000 counts as costly. */
@Tag("spark")
class CostlyResultTest {
    private static final String GROUPED =
            "SELECT id %% 900 AS k, sum(%s) AS x FROM range(0, 20000, 1, 3) GROUP BY 1 ORDER BY 1";

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    @ParameterizedTest
    @ValueSource(strings = {Sessions.OLD, Sessions.NEW})
    void oneExecutionGivesTheFirstRowsTheSumsAndThePlan(String version) {
        String counter = UUID.randomUUID().toString();
        String runs = "java_method('java.lang.System', 'getProperty', '" + counter + "', '')";
        String countsARun = "IF(id = 7, length(java_method('java.lang.System', 'setProperty', '" + counter + "', "
                + runs + " || 'x')), 0)";

        Result once = SPARK.run(
                version,
                "SELECT k, max(n) >= 0 AS x FROM (SELECT id % 900 AS k, " + countsARun
                        + " AS n FROM range(20000)) GROUP BY 1",
                CRAMPED);

        assertThat(SPARK.on(version).execute("SELECT " + runs).get(0).getString(0))
                .isEqualTo("x");
        Result collected = SPARK.run(version, once.sql(), Route.ON_CLIENT);
        assertThat(once.rows()).isEqualTo(900);
        assertThat(once.checksum()).isEqualTo(collected.checksum());
        assertThat(once.firstRowsAsText(20)).isEqualTo(collected.firstRowsAsText(10));
        assertThat(once.executedPlan())
                .extracting(ExecutedOperator::name)
                .isNotEmpty()
                .isEqualTo(collected.executedPlan().stream()
                        .map(ExecutedOperator::name)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void aSmallResultComesWholeAndInItsOrder(int groups) {
        Result small = SPARK.run(
                Sessions.OLD,
                "SELECT id % 900 AS k FROM range(20000) GROUP BY 1 HAVING k < " + groups + " ORDER BY 1 DESC",
                CRAMPED);

        assertThat(small.complete()).isTrue();
        assertThat(small.firstRows())
                .extracting(row -> row.getLong(0))
                .hasSize(groups)
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sqrt(id) | 0",
                "sqrt(id) * 1.0000000001D | 0",
                "sqrt(IF(id = 19999, 0, id)) | 1",
                "sqrt(IF(id < 6, 9, id)) | 6"
            })
    void faultsAreCountedAndNoiseIsNot(String value, int wrong) {
        Comparison compared =
                SPARK.compare(GROUPED.formatted("sqrt(id)"), GROUPED.formatted(value), Rules.DEFAULT, CRAMPED);

        assertThat(Optional.ofNullable(compared.difference()).map(Difference::count))
                .isEqualTo(Optional.of(new Count(wrong, wrong, null)).filter(some -> wrong > 0));
    }

    /** This setting has Spark sample the rows before it sorts them, which runs each task twice, as a lost executor can. */
    @Test
    void sumsThatCountedATaskTwiceAreNotBelieved() {
        Session session = SPARK.on(Sessions.NEW);
        String sql = GROUPED.formatted("id");
        Map<String, String> sampling = Map.of("spark.sql.execution.topKSortFallbackThreshold", "0");

        Result twice = session.with(sampling, () -> SPARK.run(Sessions.NEW, sql, CRAMPED));

        assertThat(session.with(sampling, () -> ObservedPass.of(twice.source()))
                        .orElseThrow()
                        .pass())
                .isEmpty();
        assertThat(twice.rows()).isEqualTo(900);
    }

    @Test
    void anErrorAfterTheFirstRowsSurfaces() {
        assertThatThrownBy(() -> SPARK.run(
                        Sessions.NEW, "SELECT 1 / (max(id) - 19999) FROM range(20000) GROUP BY id % 900", CRAMPED))
                .isInstanceOf(QueryError.class)
                .hasMessageContaining("DIVIDE_BY_ZERO");
    }
}
