package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import java.util.List;

/** Whether a plan does nothing but read rows and compute columns from each, once. */
public record OneProjection(Plan plan) {
    public long projections() {
        return plan.operators().stream().filter(OneProjection::isProjection).count();
    }

    /** Joins, shuffles, and any other work. */
    public List<Operator> others() {
        return plan.operators().stream()
                .filter(operator -> operator.inSubquery()
                        || !(isProjection(operator)
                                || operator.plainName().matches(".*Scan.*|Range")
                                || Accelerator.converts(operator.name())))
                .toList();
    }

    public boolean holds() {
        return projections() == 1 && others().isEmpty();
    }

    private static boolean isProjection(Operator operator) {
        return operator.plainName().equals("Project");
    }
}
