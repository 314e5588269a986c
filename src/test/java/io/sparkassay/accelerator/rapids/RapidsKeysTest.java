package io.sparkassay.accelerator.rapids;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Cache;
import io.sparkassay.lint.ValueType;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.runtime.Version;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class RapidsKeysTest {
    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void theRealJarGivesItsKeysWithTheirTypesAndScopes(String spark) {
        RapidsKeys keys = RapidsKeys.forSpark(TestSpark.RUN, Version.ofSpark(spark));

        assertThat(keys.source()).matches("RAPIDS \\d+\\.\\d+\\.\\d+");
        assertThat(keys.names())
                .contains(
                        "spark.rapids.sql.castFloatToIntegralTypes.enabled",
                        "spark.rapids.sql.python.gpu.enabled",
                        "spark.rapids.filecache.enabled",
                        "spark.rapids.shims-provider-override",
                        "spark.rapids.sql.exec.SortExec",
                        "spark.rapids.sql.expression.CurrentRow$",
                        "spark.rapids.sql.input.ParquetScan")
                .doesNotContain(
                        "spark.rapids.sql.python.enabled",
                        "spark.rapids.sql.castFloatToInt.enabled",
                        "spark.rapids.memory.gpu.pooling.enabled");
        assertThat(keys.knows("spark.rapids.sql.optimizer.gpu.exec.SortExec")).isTrue();
        assertThat(keys.knows("spark.rapids.sql.exec.SortExce")).isFalse();
        assertThat(keys.names().stream().filter(keys::isStartUpOnly))
                .contains(HostMemory.PINNED_POOL, "spark.rapids.memory.gpu.maxAllocFraction")
                .doesNotContain("spark.rapids.sql.enabled");
        assertThat(keys.typeOf("spark.rapids.sql.batchSizeBytes")).isEqualTo(ValueType.SIZE);
        assertThat(keys.typeOf("spark.rapids.sql.enabled")).isEqualTo(ValueType.BOOLEAN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void weNeverGiveAStartUpKeyToASessionOurselves(String spark) {
        RapidsKeys keys = RapidsKeys.forSpark(TestSpark.RUN, Version.ofSpark(spark));

        assertThat(keys.names().stream().filter(keys::isStartUpOnly))
                .isNotEmpty()
                .noneMatch(SettingScope::isSession);
    }

    @Test
    void aFileThatIsNotThePluginIsRefused(@TempDir Path folder) throws IOException {
        Cache cache = new Cache(folder.resolve("cache"));
        Path text = Files.writeString(folder.resolve("text.jar"), "not a jar");
        Path empty = folder.resolve("empty.jar");
        new ZipOutputStream(Files.newOutputStream(empty)).close();

        assertThatThrownBy(() -> RapidsKeys.of(text, cache)).hasMessageContaining("cannot be read as a jar");
        assertThatThrownBy(() -> RapidsKeys.of(empty, cache)).hasMessageContaining("is not the RAPIDS plugin");
    }
}
