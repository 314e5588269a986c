package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Limits;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("spark")
class ScaleStepsTest {
    private static final String RECORDS = """
            Given Spark 3.5.7
            And 1,000 rows of customer records from seed 7
            """;

    @Test
    void theRoundTripFailsOnAChangedValueAndTheFlagsOnAMissingOne() {
        String phases = """
                When the scaler is fitted
                And the records are transformed
                And the transform is inverted
                """;
        String otherInput = """
                And the candidate runs:
                  '''
                  CREATE OR REPLACE TEMP VIEW customers AS SELECT 1 day_of_month, '%s' height, '$1.00' account_balance,
                    '$1.00' net_profit, '1.0stars' customer_ratings, 1 leaderboard_rank
                  '''
                """;
        String oneRow = RECORDS + otherInput.formatted("175.5cm") + phases + "Then the round trip matches the input\n";
        Scenarios.run(oneRow + otherInput.formatted("175.6cm") + "Then the round trip matches the input")
                .assertFailed("The round trip (as candidate) differs from the input", "height");
        Scenarios.run(oneRow + "And every malformed value is flagged")
                .assertFailed(
                        "In day_of_month, the generator planted \"32\" as malformed 1 times, but it is flagged 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT a.id + b.id FROM range(9) a JOIN range(9) b USING (id) | BroadcastHashJoin
            SELECT id + 1 FROM range(9) DISTRIBUTE BY 1                   | Exchange
            SELECT id FROM range(9)                                       | 0 projections
            """)
    void anyOtherPlanFailsWithItsOperators(String sql, String words) {
        Scenarios.run("""
                Given Spark 3.5.7
                When the candidate plans:
                  '''
                  %s
                  '''
                Then the plan is one projection with no join or shuffle
                """.formatted(sql)).assertFailed(words);
    }

    @Test
    void recordsSmallerThanClaimedFail() {
        Scenarios.run(
                        RECORDS
                                + "Then the records are at least 0.00001 times the memory limit\nAnd the records are at least 20 times the memory limit")
                .assertFailed("but must be at least 20", "against 2 GB");
    }

    @Test
    void phasesOutOfOrderAndEmptyAmountsAreRefused() {
        Scenarios.run("When the records are transformed").assertBroken("When the scaler is fitted");
        Scenarios.run("Then the round trip matches the input").assertBroken("When the transform is inverted");
        Scenarios.run("Given Spark 3.5.7\nAnd 0 rows of customer records").assertBroken("from 1 to");
    }

    @ParameterizedTest
    @CsvSource({
        "driver memroy, 1 GB, driver memory",
        "driver memory, 100 MB, must be at least 512 MB",
        "result size, 16, is not a size",
        "executor cores, 0, whole number"
    })
    void aWrongLimitIsRefusedBeforeSparkStarts(String name, String value, String words) {
        Scenarios.run("Given Spark is limited to:\n| " + name + " | " + value + " |")
                .assertBroken(words);
    }

    @Test
    void aLimitThatTheServerDoesNotHaveIsRefused() {
        Server server = TestSpark.server("3.5.7");
        try (Session session = TestSpark.session("3.5.7")) {
            Limits same = Limits.NONE.with("driver memory", "2 GB");
            assertThat(same.settings()).containsEntry("spark.driver.memory", "2048m");
            same.requireInForce(server, session);
            assertThatThrownBy(() -> Limits.NONE.with("driver memory", "1 GB").requireInForce(server, session))
                    .hasMessageContaining("runs with spark.driver.memory=2g, not 1024m");
        }
    }
}
