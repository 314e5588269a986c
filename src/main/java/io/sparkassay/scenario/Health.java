package io.sparkassay.scenario;

/** How a scenario's steps ended, for what has to be done after them. */
public enum Health {
    PASSED,
    SKIPPED,
    FAILED
}
