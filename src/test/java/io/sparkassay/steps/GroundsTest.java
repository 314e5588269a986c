package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.RowsRead;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("spark")
class GroundsTest {
    private static final String SAMPLE = """
            Given Spark 4.1.1
            And the candidate has the settings:
              | spark.sql.shuffle.partitions | 3 |
            And the table "orders" from "src/test/resources/cases/workloads/data/benign.csv"
            """;

    private static Outcome run(String sql, String what) {
        return Scenarios.run(SAMPLE + "When both run the job:\n'''\n" + sql + "\n'''\nThen the " + what + " match")
                .assertPassed();
    }

    private static List<String> doubts(Outcome outcome) {
        return outcome.findings().stream()
                .filter(finding -> finding.has(Doubt.class))
                .map(Finding::summary)
                .toList();
    }

    @Test
    void aMatchSaysHowManyRowsItRead() {
        Outcome outcome = run("SELECT sum(amount) AS total, NULL AS spare FROM orders WHERE quantity > 0", "results");

        assertThat(outcome.result().evidence(RowsRead.class)).containsExactly(new RowsRead(Map.of("orders", 2L)));
        assertThat(outcome.verdict().recommendation()).isEqualTo(Verdict.Recommendation.PROCEED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT count(*) FROM orders WHERE id * 2 > 1000 | results | No row got through a filter
            SELECT id, nullif(id, id) AS price FROM orders | results | The column price is null in every row
            CREATE TABLE ${workspace}.t USING parquet AS SELECT count(*) n FROM orders WHERE id * 2 > 1000 | outputs | No row got through a filter
            CREATE TABLE ${workspace}.e (id INT) USING parquet; CREATE TABLE ${workspace}.t USING parquet AS SELECT count(*) n FROM ${workspace}.e | outputs | No row was read from e,
            """)
    void aMatchThatNoRowExercisedIsNoProceed(String sql, String what, String doubt) {
        Outcome outcome = run(sql, what);

        assertThat(doubts(outcome)).anyMatch(summary -> summary.contains(doubt));
        assertThat(outcome.verdict().headline()).contains("WITH CAUTION", "no row reached some of the work");
    }
}
