package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.DOUBLE;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class FitStepsTest {
    private static final String BY_SUMS = "When both fit y on a and b in points by SQL sums\n";

    @Test
    void aFeatureFarFromZeroKeepsItsDigits() {
        Scenarios.Outcome outcome = Scenarios.run(
                        points("both run", "1E9D + id AS a, id % 7 AS b, 3 * id - 2 * (id % 7) AS y") + BY_SUMS
                                + "Then the coefficients match")
                .assertPassed();

        assertThat(outcome.findings())
                .filteredOn(finding -> StoredData.of(finding).containsKey("coefficients"))
                .first()
                .extracting(finding -> StoredData.of(finding).get("coefficients"), MAP)
                .extractingByKey("a", DOUBLE)
                .isCloseTo(3, within(1e-10));
    }

    @Test
    void differentCoefficientsFailUnlessTheToleranceCoversThem() {
        String fitted = points("the reference runs", "id AS a, id % 7 AS b, 1 + id + id % 7 AS y")
                + points("the candidate runs", "id AS a, id % 7 AS b, 1 + 1.01D * id + id % 7 AS y")
                + BY_SUMS;

        Scenarios.run(fitted + "Then the coefficients match").assertFailed("do not match", "a is");
        Scenarios.run(fitted + "Then the coefficients match within 0.5%").assertFailed("do not match");
        Scenarios.run(fitted + "Then the coefficients match within 2%").assertPassed();
    }

    @Test
    void aFitToOtherDataIsNotTheLeastSquaresSolution() {
        Scenarios.run(points("both run", "id AS a, id % 7 AS b, id AS y") + BY_SUMS
                        + points("both run", "id AS a, id % 7 AS b, 1.0001D * id AS y")
                        + "Then the CPU coefficients are the least-squares solution")
                .assertFailed("not the least-squares solution");
    }

    @Test
    void aFitIsNotJudgedOnceItsSideHasChanged() {
        String changed = points("both run", "id AS a, id % 7 AS b, id AS y") + BY_SUMS
                + "Given both have the settings:\n| spark.sql.ansi.enabled | true |\n";

        Scenarios.run(changed + "Then the coefficients match").assertBroken("A step changed the reference");
        Scenarios.run(changed + "Then the CPU coefficients are the least-squares solution")
                .assertBroken("A step changed the reference");
    }

    @Test
    void collinearFeaturesAreRefused() {
        Scenarios.run(points("both run", "id AS a, 2 * id AS b, id AS y") + BY_SUMS)
                .assertBroken("one feature is a combination of the others");
    }

    @Test
    void sparkMlNeedsSpark4AndCumlItsBackEnd() {
        Scenarios.run("Given Spark 3.5.7\nWhen both fit y on a in points by Spark ML")
                .assertBroken("needs Spark 4");
        Scenarios.run("Given Spark 4.1.1\nAnd the candidate has cuML")
                .assertSkipped("com.nvidia.rapids.ml.Plugin is not on the server's class path");
    }

    private static String points(String who, String columns) {
        return "Given Spark 4.1.1\nWhen " + who + ":\n'''\nCREATE OR REPLACE TEMP VIEW points AS SELECT " + columns
                + " FROM range(1000)\n'''\n";
    }
}
