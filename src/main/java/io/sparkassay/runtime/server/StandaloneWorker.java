package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a standalone worker offers. Spark takes all of it on trust, so it may be more than this machine has.
 *
 * @param discoveryScript finds the GPUs; without one, the worker declares the first so many
 */
public record StandaloneWorker(
        int cores, long memoryMebibytes, int gpus, @Nullable String discoveryScript) {
    /** A worker's memory only limits what executors may ask for. */
    private static final long AMPLE_MEBIBYTES = 1L << 20;

    public StandaloneWorker {
        if (cores < 1 || memoryMebibytes < 1 || memoryMebibytes > Integer.MAX_VALUE || gpus < 0 || gpus > 1024) {
            throw AssayException.badInput("A worker needs at least 1 core and 1 MB of memory, and 0 to 1,024 GPUs.");
        }
    }

    /** A worker with room for exactly this many executors of these settings. */
    static StandaloneWorker forExecutors(int executors, Map<String, String> settings) {
        return new StandaloneWorker(
                executors * count(settings, "spark.executor.cores"),
                AMPLE_MEBIBYTES,
                executors * count(settings, "spark.executor.resource.gpu.amount"),
                null);
    }

    private static int count(Map<String, String> settings, String key) {
        String value = settings.getOrDefault(key, "0").strip();
        if (!value.matches("\\d{1,4}")) {
            throw AssayException.badInput(key + " is \"" + value + "\", but it must be a whole number.");
        }
        return Integer.parseInt(value);
    }

    @Override
    public String toString() {
        String memory = memoryMebibytes == AMPLE_MEBIBYTES ? "any amount of memory" : memoryMebibytes + " MB";
        return cores + " cores, " + memory + " and " + gpus + " GPU";
    }
}
