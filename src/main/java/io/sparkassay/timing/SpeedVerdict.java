package io.sparkassay.timing;

/** What a ratio's interval shows against a threshold. */
public enum SpeedVerdict {
    /** Slower by more than the threshold. */
    REGRESSION,
    /** Faster by more than the threshold. */
    IMPROVEMENT,
    /** Not slower by more than the threshold, and not shown to be faster by more than it. */
    STABLE,
    /** The interval leaves the question open. */
    INCONCLUSIVE
}
