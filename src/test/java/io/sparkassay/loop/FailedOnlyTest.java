package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.loop.Project.Ran;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What --failed carries over, and each change that must keep it from doing so. */
class FailedOnlyTest {
    private static final String FEATURE = """
            Scenario: passes
              Given the variables:
                | job | HERE/job.sql |
              * sample results that match
            Scenario: differs
              * sample results that %s
            """;

    @TempDir
    Path folder;

    private Project project;

    @BeforeEach
    void runOnce() {
        project = new Project(folder);
        project.write("job.sql", "SELECT * FROM csv.`HERE/data`");
        project.write("data/1.csv", "1");
        project.feature(FEATURE.formatted("differ"));
        assertThat(project.run("out").console()).doesNotContain("Since the last run");
    }

    @Test
    void whatPassedIsCarriedOverAndMarkedAndTheRestRuns() throws IOException {
        Ran still = project.rerun("out");
        project.feature("\n\n" + FEATURE.formatted("match"));
        Ran fixed = project.rerun("out");

        assertThat(still.succeeded()).isFalse();
        assertThat(still.console()).contains("0 fixed, 0 new, 1 still differs", "1 result was carried over");
        assertThat(fixed.succeeded()).isTrue();
        assertThat(fixed.carried()).containsExactly("passes");
        assertThat(fixed.recommendation()).isEqualTo(Verdict.Recommendation.PROCEED);
        assertThat(Files.readString(folder.resolve("out/summary.md")))
                .contains("1 fixed, 0 new, 0 still differ", "carried over");
    }

    @Test
    void nothingIsCarriedOverOnceAStepASettingOrAFileThatItLeadsToHasChanged() {
        project.write("data/1.csv", "2");
        assertThat(project.rerun("out").carried()).isEmpty();
        assertThat(project.rerun("out", "assay.compare.sampleRows=7").carried()).isEmpty();
        project.feature(FEATURE.formatted("differ").replace("| job |", "| other |"));
        assertThat(project.rerun("out", "assay.compare.sampleRows=7").carried()).isEmpty();
    }

    @Test
    void aPassIsForgottenOnceTheScenarioHasFailed() {
        project.feature(FEATURE.formatted("differ").replace("that match", "that differ"));
        assertThat(project.rerun("out").console()).contains("0 fixed, 1 new, 1 still differs");
        project.feature(FEATURE.formatted("differ"));

        assertThat(project.rerun("out").carried()).isEmpty();
    }

    @Test
    void aDamagedJournalCostsOnlyItsDamagedLines() throws IOException {
        Path journal = folder.resolve("out").resolve(Journal.NAME);
        Files.writeString(
                journal, "{\"entry\":\"file\"}\n\0\0\n[]\nnull\n" + Files.readString(journal) + "{\"entry\":\"scen");

        assertThat(project.rerun("out").carried()).containsExactly("passes");
    }
}
