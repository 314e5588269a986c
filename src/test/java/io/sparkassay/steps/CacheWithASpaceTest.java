package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** It needs servers of its own, since theirs is the folder with the space. */
@Tag("spark")
@Tag("long-running")
class CacheWithASpaceTest {
    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void whatIsWrittenUnderOutputStaysInsideTheCache(String version, @TempDir Path folder) throws IOException {
        SparkDistribution.of(TestSpark.RUN, Engine.parse("Spark " + version));
        Files.writeString(folder.resolve("assay.yaml"), "cache: my cache");
        Files.writeString(folder.resolve("a.feature"), """
                Feature: F
                  Scenario Outline: writes <n>
                    Given Spark %s
                    When the candidate runs the job:
                      \"""
                      INSERT OVERWRITE DIRECTORY '${output}/a' USING parquet SELECT 1 AS x;
                      CREATE TABLE t USING parquet LOCATION '${output}/b' AS SELECT 2 AS x;
                      SELECT x, '${output}' LIKE '%%/my cache/%%' AS inside
                      FROM (SELECT * FROM t UNION ALL SELECT * FROM parquet.`${output}/a`)
                      \"""
                    Then the candidate returns:
                      | x | inside |
                      | 1 | true   |
                      | 2 | true   |
                    Examples:
                      | n |
                      | 1 |
                      | 2 |
                """.formatted(version));

        try (Launched run = Launched.java(folder, Main.class, "run", "a.feature", "--offline")) {
            assertThat(run.assertExit(0).output())
                    .contains("2 passed")
                    .as("The server can be scrubbed, and serves both")
                    .containsOnlyOnce("Starting Spark");
        }

        assertThat(Folders.list(folder))
                .extracting(file -> file.getFileName().toString())
                .containsExactly("a.feature", "assay.yaml", "my cache", "target");
    }
}
