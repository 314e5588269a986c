package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ResultStepsTest {
    private static final String UPGRADE = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String SPARK = "Given Spark 4.1.1\n";

    private static String step(String words, String sql) {
        return "* " + words + "\n'''\n" + sql + "\n'''\n";
    }

    private static Outcome compare(String reference, String candidate, String... steps) {
        return Scenarios.run(SPARK
                + step("the reference runs:", reference)
                + step("the candidate runs:", candidate)
                + String.join("\n", steps));
    }

    @Test
    void aMismatchExplainsItself() {
        Outcome outcome = compare(
                "SELECT * FROM VALUES (1, 'a', 1.78D), (2, 'b', 5D), (3, 'c', 6D) AS t(id, name, fare)",
                "SELECT * FROM VALUES (2, 'b', 5D), (1, 'a', 1.77D) AS t(id, name, fare)",
                "Then the results match");

        outcome.assertFailed("The results do not match. The reference has 3 rows and the candidate 2. 2 of 3 rows"
                + " differ. The column that differs is fare. The largest error is in fare: 1.78 against 1.77, off by"
                + " 0.01 (0.562%; tolerance 1e-9 relative). A second run on the reference agreed with the first.");
        Finding finding = outcome.on(Topic.RESULTS).get(0);
        Block.Table sample = (Block.Table) finding.blocks().get(0);
        assertThat(sample.rows())
                .containsExactly(
                        List.of("reference", "1", "a", "1.78"),
                        List.of("candidate", "1", "a", "1.77"),
                        List.of("reference only", "3", "c", "6.0"));
        assertThat(sample.marked())
                .containsExactlyInAnyOrder(new Block.Cell(0, 3), new Block.Cell(1, 3), new Block.Cell(2, 0));
        assertThat(StoredData.of(finding)).containsKeys("referenceChecksum", "candidateChecksum");
    }

    @Test
    void orderMattersOnlyWhenAsked() {
        compare(
                        "SELECT DOUBLE(id) AS x FROM range(3)",
                        "SELECT (2 - id) * 1.001D AS x FROM range(3)",
                        "Then the results match within 1%",
                        "And the results match in order within 1%")
                .assertFailed("(in order; within 1%)", "the same rows in another order", "2 of 3 rows differ");
        compare("SELECT id FROM range(2)", "SELECT 1 - id AS id FROM range(2)", "Then the results match in order")
                .assertFailed("another order");
    }

    @Test
    void columnRulesApplyToSmallAndLargeResults() {
        String rules = """
                Given the columns "at" and "extra" are ignored
                And the column "a" may differ by 1e-1%
                And the column "b" may differ by 0.5
                And the key column is "id"
                Then the results match
                """;
        String reference = "SELECT 1 AS at, id, 100D AS a, 1D AS b FROM range(";
        String candidate = "SELECT id, 100.05D AS a, 1.4D AS b, 2 AS at, 3 AS extra FROM range(";

        compare(reference + "3)", candidate + "3)", rules).assertPassed();
        compare(reference + "10001)", candidate.replace("1.4D", "IF(id = 5, 1.6D, 1.4D)") + "10001)", rules)
                .assertFailed("1 of 10,001 rows differs", "tolerance 0.5 absolute");
    }

    @Test
    void aQueryThatDisagreesWithItselfStillFailsAndSaysSo() {
        compare("SELECT rand() AS x", "SELECT rand() AS x", "Then the results match within 1e-6%")
                .assertFailed("The query is not deterministic");
    }

    @Test
    void oneSideFailingIsABehaviourChange() {
        Outcome outcome =
                Scenarios.run(UPGRADE + step("both run:", "SELECT CAST('x' AS INT)") + "Then the results match");

        outcome.assertFailed("the candidate failed with CAST_INVALID_INPUT where the reference returned 1 row");
        assertThat(outcome.on(Topic.BEHAVIOUR)).hasSize(1);
    }

    @Test
    void bothSidesFailingIsAnErrorUnlessItIsExpected() {
        String run = SPARK + step("both run:", "SELECT missing");

        Scenarios.run(run + "Then the results match").assertBroken("Both sides failed", "UNRESOLVED_COLUMN");
        Scenarios.run(run).assertBroken("UNRESOLVED_COLUMN");
        Scenarios.run(run + "Then both fail with \"UNRESOLVED_COLUMN\"").assertPassed();
        Scenarios.run(run + "Then both fail with \"COLUMN\"")
                .assertFailed("should fail with COLUMN, but it failed with UNRESOLVED_COLUMN");
    }

    @Test
    void anExpectedErrorThatDoesNotComeFails() {
        compare(
                        "SELECT raise_error('no fuel')",
                        "SELECT 1",
                        "Then the reference fails with \"no fuel\"",
                        "And the candidate fails with \"no fuel\"")
                .assertFailed("The candidate should fail with no fuel, but it returned 1 row.");
    }

    @Test
    void aTableIsComparedByTheResultsTypesInAnyRowOrder() {
        String run = SPARK
                + step("the candidate runs:", "SELECT * FROM VALUES (1, '', 1 / 3D), (2, NULL, 2D) AS t(id, name, x)")
                + "Then the candidate returns:\n";

        Scenarios.run(run + "| x | id | name |\n| 2 | 2 | NULL |\n| 0.3333333333 | 1 | |")
                .assertPassed();
        Scenarios.run(run + "| id | name | x |\n| 2 | | 2 |\n| 1 | | 0.3333333333 |")
                .assertFailed("does not return the expected rows", "The column that differs is name");
        Scenarios.run(run + "| id | nmae | x |").assertFailed("no column \"nmae\". Did you mean \"name\"?");
    }

    @Test
    void theCpuAnswerIsCheckedAgainstAnIndependentQuery() {
        Outcome outcome = Scenarios.run(SPARK
                + step("the candidate plans:", "SELECT count(*) AS n FROM range(5)")
                + step("the CPU answer agrees with:", "SELECT sum(1) AS n FROM range(5)")
                + step("the CPU answer agrees with:", "SELECT 6L AS n"));

        outcome.assertFailed("disagrees with the independent query", "6 against 5");
        assertThat(outcome.on(Topic.RESULTS))
                .hasSize(2)
                .allMatch(found -> StoredData.of(found).containsKey("crossCheck"));
    }

    @Test
    void aStatementWithAnEffectRunsOnce() {
        String table = "once_" + System.nanoTime();

        Outcome outcome = Scenarios.run(SPARK
                + step("the reference runs:", "CREATE TABLE " + table + " (a INT) USING parquet")
                + step("the reference runs:", "WITH one AS (SELECT 1) INSERT INTO " + table + " SELECT * FROM one")
                + step("the reference runs:", "SELECT * FROM " + table)
                + "Then the reference returns:\n| a |\n| 1 |\n"
                + step("both run:", "DROP TABLE IF EXISTS " + table)
                + "Then the results match");

        outcome.assertSkipped("returns no columns");
        assertThat(outcome.on(Topic.RESULTS).get(0).outcome()).isEqualTo(Finding.Outcome.HOLDS);
    }

    @Test
    void comparingBeforeBothSidesHaveRunIsBadInput() {
        Scenarios.run(SPARK + "Then the results match").assertBroken("The reference has run no query yet");
    }
}
