package io.sparkassay.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Run;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void optimizedAddsFourSettingsToBaseline(String version) {
        Map<String, String> added =
                Engine.parse("Spark " + version + " with RAPIDS optimized").allSettings();
        Map<String, String> baseline =
                Engine.parse("Spark " + version + " with RAPIDS baseline").allSettings();

        assertThat(added).containsAllEntriesOf(baseline);
        added.keySet().removeAll(baseline.keySet());
        assertThat(added)
                .isEqualTo(Map.of(
                        "spark.rapids.sql.batchSizeBytes", "1073741824",
                        "spark.rapids.sql.reader.batchSizeRows", "1000000",
                        "spark.rapids.sql.variableFloatAgg.enabled", "true",
                        "spark.rapids.sql.castFloatToIntegralTypes.enabled", "true"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Spark 3.3.2                       | 3.4.x, 3.5.x or 4.x
            Spark 4.1                         | in full
            Spark 4.1.1 with RAPIDS optimised | Did you mean "optimized"?
            Spark 4.1.1 with Photon           | The forms are
            Spark 4.1.1 with RAPIDS           | "Spark 4.1.1 with RAPIDS optimized" and "Spark 4.1.1 with Comet".
            Spark 4.1.1 with Comet baseline   | The forms are
            """)
    void aWrongEngineShowsTheValidForms(String words, String message) {
        assertThatThrownBy(() -> Engine.parse(words)).hasMessageContaining(message);
    }

    @Test
    void theScenariosSettingsWinOverTheRunsAndThoseOverTheVariants(@TempDir Path folder) throws IOException {
        String yaml = "spark: {settings: {spark.a: run, spark.sql.session.timeZone: Asia/Tokyo}}";
        Run run = Scenarios.runWith("assay.config=" + Files.writeString(folder.resolve("assay.yaml"), yaml));
        Engine engine = Engine.parse("Spark 4.1.1")
                .withSettings(Map.of("spark.a", "scenario"))
                .under(run);

        assertThat(engine.allSettings())
                .containsEntry("spark.a", "scenario")
                .containsEntry("spark.sql.session.timeZone", "Asia/Tokyo");
    }

    @Test
    void substitutesAreTriedNearestFirstWithinTheLine() {
        assertThat(Version.ofSpark("4.1.1").neighbours())
                .extracting(Version::text)
                .containsExactly("4.1.1", "4.1.0", "4.1.2", "4.1.3", "4.1.4");
    }

    @Test
    void aGpuIsPresentOnlyIfTheDriverListsOneThatCudaMaySee(@TempDir Path folder) throws IOException {
        Optional<Path> lists = script(folder, "echo 'GPU 0: Example (UUID: GPU-1)'");
        Optional<Path> fails = script(folder, "echo 'No devices were found'; exit 6");

        assertThat(Gpu.detect(lists, null)).isEqualTo(new Gpu(true, "GPU 0: Example"));
        assertThat(Gpu.detect(lists, "").present()).isFalse();
        assertThat(Gpu.detect(fails, null)).isEqualTo(new Gpu(false, "nvidia-smi says \"No devices were found\""));
        assertThat(Gpu.detect(Optional.empty(), null).present()).isFalse();
    }

    /** The answers are those of CUDA's own count of devices, on a machine with one H100. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0            | true
            0,3          | true
            GPU-ad06ba1d | true
            3            | false
            3,0          | false
            none         | false
            NoDevFiles   | false
            all          | false
            """)
    void cudaSeesNoGpuUnlessTheFirstVisibleDeviceExists(String visible, boolean seen, @TempDir Path folder)
            throws IOException {
        Gpu gpu = Gpu.detect(script(folder, "echo 'GPU 0: H100 (UUID: GPU-ad06ba1d-0703)'"), visible);

        assertThat(gpu)
                .isEqualTo(new Gpu(
                        seen,
                        (seen ? "" : "CUDA_VISIBLE_DEVICES is \"" + visible + "\", which hides ") + "GPU 0: H100"));
    }

    @Test
    void aMigInstanceIsAVisibleDevice(@TempDir Path folder) throws IOException {
        Optional<Path> lists =
                script(folder, "echo 'GPU 0: H100 (UUID: GPU-1)'; echo '  MIG 1g.10gb Device 0: (UUID: MIG-2)'");

        assertThat(Gpu.detect(lists, "MIG-2").present()).isTrue();
        assertThat(Gpu.detect(lists, "MIG-GPU-1/3/0").present()).isTrue();
        assertThat(Gpu.detect(lists, "MIG-3").present()).isFalse();
    }

    private static Optional<Path> script(Path folder, String body) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "smi", ""), "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return Optional.of(file);
    }
}
