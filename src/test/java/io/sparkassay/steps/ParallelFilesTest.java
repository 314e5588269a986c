package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that run at once keep their order and their verdicts. */
class ParallelFilesTest {
    private static final String SIDES = """
            Given Spark 3.5.7
            And the candidate has the settings:
              | spark.sql.ansi.enabled | true |
            """;

    @TempDir
    Path folder;

    private Outcome run(String more, List<String> files, String... properties) throws IOException {
        for (int i = 0; i < files.size(); i++) {
            Files.writeString(folder.resolve(i + ".sql"), files.get(i));
        }
        return Scenarios.run(SIDES + more + "Then every query in \"" + folder + "\" has matching results", properties);
    }

    private static List<String> told(Outcome outcome) {
        return outcome.findings().stream()
                .filter(finding -> finding.topic() != Finding.Topic.ENGINE)
                .map(finding -> finding.outcome() + " "
                        + finding.summary().lines().findFirst().orElse(""))
                .toList();
    }

    @Test
    @Tag("spark")
    void everyKindOfFileIsJudgedAsItIsAlone() throws IOException {
        List<String> files = List.of(
                "SELECT id FROM range(3) ORDER BY id DESC; SELECT 'b'",
                "SELECT 6 / id FROM range(3)",
                "SELECT id, size(IF(id = 20, NULL, array(id))) AS n FROM range(30)",
                "SET spark.sql.ansi.enabled = false; SELECT 6 / id FROM range(3)",
                "SELECT id FROM range(30) WHERE id < 0",
                "SELECT ${missing}",
                "SELECT id % 25 AS k, count(*) FROM range(100) GROUP BY k",
                "SELECT nothing");

        assertThat(told(run("", files, "assay.parallel=3", "assay.compare.collectRows=10")))
                .isEqualTo(told(run("", files, "assay.compare.collectRows=10").assertFailed()));
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void aSlowFileTakesNoNeighbourWithIt() throws IOException {
        String slow = "SELECT java_method('java.lang.Thread', 'sleep', 600000L + id) FROM range(1)";

        Outcome outcome = run(
                "", List.of("SELECT 1", slow, "SELECT 3", "SELECT 4"), "assay.parallel=3", "assay.timeLimitSeconds=15");

        assertThat(outcome.result().withParts().skip(1))
                .map(ScenarioResult::status)
                .containsExactly(Status.PASSED, Status.BROKEN, Status.PASSED, Status.PASSED);
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void nothingIsStillRunningWhenTheStepEndsSoNothingRunsBesideATiming() throws IOException {
        String wait = "SELECT java_method('java.lang.Thread', 'sleep', 1500L + id) FROM range(0, 1, 1, 1)";

        run("", List.of("SELECT nothing", wait, "SELECT 6 / 0", wait), "assay.parallel=4")
                .assertFailed();

        assertThat(Thread.getAllStackTraces().values())
                .noneMatch(stack -> Arrays.stream(stack)
                        .anyMatch(frame -> frame.getClassName().endsWith("ReadAhead")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "65", "many", ""})
    void theNumberOfFilesHasLimits(String number) {
        assertThatThrownBy(() -> Scenarios.runWith("assay.parallel=" + number)).hasMessageContaining("from 1 to 64");
    }
}
