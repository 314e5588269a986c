package io.sparkassay.finding;

import io.sparkassay.config.Secrets;

/** Ends a scenario at a finding whose claim does not hold. */
public final class CheckFailed extends AssertionError {
    private static final long serialVersionUID = 1L;

    private final transient Finding finding;

    public CheckFailed(Finding finding) {
        super(Secrets.hide(finding.summary()));
        this.finding = finding;
    }

    public Finding finding() {
        return finding;
    }
}
