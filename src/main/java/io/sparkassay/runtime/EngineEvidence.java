package io.sparkassay.runtime;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Evidence;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a side was.
 *
 * @param place where it ran, if it was started
 */
public record EngineEvidence(
        Role role,
        String label,
        @Nullable String spark,
        @Nullable String accelerator,
        @Nullable String variant,
        Map<String, String> settings,
        List<String> substitutions,
        @Nullable String place,
        List<String> components)
        implements Evidence {
    public boolean needsGpu() {
        return Accelerator.all().stream()
                .anyMatch(known -> known.needsGpu() && known.name().equals(accelerator));
    }

    public EngineEvidence as(Role other) {
        return new EngineEvidence(
                other, label, spark, accelerator, variant, settings, substitutions, place, components);
    }
}
