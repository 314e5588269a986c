package io.sparkassay.accelerator.rapids;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.runtime.GpuCard;
import io.sparkassay.runtime.GpuPlugin;
import io.sparkassay.runtime.Version;
import io.sparkassay.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RapidsBuildTest {
    private static GpuCard card(String driver, int architecture) {
        return new GpuCard("0", "GPU-1", "a card", driver, architecture, 16L << 30, 16L << 30, false);
    }

    @ParameterizedTest
    @CsvSource({
        "570.86, 90, amd64, ''",
        "590.48.01, 90, amd64, cuda13/",
        "580.65, 70, amd64, ''",
        "570.86, 90, aarch64, cuda12-arm64",
        "580.95, 121, aarch64, cuda13-arm64/cuda12-arm64"
    })
    void theClassifierFollowsProcessorDriverAndChip(String driver, int architecture, String processor, String tried) {
        assertThat(String.join("/", RapidsBuild.classifiers(List.of(card(driver, architecture)), processor)))
                .isEqualTo(tried);
    }

    @ParameterizedTest
    @Tag("spark")
    @ValueSource(strings = {"4.1.1", "3.5.7"})
    void theUsualJarIsNotForArmAndKnowsTheKeysThatShareACard(String spark) {
        Path jar = RapidsReleases.forSpark(TestSpark.RUN, Version.ofSpark(spark))
                .jars()
                .get(0);
        assertThat(RapidsBuild.of(jar).fitness(card("570.86", 90), "aarch64"))
                .filteredOn(need -> !need.fits())
                .extracting(GpuPlugin.Fitness::subject)
                .containsExactly("Processor");
        assertThat(RapidsKeys.of(jar, TestSpark.RUN.cache()).names())
                .containsAll(RapidsPool.share(2, List.of(card("570.86", 90)), Map.of())
                        .keySet())
                .containsAll(RapidsPool.share(2, List.of(), Map.of()).keySet());
    }

    @Test
    void aSparkThatNvidiaDoesNotSupportBehindConnectHasACaveat() {
        assertThat(new Rapids().connectCaveat("3.5.5")).isPresent();
        assertThat(new Rapids().connectCaveat("3.5.6")).isEmpty();
    }

    @Test
    void aServerThatFoundTheCardTakenSaysSo() {
        String log =
                "IllegalArgumentException: The pool allocation of -12.5 MiB (gpu.free: 627.5,spark.rapids.memory.gpu.allocFraction: (=1.0,"
                        + " was less than allocation of 3732.0 MiB (gpu.total: 14930.0 MiB, spark.rapids.memory.gpu.minAllocFraction: 0.25";
        assertThat(new Rapids().causeOfDeathIn(log).orElseThrow()).contains("only 627.5 MiB is free");
    }
}
