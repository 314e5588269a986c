package io.sparkassay;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.TestSpark;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.platform.suite.api.AfterSuite;
import org.junit.platform.suite.api.ConfigurationParameter;
import org.junit.platform.suite.api.IncludeEngines;
import org.junit.platform.suite.api.SelectDirectories;
import org.junit.platform.suite.api.Suite;

@Suite
@IncludeEngines("cucumber")
@SelectDirectories("features")
@ConfigurationParameter(key = "cucumber.glue", value = "io.sparkassay.steps")
@ConfigurationParameter(key = "cucumber.plugin", value = "io.sparkassay.report.AssayPlugin")
class FeaturesTest {
    private FeaturesTest() {}

    /** Scenarios that a tag leaves out count as skipped, so JUnit alone would pass a run of none. */
    @AfterSuite
    static void someScenarioRan() {
        Path results = TestSpark.RUN.options().out().resolve("results.json");
        Instant started =
                Instant.ofEpochMilli(ManagementFactory.getRuntimeMXBean().getStartTime());
        assertThat(results).as("No scenario was selected").exists();
        assertThat(ResultsFile.read(results).finishedAt())
                .as("No scenario was selected")
                .isAfter(started);
    }
}
