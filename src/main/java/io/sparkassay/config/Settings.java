package io.sparkassay.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The contents of assay.yaml. Defaults are in defaults/*.yaml beside this class, one file for each section. */
public record Settings(
        @Nullable String cache,
        int timeLimitSeconds,
        SparkSettings spark,
        TaxiSettings taxi,
        Map<String, TargetSettings> targets,
        CompareSettings compare,
        CauseSettings causes,
        TimingSettings timing,
        ProbeSettings probes,
        KafkaSettings kafka) {
    private static final Path IMPLICIT_FILE = Path.of("assay.yaml");

    public Settings {
        requirePositive("timeLimitSeconds", timeLimitSeconds);
    }

    /** The defaults, then the file (assay.yaml if none is named), then {@code assay.section.key} properties. */
    public static Settings load(@Nullable Path file, Properties overrides) {
        return SettingsReader.read(file == null && Files.exists(IMPLICIT_FILE) ? IMPLICIT_FILE : file, overrides);
    }

    static void requirePositive(String key, double value) {
        if (!(value > 0)) {
            throw AssayException.badInput(key + " must be more than 0.");
        }
    }
}
