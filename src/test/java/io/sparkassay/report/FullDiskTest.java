package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.cli.Main;
import io.sparkassay.config.AssayException;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.SmallDisk;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.ScenarioResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullDiskTest {
    private static final String FULL = "No space left on device";

    @TempDir
    Path mountPoint;

    @Test
    void theLastReportAndItsHistoryStayWhole() throws IOException {
        try (SmallDisk disk = new SmallDisk(mountPoint, 32)) {
            Path out = disk.root().resolve("out");
            Report.write(Results.run(Results.scenario("first")), out);
            byte[] page = Files.readAllBytes(out.resolve(OutputFolder.PAGE));
            disk.fillLeaving(512);

            assertThatThrownBy(() -> Report.write(Results.run(Results.scenario("second")), out))
                    .isInstanceOf(AssayException.class)
                    .hasMessageContainingAll("Cannot write the report", FULL);

            assertThat(out.resolve(OutputFolder.PAGE)).hasBinaryContent(page);
            assertThat(ResultsFile.read(out.resolve(ResultsFile.NAME)).scenarios())
                    .extracting(ScenarioResult::name)
                    .containsExactly("first");
            disk.makeRoom();
            Report.write(Results.run(Results.scenario("third")), out);
            assertThat(Json.MAPPER.readTree(
                            out.resolve("assay-history/history-trend.json").toFile()))
                    .hasSize(2);
        }
    }

    @Test
    void aFullTemporaryFolderDoesNotCostARunItsReport(@TempDir Path project) throws IOException {
        Files.writeString(project.resolve("a.feature"), "Feature: F\nScenario: S\nGiven a time limit of 9 seconds");
        try (SmallDisk disk = new SmallDisk(mountPoint, 1)) {
            disk.fillLeaving(0);
            List<String> line = Launched.javaLine(Main.class, "run", "a.feature");
            line.add(1, "-Djava.io.tmpdir=" + mountPoint);
            try (Launched run = disk.command(project, line)) {
                assertThat(run.assertExit(0).output()).contains("Report: ").doesNotContain("\tat ");
            }
        }
    }

    @Test
    @Tag("spark")
    void anEngineThatDoesNotFitLeavesNothingInTheCache() {
        try (SmallDisk disk = new SmallDisk(mountPoint, 32)) {
            assertThatThrownBy(() -> SparkDistribution.of(
                            Scenarios.runWith("assay.cache=" + disk.root()), Engine.parse("Spark 3.5.7")))
                    .hasMessageContainingAll("in the cache", FULL);

            assertThat(disk.root().resolve("engines")).isEmptyDirectory();
        }
    }

    @Test
    @Tag("spark")
    @Tag("slow")
    void dataThatDidNotFitIsNotTakenForWholeByTheNextScenario(@TempDir Path project) throws IOException {
        Files.writeString(project.resolve("assay.yaml"), "cache: cache\ntaxi: {rows: 100000}");
        Files.writeString(project.resolve("a.feature"), """
                Feature: A full disk
                  Scenario Outline: The <turn> try
                    Given Spark 3.5.7
                    And the NYC taxi trips
                    When the candidate runs:
                      \"""
                      SELECT count(*) FROM trips
                      \"""
                    Examples:
                      | turn   |
                      | first  |
                      | second |
                """);
        try (SmallDisk disk = new SmallDisk(Files.createDirectories(project.resolve("cache/data")), 1);
                Launched run = disk.java(project, Main.class, "run", "a.feature")) {
            run.assertExit(1);
        }

        assertThat(ResultsFile.read(project.resolve("target/assay/results.json"))
                        .scenarios())
                .hasSize(2)
                .allSatisfy(scenario -> {
                    assertThat(scenario.problem().message()).contains("preparing", FULL);
                    assertThat(scenario.problem().category()).isEqualTo(Category.INFRASTRUCTURE);
                });
    }
}
