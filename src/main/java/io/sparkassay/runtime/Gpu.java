package io.sparkassay.runtime;

import io.sparkassay.config.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether this machine has a GPU that CUDA could use.
 *
 * @param evidence the devices, or why there is none
 */
public record Gpu(boolean present, String evidence) {

    public static Gpu onThisMachine(Run run) {
        return switch (run.settings().spark().gpu()) {
            case PRESENT -> new Gpu(true, "spark.gpu is set to present");
            case ABSENT -> new Gpu(false, "spark.gpu is set to absent");
            case AUTO ->
                run.memo()
                        .get(
                                Gpu.class,
                                "here",
                                () -> detect(Programs.find("nvidia-smi"), System.getenv("CUDA_VISIBLE_DEVICES")));
        };
    }

    static Gpu detect(Optional<Path> nvidiaSmi, @Nullable String visibleDevices) {
        if (nvidiaSmi.isEmpty()) {
            return new Gpu(false, "nvidia-smi is not installed");
        }
        if (visibleDevices != null && (visibleDevices.isBlank() || visibleDevices.startsWith("-"))) {
            return new Gpu(false, "CUDA_VISIBLE_DEVICES hides every GPU");
        }
        try {
            Programs.Answer listing = Programs.run(nvidiaSmi.get(), "-L");
            String output = listing.text();
            return listing.status() == 0 && output.lines().anyMatch(line -> line.matches("GPU \\d+:.*"))
                    ? new Gpu(true, output.replaceAll(" \\(UUID: [^)]*\\)", "").replace("\n", "; "))
                    : new Gpu(
                            false,
                            "nvidia-smi says \"" + output.lines().findFirst().orElse("") + "\"");
        } catch (IOException e) {
            return new Gpu(false, "nvidia-smi cannot be run: " + e.getMessage());
        }
    }
}
