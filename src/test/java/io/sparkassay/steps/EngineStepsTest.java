package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.sparkassay.finding.Finding;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class EngineStepsTest {
    private static final String QUERY = "When both run:\n'''\nSELECT 1\n'''\n";
    private static final String ON_GPU = "Given the candidate is Spark 3.5.7 with RAPIDS optimized\n" + QUERY;

    @Test
    void withoutAGpuARowSkipsOrUnderEitherFlagFails() {
        Scenarios.run(ON_GPU, "assay.spark.gpu=absent").assertSkipped("No GPU", "did not run");
        Scenarios.run(ON_GPU, "assay.spark.gpu=absent", "assay.require-gpu=true")
                .assertFailed("--require-gpu");
        Scenarios.run(ON_GPU, "assay.spark.gpu=absent", "assay.strict=true").assertFailed("--strict");
    }

    @Test
    void aScenarioMustNameItsSpark() {
        Scenarios.run(QUERY).assertBroken("names no Spark");
    }

    @Test
    @Tag("spark")
    void cudasRefusalReachesTheUserAsOneSentence() {
        assumeFalse(Gpu.onThisMachine(TestSpark.RUN).present(), "CUDA would not refuse here");

        Scenarios.Outcome outcome =
                Scenarios.run(ON_GPU, "assay.spark.gpu=present").assertBroken("CUDA found no GPU", "cudaError");

        assertThat(outcome.message()).hasLineCount(1).hasSizeLessThan(250);
    }

    @Test
    @Tag("spark")
    void strictFailsExactlyWhereSomethingIsSubstituted() {
        List<String> substitutions = TestSpark.server("4.1.1").software().substitutions();

        Scenarios.Outcome strict = Scenarios.run("Given Spark 4.1.1\n" + QUERY, "assay.strict=true");

        assertThat(strict.status()).isEqualTo(substitutions.isEmpty() ? "passed" : "failed");
        assertThat(StoredData.of(strict.on(Finding.Topic.ENGINE).get(0))).containsEntry("substitutions", substitutions);
    }

    @Test
    @Tag("spark")
    void atTheTimeLimitTheQueryIsNamedAndTheNextScenarioRunsCleanly() {
        List<Scenarios.Outcome> outcomes = Scenarios.runFeature("""
                Feature: Limits
                  Scenario: Endless
                    Given Spark 3.5.7
                    And a time limit of 3 seconds
                    When the candidate runs:
                      '''
                      SELECT sum(hash(id)) AS endless FROM range(9000000000000)
                      '''
                  Scenario: Next
                    Given Spark 3.5.7
                    And a time limit of 120 seconds
                    When both run:
                      '''
                      SELECT sum(id) FROM range(100)
                      '''
                    Then the results match
                """);

        outcomes.get(0).assertBroken("time limit of 3 seconds", "AS endless");
        outcomes.get(1).assertPassed();
    }

    @Test
    @Tag("spark")
    void sidesOnOneServerShareNeitherSettingsNorTables() {
        Scenarios.run("""
                        Given Spark 3.5.7
                        And the candidate has the settings:
                          | spark.sql.session.timeZone | Asia/Tokyo |
                        When both run:
                          '''
                          CREATE TABLE own USING parquet AS SELECT current_timezone() AS zone
                          '''
                        And both run:
                          '''
                          SELECT * FROM own
                          '''
                        Then the results match
                        """).assertFailed("zone");
    }
}
