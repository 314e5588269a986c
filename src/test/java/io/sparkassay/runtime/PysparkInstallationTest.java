package io.sparkassay.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pyspark package has all of Spark 4.1.0, with the Connect that a Maven repository may lack. */
@Tag("long-running")
class PysparkInstallationTest {
    @Test
    void theMainJobsRowsForSpark410ArePlannedWithTheNearestShim(@TempDir Path folder)
            throws IOException, InterruptedException {
        Process pip = new ProcessBuilder(
                        "python3",
                        "-m",
                        "pip",
                        "install",
                        "--no-deps",
                        "--no-compile",
                        "--target",
                        folder.toString(),
                        "pyspark==4.1.0")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("pip.log").toFile())
                .start();
        assertThat(pip.waitFor())
                .as(Files.readString(folder.resolve("pip.log")))
                .isZero();
        Path config = Anywhere.config(folder, "serves: ['Spark 4.1.0*'], home: '" + folder.resolve("pyspark") + "'");
        String rows = Files.readString(Path.of("features/gpu/planned.feature"))
                .replaceAll("(?m)^ *\\| (?!4\\.1\\.0)\\d\\.\\d\\.\\d .*\n", "")
                .replaceFirst("(?s) *Scenario: Q4 has the same solution.*", "");

        List<Scenarios.Outcome> outcomes = Scenarios.runFeature(rows, "assay.config=" + config);

        assertThat(outcomes)
                .hasSize(8)
                .allSatisfy(outcome -> assertThat(outcome.assertPassed().on(Finding.Topic.ENGINE))
                        .extracting(Finding::summary)
                        .anySatisfy(summary ->
                                assertThat(summary).contains("Spark 4.1.0", "its shim for 4.1.1 is forced")));
    }
}
