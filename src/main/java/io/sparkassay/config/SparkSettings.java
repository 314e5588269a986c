package io.sparkassay.config;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the servers that we start are run.
 *
 * @param settings Spark settings for both sides of every scenario
 * @param prepareSeconds how long one preparation may take, such as generating a table, while the time limit stands still
 * @param maxServers idle servers beyond this many are stopped, least recently used first; by default, as many as fit in memory
 * @param idleMinutes how long a server kept by {@code --keep-servers} waits for the next run
 */
public record SparkSettings(
        Map<String, String> settings,
        String memory,
        GpuPresence gpu,
        @Nullable String rapidsVersion,
        @Nullable String rapidsClassifier,
        @Nullable String cometVersion,
        int startSeconds,
        int prepareSeconds,
        @Nullable Integer maxServers,
        int idleMinutes) {
    /** Whether this machine has a GPU. AUTO asks nvidia-smi. */
    public enum GpuPresence {
        AUTO,
        PRESENT,
        ABSENT
    }

    public SparkSettings {
        Settings.requirePositive("spark.startSeconds", startSeconds);
        Settings.requirePositive("spark.prepareSeconds", prepareSeconds);
        Settings.requirePositive("spark.maxServers", maxServers == null ? 1 : maxServers);
        Settings.requirePositive("spark.idleMinutes", idleMinutes);
        if (!memory.matches("(?i)[1-9]\\d*[mg]")) {
            throw AssayException.badInput("spark.memory is \"" + memory + "\". Write it as 512m or 4g.");
        }
        if (rapidsClassifier != null && !rapidsClassifier.matches("cuda\\d+(-arm64)?")) {
            throw AssayException.badInput(
                    "spark.rapidsClassifier is \"" + rapidsClassifier + "\". Write it as cuda12 or cuda13-arm64.");
        }
        settings.forEach((key, value) -> {
            if (value == null) {
                throw AssayException.badInput("spark.settings gives " + key + " no value.");
            }
        });
        Secrets.rememberAmong(settings);
    }

    public Duration startLimit() {
        return Duration.ofSeconds(startSeconds);
    }
}
