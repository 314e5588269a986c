package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Evidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a plan's operators are.
 *
 * @param accelerated whether any is on the device
 * @param partly whether the claim was only that some are, as for a stream, whose source never is
 * @param fallbacks each reason for each operator on the CPU, other than the allowed ones
 */
public record PlacementEvidence(
        String device,
        boolean accelerated,
        int acceleratedOperators,
        boolean partly,
        List<Reason> fallbacks,
        List<String> allowed)
        implements Evidence {
    /** Why an operator is on the CPU, with any known cure. */
    public record Reason(
            String operator, String reason, @Nullable String fix) {}

    public boolean isOn(Accelerator accelerator) {
        return accelerator.device().equals(device);
    }

    public boolean concernsGpu() {
        return Accelerator.all().stream().anyMatch(known -> known.needsGpu() && isOn(known));
    }
}
