package io.sparkassay.accelerator;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A part of a plan that an accelerator takes, and for which its maker documents that the answer may differ from Spark's.
 *
 * @param name the expression or operator, by which a scenario can allow it
 * @param where its text, and the column that it makes if the plan names one
 * @param fix the setting that keeps it exact, as key=value
 * @param cost what that setting leaves to the CPU
 */
public record KnownDifference(String name, String where, String reason, String fix, String cost) {

    /** How an accelerator's planner reveals them. */
    public interface Source {
        /** The session settings under which it declines all that may differ, given those that are in force. */
        Map<String, String> exact(Map<String, String> settings);

        /** From what it logged of the same work as it is, and under {@link #exact} settings. Empty if it logged no plan. */
        Optional<List<KnownDifference>> in(String usual, String exact);
    }
}
