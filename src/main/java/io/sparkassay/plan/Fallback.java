package io.sparkassay.plan;

import io.sparkassay.accelerator.PlanDialect;
import java.util.List;
import java.util.Optional;

/**
 * Work that the accelerator left to Spark's own engine.
 *
 * @param bridged the operator is the accelerator's, but hands some of its expressions to Spark
 * @param reasons the accelerator's own words, where it gave any
 */
public record Fallback(Operator operator, boolean bridged, List<String> reasons, PlanDialect dialect) {
    /** The name by which a scenario can allow it. */
    public String name() {
        return dialect.bridge()
                .filter(bridge -> bridged)
                .map(PlanDialect.Bridge::name)
                .orElse(operator.name());
    }

    public Optional<String> fix() {
        return fixFor(String.join("\n", reasons));
    }

    /** The cure for just one of its reasons. */
    public Optional<String> fixFor(String reason) {
        return dialect.fix(reason, operator.details());
    }

    /** Whether this is its name in a plan, or its class's. */
    boolean isCalled(String name) {
        String[] wanted = name.split(" ", 2);
        return Reasons.kind(name).equals(Reasons.kind(name()))
                && (wanted.length == 1 || wanted[0].equals("Execute") || name().endsWith(" " + wanted[1]));
    }

    Fallback offPlan() {
        return new Fallback(operator.offPlan(), bridged, reasons, dialect);
    }
}
