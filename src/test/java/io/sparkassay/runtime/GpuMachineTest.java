package io.sparkassay.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.cli.Main;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Run;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.process.Container;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.runtime.server.StandaloneServer;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.SharedData;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is decided from nvidia-smi's recordings. Nothing here executes on a GPU. */
class GpuMachineTest {
    private static final String POOL = "spark.rapids.memory.gpu.allocSize";
    private static final Engine CPU = Engine.parse("Spark 4.1.1");
    private static final Engine BASELINE = Engine.parse("Spark 4.1.1 with RAPIDS baseline");
    private static final Engine OLD = Engine.parse("Spark 3.5.7 with RAPIDS optimized");

    @TempDir
    Path folder;

    @Test
    void againstTheCpuASideHasTheWholeCardAndBothWriteAnEventLog() throws IOException {
        Run run = runOn(recording("l40s-load"), "");
        assertThat(GpuSharing.beside(run, BASELINE, CPU).settings())
                .isEqualTo(Map.of("spark.eventLog.enabled", "true"));
        assertThat(GpuSharing.beside(run, CPU, BASELINE).settings())
                .isEqualTo(Map.of("spark.eventLog.enabled", "true"));
        assertThat(GpuSharing.beside(run, CPU, CPU)).isEqualTo(CPU);
    }

    @Test
    void twoSidesGetEqualPoolsThatFitWhatIsFree() throws IOException {
        Run run = runOn(recording("l40s-load"), "");
        // Half of 44,225 MiB, less 640 that RAPIDS reserves and 512 for CUDA.
        assertThat(GpuSharing.beside(run, BASELINE, OLD).settings()).containsEntry(POOL, "20960m");
        assertThat(GpuSharing.beside(run, OLD, BASELINE).settings()).containsEntry(POOL, "20960m");
        assertThat(GpuSharing.beside(
                                run, OLD.withSettings(Map.of("spark.rapids.memory.gpu.allocFraction", "0.3")), BASELINE)
                        .settings())
                .doesNotContainKey(POOL);
        assertThat(GpuSharing.beside(runOn(recording("h100-mig-idle"), ""), OLD, BASELINE)
                        .settings())
                .containsEntry("spark.rapids.memory.gpu.pool", "NONE");
    }

    @Test
    void executorsShareOneCard() throws IOException {
        Run run = runOn(recording("l40s-load"), "targets: {two: {executors: 2, serves: ['*RAPIDS*']}}");
        assertThat(GpuSharing.beside(run, BASELINE, CPU).settings()).containsEntry(POOL, "20960m");
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void withACardForEachARealWorkerGivesExecutorsDifferentOnes() throws IOException {
        String two = recording("l40s-idle").strip() + "\n"
                + recording("l40s-load").lines().toList().get(1);
        Map<String, String> settings = GpuSharing.beside(
                        runOn(two, "targets: {two: {executors: 2, serves: ['*']}}"), BASELINE, CPU)
                .settings();
        assertThat(settings).doesNotContainKey(POOL);

        Launch launch = Launch.of(
                TestSpark.RUN, new Memo(), CPU.withSettings(settings), SparkDistribution.of(TestSpark.RUN, CPU), false);
        try (StandaloneServer server = StandaloneServer.start(launch, 2)) {
            assertThat(new SparkRestApi(server.ui().orElseThrow())
                            .read("executors")
                            .findValues("addresses"))
                    .extracting(JsonNode::toString)
                    .containsExactlyInAnyOrder("[\"0\"]", "[\"1\"]");
        }
    }

    @Test
    @Tag("spark")
    void doctorHoldsTheCardAgainstTheRealJars() throws IOException {
        assertThat(doctor(recording("h100-80gb-hbm3-load").replace("590.48.01", "570.86"), 0))
                .containsPattern("OK +Driver +570.86 runs up to CUDA 12, and the jar is for CUDA 12")
                .containsPattern("OK +Chip +NVIDIA H100 80GB HBM3 has compute capability 9.0")
                .containsPattern("OK +Memory");
        assertThat(doctor(
                        recording("l40s-load")
                                .replace("595.80", "470.57")
                                .replace(", 8.9,", ", 6.1,")
                                .replace("44225 MiB", "9000 MiB"),
                        1))
                .containsPattern("PROBLEM +Driver .*\\n +Fix: Install the NVIDIA driver 525")
                .containsPattern("PROBLEM +Chip .*6.1")
                .containsPattern("PROBLEM +Memory");
    }

    @Test
    void cudaVisibleDevicesChoosesCardsHereAndInContainers() throws IOException {
        List<GpuCard> cards = GpuCard.parse(recording("l40s-idle"));
        assertThat(GpuCard.visible(cards, cards.get(0).uuid().substring(0, 8)))
                .isEqualTo(cards)
                .hasSize(1);
        assertThat(GpuCard.visible(cards, "1")).isEmpty();
        assertThat(GpuCard.visible(cards, "3,0")).isEmpty();
        assertThat(GpuCard.visible(cards, "0,3")).isEqualTo(cards);
        assertThat(Container.gpuRequest("2, 3,-1,0").getDeviceIds()).containsExactly("2", "3");
        assertThat(Container.gpuRequest(null).getCount()).isEqualTo(-1);
    }

    @Test
    void aProgramOffThePathIsFoundInTheDriversFolder() throws IOException {
        runOn("", "");
        assertThat(Programs.find("nvidia-smi", "/nowhere", folder)).contains(folder.resolve("nvidia-smi"));
    }

    private String doctor(String csv, int status) throws IOException {
        runOn(csv, "");
        try (Launched doctor = Launched.java(folder, Main.class, "doctor")) {
            return doctor.assertExit(status).output();
        }
    }

    private static String recording(String name) throws IOException {
        return Files.readString(SharedData.resolve("nvidia-smi/" + name + ".csv"));
    }

    private Run runOn(String csv, String more) throws IOException {
        Path replay = Files.writeString(
                folder.resolve("nvidia-smi"),
                "#!/bin/sh\ncat '" + Files.writeString(folder.resolve("cards.csv"), csv) + "'\n");
        assertThat(replay.toFile().setExecutable(true)).isTrue();
        String yaml = "spark: {gpu: present}\nprobes: {nvidiaSmi: {command: '" + replay + "'}}\n" + more;
        return Scenarios.runWith("assay.config=" + Files.writeString(folder.resolve("assay.yaml"), yaml));
    }
}
