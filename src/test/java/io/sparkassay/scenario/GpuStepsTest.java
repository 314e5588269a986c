package io.sparkassay.scenario;

import static io.sparkassay.probe.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.ByteSize;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.Eventually;
import io.sparkassay.probe.Pages;
import io.sparkassay.saved.StoredData;
import io.sparkassay.steps.GpuSteps;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.ThenLedger;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class GpuStepsTest {
    private static final String PROBED = """
            Given Spark 3.5.7
            And the GPU is probed
            When the candidate runs:
              '''
              SELECT %s FROM range(1)
              '''
            """;
    private static final String NO_SMI = "assay.probes.nvidiaSmi.enabled=false";

    @AutoClose
    private final Pages exporter = new Pages().with("/metrics", """
            DCGM_FI_DEV_GPU_UTIL{gpu="0"} 60
            DCGM_FI_DEV_FB_USED{gpu="0"} 20480
            """);

    private final String dcgm = "assay.probes.dcgm.urls=" + exporter.uri("/metrics");

    @Test
    void aQueryOnTheCpuHasNoGpuFigureAndSatisfiesNotEvenAnUpperLimit() {
        Scenarios.Outcome outcome = Scenarios.run(
                        PROBED.formatted("id") + "Then gpu_memory_used is at most 1 TB", NO_SMI)
                .assertSkipped("gpu_memory_used was not measured", "shows no RAPIDS accumulator");
        assertThat(StoredData.of(outcome.on(Finding.Topic.GPU).get(1)))
                .containsOnlyKeys("role", "query", "notMeasured");
    }

    @Test
    void aQueryShorterThanTheRefreshIntervalFailsAStrictRun() {
        Scenarios.run(
                        PROBED.formatted("id") + "Then the peak gpu_utilization is at least 1%",
                        NO_SMI,
                        dcgm,
                        "assay.probes.dcgm.refreshSeconds=3600",
                        "assay.strict=true")
                .assertFailed("less than the refresh interval of the DCGM exporter", "--strict");
    }

    @Test
    void samplesAndTheIdleReadingSurviveAFailedQuery() {
        Finding finding = Scenarios.run(PROBED.formatted("raise_error('no good')"), NO_SMI, dcgm)
                .assertBroken("no good")
                .on(Finding.Topic.GPU)
                .get(0);
        assertThat(StoredData.of(finding).get("devices").toString()).contains("idleUtilization=60.0");
        assertThat(finding.blocks())
                .hasAtLeastOneElementOfType(Block.Lines.class)
                .hasAtLeastOneElementOfType(Block.Csv.class);
    }

    @Test
    void aCheckWithoutAProbeOrATimingSaysWhichStepIsMissing() {
        Scenarios.run("Then gpu_retries is at most 0").assertBroken("Given the GPU is probed");
        Scenarios.run("Then speedup_factor is at least 0.5").assertBroken("When both are timed");
    }

    @Test
    void theSpeedupFactorIsTheTimingsAndCanFail() {
        Scenarios.Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                And the GPU is probed
                And at most 1 warm-up
                When both are timed on:
                  '''
                  SELECT 1
                  '''
                Then speedup_factor is at least 0.000001
                And speedup_factor is at least 1000000
                """, NO_SMI).assertFailed("times as fast");
        double ratio = outcome.on(Finding.Topic.TIMING).stream()
                .filter(finding -> StoredData.of(finding).containsKey("verdict"))
                .mapToDouble(finding -> (Double) StoredData.of(finding).get("ratio"))
                .findFirst()
                .orElseThrow();
        assertThat(outcome.on(Finding.Topic.GPU))
                .singleElement()
                .satisfies(finding -> assertThat(StoredData.of(finding)).containsEntry("speedup_factor", 1 / ratio));
    }

    @Test
    void eachCheckHoldsAtItsFigureAndFailsBeyondIt(@TempDir Path folder) throws IOException {
        Path log = Files.createFile(folder.resolve("events"));
        try (ProbeFixture scenario = new ProbeFixture(
                false,
                Optional.empty(),
                dcgm,
                "assay.probes.dcgm.seconds=0.05",
                "assay.probes.dcgm.refreshSeconds=0.05",
                "assay.probes.eventLog=" + log)) {
            GpuSteps steps = scenario.parts.get(GpuSteps.class);
            steps.probed();
            eventually(() -> {
                write(log, "");
                scenario.observe(() -> {
                    write(log, eventsOf(scenario.candidate.session().id()));
                    Eventually.pause(0.3);
                });
                assertThatThrownBy(() -> steps.meanUtilization(Bound.AT_LEAST, 61))
                        .hasMessageStartingWith("gpu_utilization_mean is 60%, but must be at least 61% (");
            });
            assertExactly("gpu_utilization_mean is 60%", scenario, "meanUtilization", 60);
            assertExactly("gpu_utilization_peak is 60%", scenario, "peakUtilization", 60);
            assertExactly("gpu_device_memory_used is 20 GB", scenario, "deviceMemoryUsed", ByteSize.parse("20 GB"));
            assertExactly("gpu_memory_used is 1 GB", scenario, "memoryUsed", ByteSize.parse("1 GB"));
            assertExactly("gpu_spark_time is 2.5 s", scenario, "sparkTime", 2.5);
            assertExactly("gpu_spill is 1 KB", scenario, "spill", ByteSize.parse("1 KB"));
            assertExactly("gpu_spill_time is 0.25 s", scenario, "spillTime", 0.25);
            assertExactly("gpu_retries is 3", scenario, "retries", 3);

            scenario.close();
            List<Finding> all = scenario.state.findings().all().stream()
                    .filter(found -> found.topic() == Finding.Topic.GPU)
                    .toList();
            assertThat(all.get(all.size() - 1).summary())
                    .isEqualTo("GPU probes of the candidate: gpu_memory_used 1 GB, gpu_utilization_mean 60%,"
                            + " gpu_utilization_peak 60%, gpu_spark_time 2.5 s, speedup_factor not measured.");
        }
    }

    private static void assertExactly(String figure, ProbeFixture scenario, String method, Object limit) {
        Consumer<Bound> step =
                bound -> ThenLedger.perform(scenario.state, scenario.parts.get(GpuSteps.class), method, bound, limit);
        step.accept(Bound.AT_LEAST);
        step.accept(Bound.AT_MOST);
        for (Bound bound : List.of(Bound.MORE_THAN, Bound.LESS_THAN)) {
            assertThatThrownBy(() -> step.accept(bound))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageStartingWith(figure + ", but must be " + bound);
        }
    }

    private static String eventsOf(String session) {
        return """
                {"Event":"SparkListenerJobStart","Job ID":0,"Stage Infos":[{"Stage ID":0}],\
                "Properties":{"spark.job.tags":"x_Session_%s"}}
                {"Event":"SparkListenerStageCompleted","Stage Info":{"Stage ID":0,"Accumulables":[\
                {"ID":1,"Name":"gpuTime","Value":"00:00:02.500"},{"ID":2,"Name":"gpuRetryCount","Value":"3"},\
                {"ID":3,"Name":"gpuMaxDeviceMemoryBytes","Value":"1073741824"},\
                {"ID":4,"Name":"gpuSpillToHostBytes","Value":"1024"},\
                {"ID":5,"Name":"gpuSpillToHostTime","Value":"00:00:00.250"}]}}
                {"Event":"SparkListenerJobEnd","Job ID":0}
                """.formatted(session);
    }

    private static void write(Path file, String text) {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
