package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.loop.Project.Ran;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.verdict.Status;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever ends a folder early, its finished files keep their results. */
@Tag("spark")
@Tag("long-running")
class NothingLostTest {
    private static final String SLOW = "SELECT java_method('java.lang.Thread', 'sleep', 600000L + id) FROM range(1)";
    private static final String FEATURE =
            "Scenario: sql\n" + Project.SIDES + "%s\nThen every query in \"HERE/sql\" has matching results";

    @TempDir
    Path folder;

    private Project withASlowFile(String step) {
        Project project = new Project(folder);
        project.write("sql/1.sql", "SELECT id FROM range(3)");
        project.write("sql/2.sql", "SELECT 6 / id FROM range(3)");
        project.write("sql/3.sql", SLOW);
        project.write("sql/4.sql", "SELECT id FROM given");
        project.write("schema.sql", "CREATE TEMPORARY VIEW given AS SELECT id FROM range(2)");
        project.feature(FEATURE.formatted("And the tables defined in \"HERE/schema.sql\"\n" + step));
        return project;
    }

    @Test
    void theDefaultLimitIsForEachFileAndASlowOneStopsNoOther() {
        Project project = withASlowFile("");
        project.write("sql/5.sql", "SET spark.sql.shuffle.partitions = 3; " + SLOW);
        project.write("sql/6.sql", "SELECT id FROM given");

        Ran ran = project.run("out", "assay.timeLimitSeconds=20");

        assertThat(ran.verdicts())
                .contains(
                        "1.sql PASSED",
                        "2.sql FAILED BEHAVIOUR_CHANGE",
                        "3.sql BROKEN TIME_OUT",
                        "4.sql PASSED",
                        "5.sql BROKEN TIME_OUT",
                        "6.sql PASSED");
    }

    @Test
    void aLimitOnTheWholeScenarioKeepsWhatWasFinished() {
        Ran ran = withASlowFile("And a time limit of 25 seconds").run("out");

        assertThat(ran.verdicts())
                .containsExactlyInAnyOrder("sql BROKEN TIME_OUT", "1.sql PASSED", "2.sql FAILED BEHAVIOUR_CHANGE");
        assertThat(ran.console()).contains("at 3.sql, after 2 of 4 files");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunThatIsStoppedOrKilledGoesOnWithFailed(boolean killed) {
        Project project = withASlowFile("");
        project.write("assay.yaml", "causes: {budgetSeconds: 0}");
        try (Launched run = Launched.java(folder, Main.class, "run", "a.feature", "--out", "out")) {
            Launched.await(
                    "two files",
                    () -> Journal.all(new Journal(folder.resolve("out")).read(), Journal.OfFile.class)
                                    .count()
                            == 2);
            List<ProcessHandle> servers = run.handle().descendants().toList();
            assertThat(killed ? run.handle().destroyForcibly() : run.handle().destroy())
                    .isTrue();
            assertThat(run.assertExit(killed ? 137 : 143).output()).doesNotContain("\tat ");
            servers.forEach(ProcessHandle::destroyForcibly);
        }
        if (!killed) {
            assertThat(new Ran(ResultsFile.read(folder.resolve("out")), "", false).verdicts())
                    .containsExactlyInAnyOrder(
                            "sql BROKEN UNFINISHED", "1.sql PASSED", "2.sql FAILED BEHAVIOUR_CHANGE");
        }

        project.write("sql/3.sql", "SELECT 3");
        try (Launched run = Launched.java(folder, Main.class, "run", "a.feature", "--out", "out", "--failed")) {
            run.assertExit(1);
        }
        Ran resumed = new Ran(ResultsFile.read(folder.resolve("out")), "", false);
        assertThat(resumed.carried()).containsExactly("1.sql");
        assertThat(resumed.named(Status.PASSED)).containsExactly("1.sql", "3.sql", "4.sql");
    }
}
