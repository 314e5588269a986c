package io.sparkassay.testing.glue;

import io.cucumber.java.After;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.Findings;
import java.util.List;

/** Hands a scenario's findings to the test that ran it. */
public final class FindingsSpy {
    private static volatile List<Finding> last = List.of();

    private final Findings findings;

    public FindingsSpy(Findings findings) {
        this.findings = findings;
    }

    public static List<Finding> last() {
        return last;
    }

    @After(order = Integer.MIN_VALUE)
    public void keep() {
        last = findings.all();
    }
}
