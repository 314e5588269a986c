package io.sparkassay.verdict;

/** How a scenario ended. Failed is a check that does not hold, and broken is an error. */
public enum Status {
    PASSED,
    FAILED,
    BROKEN,
    SKIPPED;

    public boolean isRed() {
        return this == FAILED || this == BROKEN;
    }
}
