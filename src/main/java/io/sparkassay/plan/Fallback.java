package io.sparkassay.plan;

import io.sparkassay.accelerator.PlanDialect;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Work that the accelerator left to Spark's own engine.
 *
 * @param bridged the operator is the accelerator's, but hands some of its expressions to Spark
 * @param reasons the accelerator's own words, where it gave any
 * @param outlastsSettings it is still there when planned with the settings that its reasons name
 */
public record Fallback(
        Operator operator, boolean bridged, List<String> reasons, PlanDialect dialect, boolean outlastsSettings) {

    Fallback(Operator operator, boolean bridged, List<String> reasons, PlanDialect dialect) {
        this(operator, bridged, reasons, dialect, false);
    }

    /** The keys that its reasons say to set to true. */
    List<String> settingsToTry() {
        return reasons.stream()
                .flatMap(reason -> PlanDialect.settingNamedIn(reason).stream())
                .toList();
    }

    /** The name by which a scenario can allow it. */
    public String name() {
        return dialect.bridge()
                .filter(bridge -> bridged)
                .map(PlanDialect.Bridge::name)
                .orElse(operator.name());
    }

    /** Its reasons, or a clause that stands in for them where the accelerator gave none. */
    public List<String> explanations() {
        if (!reasons.isEmpty()) {
            return reasons;
        }
        return List.of(
                Writers.mayWrite(operator) && !bridged
                        ? "Spark's own writer stores the rows"
                        : "no reason was logged that we can read");
    }

    public Optional<String> fix() {
        return fixFor(String.join("\n", reasons));
    }

    /** The cure for just one of its reasons. */
    public Optional<String> fixFor(String reason) {
        return dialect.fix(reason, operator.details())
                .filter(fix -> !outlastsSettings || settingsToTry().stream().noneMatch(fix::contains));
    }

    public boolean isAmong(Collection<String> names) {
        return names.stream().anyMatch(this::isCalled);
    }

    /** Whether this is the operator's name in a plan, or the name of its class. */
    boolean isCalled(String name) {
        String[] wanted = name.split(" ", 2);
        return name().equals("Execute " + name)
                || (Reasons.kind(name).equals(Reasons.kind(name()))
                        && (wanted.length == 1 || wanted[0].equals("Execute") || name().endsWith(" " + wanted[1])));
    }

    Fallback offPlan() {
        return new Fallback(operator.offPlan(), bridged, reasons, dialect, outlastsSettings);
    }
}
