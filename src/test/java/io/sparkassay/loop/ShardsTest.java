package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.cli.Main;
import io.sparkassay.config.Shard;
import io.sparkassay.loop.Project.Ran;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How scenarios are dealt out, and the shards that a merge refuses. */
class ShardsTest {
    private static final String FEATURE = """
            Scenario: twin
              * sample results that match
            Scenario: twin
              * sample results that differ
            Scenario: third
              * sample results that match
            """;

    @TempDir
    static Path folder;

    private static Project project;
    private static Ran first;
    private static Ran second;

    @BeforeAll
    static void runBoth() {
        project = new Project(folder);
        project.feature(FEATURE + "Scenario: since removed\n* sample results that match");
        project.run("stale", "assay.shard=2/2");
        project.feature(FEATURE);
        first = project.run("1", "assay.shard=1/2");
        second = project.run("2", "assay.shard=2/2");
    }

    @Test
    void eachScenarioIsInOneShardAndNoShardSaysProceed() {
        assertThat(first.named(Status.PASSED)).containsExactly("twin", "third");
        assertThat(first.succeeded()).isTrue();
        assertThat(first.console()).contains("PROCEED WITH CAUTION", "only shard 1/2", "assay merge");
        assertThat(second.verdicts()).containsExactly("twin FAILED WRONG_RESULTS");
    }

    @Test
    void theCommandGivesTheVerdictOfTheWholeAndFailedGoesOnFromIt() {
        try (Launched merge = Launched.java(folder, Main.class, "merge", "2", "1", "--out", "whole")) {
            assertThat(merge.assertExit(1).output()).contains("INVESTIGATE");
        }

        assertThat(ResultsFile.read(folder.resolve("whole")).scenarios())
                .extracting(ScenarioResult::status)
                .containsExactly(Status.PASSED, Status.FAILED, Status.PASSED);
        assertThat(project.rerun("whole").carried()).containsExactly("twin", "third");
    }

    @Test
    void aShardWithNothingToDoStillCountsEvenWhenStrict() {
        Ran idle = project.run("idle", "assay.shard=4/4", "assay.strict=true");

        assertThat(idle.succeeded()).isTrue();
        assertThat(idle.result().scenarios()).isEmpty();
        assertThatThrownBy(() -> project.merge("idle"))
                .hasMessage("Shards 1/4, 2/4 and 3/4 are missing, so there is no verdict.");
        assertThatThrownBy(() -> project.merge("1", "idle")).hasMessageContaining("not of one run");
    }

    @Test
    void aMissingRepeatedOrForeignShardIsRefused() {
        assertThatThrownBy(() -> project.merge("1")).hasMessageContaining("Shard 2/2 is missing");
        assertThatThrownBy(() -> project.merge("1", "2", "1")).hasMessageContaining("Shard 1/2 is repeated");
        assertThatThrownBy(() -> project.merge("1", "stale")).hasMessageContaining("ran different scenarios");
        assertThatThrownBy(() -> project.merge("1", "absent")).hasMessageContaining("There is no folder");
    }

    @Test
    void aShardThatWasKilledIsNotTakenForItsEarlierRun() throws IOException {
        Path killed = Files.createDirectory(folder.resolve("killed"));
        Files.copy(folder.resolve("stale/results.json"), killed.resolve("results.json"));
        Files.copy(folder.resolve("2").resolve(Journal.NAME), killed.resolve(Journal.NAME));

        assertThatThrownBy(() -> project.merge("1", "killed")).hasMessageContaining("did not finish");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0/4", "5/4", "2", "a/b", "1/0", "-1/2", "1/1001", ""})
    void aShardCountsFromOne(String text) {
        assertThatThrownBy(() -> Shard.parse(text)).hasMessageContaining("is not a shard");
    }
}
