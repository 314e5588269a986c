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
        try {
            Programs.Answer listing = Programs.run(nvidiaSmi.get(), "-L");
            String output = listing.text();
            if (listing.status() != 0 || output.lines().noneMatch(line -> line.matches("GPU \\d+:.*"))) {
                return new Gpu(
                        false, "nvidia-smi says \"" + output.lines().findFirst().orElse("") + "\"");
            }
            String devices = output.replaceAll(" \\(UUID: [^)]*\\)", "").replace("\n", "; ");
            return visibleDevices == null || startsWithADevice(visibleDevices, output)
                    ? new Gpu(true, devices)
                    : new Gpu(false, "CUDA_VISIBLE_DEVICES is \"" + visibleDevices + "\", which hides " + devices);
        } catch (IOException e) {
            return new Gpu(false, "nvidia-smi cannot be run: " + e.getMessage());
        }
    }

    /** CUDA reads the names up to the first that no device has. */
    private static boolean startsWithADevice(String visibleDevices, String listing) {
        return GpuCard.namesIn(visibleDevices).stream()
                .limit(1)
                // The older name of a MIG instance is not listed, but holds its card's id.
                .map(name -> name.replaceFirst("^MIG-(GPU-[^/]+)/.*", "$1"))
                .anyMatch(name -> listing.contains(name.matches("\\d+") ? "GPU " + name + ":" : "(UUID: " + name));
    }
}
