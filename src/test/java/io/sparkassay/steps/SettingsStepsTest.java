package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.sparkassay.finding.Finding;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class SettingsStepsTest {
    private static final String EXAMPLE = """
            Given Spark 4.1.1
            And the settings file "features/streaming/spark-defaults.conf"
            """;
    private static final String RUNS = "When the candidate runs:\n'''\nSELECT 1\n'''\n";

    @Test
    void aSetThatALaterStepOverruledDoesNotComeBackOnAnotherServer() {
        Scenarios.run("""
                Given Spark 4.1.1
                When both run:
                  '''
                  SET spark.sql.shuffle.partitions = 4
                  '''
                Given the candidate has the settings:
                  | spark.sql.shuffle.partitions | 9 |
                When the candidate runs:
                  '''
                  SELECT 1
                  '''
                And the candidate runs:
                  '''
                  CREATE TABLE moves_to_its_own_server (id INT) USING parquet
                  '''
                And the candidate runs:
                  '''
                  SELECT '${spark.sql.shuffle.partitions}' AS partitions
                  '''
                Then the candidate returns:
                  | partitions |
                  | 9          |
                """).assertPassed();
    }

    @Test
    void oneFileGivesAGpuCandidateAndACpuReference() {
        List<Finding> engines =
                Scenarios.run(EXAMPLE).assertSkipped("checks nothing").on(Finding.Topic.ENGINE);

        assertThat(engines)
                .extracting(found -> StoredData.of(found).get("label"))
                .containsExactly("Spark 4.1.1", "Spark 4.1.1 with RAPIDS baseline");
        assertThat(StoredData.of(engines.get(0)).get("settings"))
                .asInstanceOf(MAP)
                .containsEntry("spark.executor.memory", "8g")
                .allSatisfy((key, value) -> assertThat(key + "=" + value).doesNotContain("rapids", "nvidia", "gpu"));
        assertThat(StoredData.of(engines.get(1)).get("settings"))
                .asInstanceOf(MAP)
                .containsEntry("spark.rapids.memory.pinnedPool.size", "2G")
                .containsKey("spark.kryo.registrator");
    }

    @Test
    void aTrailingCommentInTheFileFailsTheStepAndAlsoAnyScenarioThatUsesIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("spark-defaults.conf"), "spark.executor.memory 8g # heap\n");
        String given = "Given Spark 4.1.1\nAnd the settings file \"" + file + "\"\n";

        Scenarios.run(given + "Then the settings have no errors")
                .assertFailed("trailing-comment", "    spark.executor.memory 8g");
        Scenarios.run(given + RUNS).assertFailed("Fix the candidate's settings", "trailing-comment");
    }

    @Test
    void aWarningFailsOnlyTheStepThatForbidsIt() {
        String oneTask = EXAMPLE + "And the candidate has the settings:\n| spark.task.resource.gpu.amount | 1 |\n";

        Scenarios.run(oneTask + "Then the settings have no errors").assertPassed();
        Scenarios.run(oneTask + "Then the settings have no errors or warnings").assertFailed("one task at a time");
        Scenarios.run("Given Spark 4.1.1\nThen the settings have no errors or warnings")
                .assertPassed();
    }

    @Test
    void theWrongNumberOfSlotsOrTheWrongLimitFails() {
        Scenarios.run(EXAMPLE + "Then the settings give each executor 10 task slots")
                .assertFailed("Expected 10 task slots", "executor: 4");
        Scenarios.run(EXAMPLE + "Then the settings give each executor 4 task slots, limited by the GPU amount")
                .assertFailed("limited by the cores and the GPU amount alike");
    }

    @Test
    void everyScenariosSettingsAreCheckedBeforeItsServerStarts() {
        Scenarios.run("""
                        Given the candidate is Spark 4.1.1 with RAPIDS baseline
                        And the candidate has the settings:
                          | spark.rapids.sql.castFloatToInt.enabled | true |
                        When the candidate plans:
                          '''
                          SELECT 1
                          '''
                        """).assertBroken("The nearest is spark.rapids.sql.castFloatToIntegralTypes.enabled");
        Scenarios.run("Given Spark 4.1.1\nAnd both have the settings:\n| spark.task.resource.gpu.amount | 1 |\n" + RUNS)
                .assertFailed("gpu-on-local-master");
    }

    @Test
    void aStartUpKeyInASetStatementFails() {
        Scenarios.run("Given Spark 4.1.1\n" + RUNS.replace("SELECT 1", "SET spark.rapids.memory.pinnedPool.size=4g"))
                .assertFailed("is read only at start-up");
    }
}
