package io.sparkassay.steps;

import io.sparkassay.finding.Finding;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What one scenario has found so far. Everything added here reaches the report, whether or not the scenario passes. */
public final class Findings {
    private final List<Finding> found = new CopyOnWriteArrayList<>();

    public void add(Finding finding) {
        found.add(finding);
    }

    /** Adds the finding, and fails the step with it if its claim does not hold. */
    public void check(Finding finding) {
        add(finding);
        if (finding.outcome() == Finding.Outcome.FAILS) {
            throw new AssertionError(finding.summary());
        }
    }

    public List<Finding> all() {
        return List.copyOf(found);
    }
}
