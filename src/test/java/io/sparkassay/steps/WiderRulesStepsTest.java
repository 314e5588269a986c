package io.sparkassay.steps;

import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
@Tag("long-running")
class WiderRulesStepsTest {
    private static final String WRITES = """
            Given the reference is Spark 4.1.1
            And the candidate is Spark 4.1.1
            And the column "price" may differ by 0.01
            And the column "seen" may differ by 1500 milliseconds
            When the reference runs:
              """ + written("0", "0") + """
            And the candidate runs:
              """ + written("CENTS", "1500") + """
            Then the outputs match
            """;

    private static String written(String cents, String millis) {
        return "\"\"\"\nCREATE TABLE sales USING FORMAT AS SELECT id, CAST(90000000000 + " + cents
                + " * 0.01 AS DECIMAL(20, 2)) AS price, timestamp_millis(" + millis
                + ") AS seen FROM range(2)\n\"\"\"\n";
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv", "json"})
    void anOutputsDecimalsAndTimestampsMayDiffer(String format) {
        String steps = WRITES.replace("FORMAT", format);

        Scenarios.run(steps.replace("CENTS", "1")).assertPassed();
        Scenarios.run(steps.replace("CENTS", "2")).assertFailed("The column that differs is price.", "off by 0.02");
    }
}
