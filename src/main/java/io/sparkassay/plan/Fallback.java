package io.sparkassay.plan;

import java.util.List;
import java.util.Optional;

/**
 * Work that the accelerator left to Spark's own engine.
 *
 * @param bridged the operator is on the GPU, but hands some of its expressions to the CPU
 * @param reasons the accelerator's own words, where it gave any
 */
public record Fallback(Operator operator, boolean bridged, List<String> reasons) {
    static final String BRIDGE = "GpuCpuBridge";

    /** The name by which a scenario can allow it. */
    public String name() {
        return bridged ? BRIDGE : operator.name();
    }

    public Optional<String> fix() {
        return Fixes.of(operator, String.join("\n", reasons));
    }

    /** The cure for just one of its reasons. */
    public Optional<String> fixFor(String reason) {
        return Fixes.of(operator, reason);
    }
}
