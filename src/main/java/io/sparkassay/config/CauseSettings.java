package io.sparkassay.config;

/**
 * The experiments that follow a difference.
 *
 * @param budgetSeconds how long one scenario may spend on them; 0 turns them off
 * @param reproducer whether to attach a reproducer, which holds rows of the user's data
 */
public record CauseSettings(int budgetSeconds, boolean reproducer) {
    public CauseSettings {
        if (budgetSeconds < 0) {
            throw AssayException.badInput("causes.budgetSeconds must be 0 or more.");
        }
    }
}
