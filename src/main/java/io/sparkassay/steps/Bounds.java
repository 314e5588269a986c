package io.sparkassay.steps;

import io.cucumber.java.ParameterType;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;

/** The words that state a limit on a measured figure, and what becomes of a check on one. */
public final class Bounds {
    private final Findings findings;

    public Bounds(Findings findings) {
        this.findings = findings;
    }

    @ParameterType("at least|at most|more than|less than")
    public Bound bound(String words) {
        return Bound.of(words);
    }

    @ParameterType("(?:\\d{1,3}(?:,\\d{3})+|\\d+)(?:\\.\\d+)? ?(?:[KMGT]i?B|bytes?)")
    public ByteSize bytes(String words) {
        return ByteSize.parse(words);
    }

    /** A figure that was not measured satisfies no limit: the scenario is skipped, or fails under --strict. */
    void check(Finding finding) {
        findings.check(finding);
        if (finding.outcome() == Finding.Outcome.NOT_VERIFIED) {
            throw Unavailable.skip(Unavailable.Want.MEASUREMENT, finding.summary());
        }
    }
}
