package io.sparkassay.finding;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding.Topic;
import org.apache.commons.lang3.StringUtils;

/**
 * Why a part of what some work did is not known. A check that needs that part is not verified.
 *
 * @param why the reason as one or more whole sentences
 */
public record Gap(Reason gap, String why) implements Evidence {
    /** The kinds of reason, which results.json stores by these names. */
    public enum Reason {
        /** There is no web UI, event log or process that could tell. */
        NO_SOURCE,
        /** There is a source, and it did not answer or no longer holds the answer. */
        UNREADABLE,
        /** An event log lacks some of its run. */
        PARTIAL_LOG,
        /** The work ran no task. */
        NO_TASKS,
        /** The tasks ran in the driver. */
        NO_EXECUTORS,
        /** The scenario did not turn on the probe that would have measured it. */
        NOT_PROBED,
        /** The probe has no such figure. */
        NOT_MEASURED,
        /** The work has no rows that could be compared. */
        NO_ROWS,
        /** The work may have written more than the outputs that were found. */
        UNLISTED_OUTPUTS,
        /** Neither side wrote a table or a data set that was found. */
        NO_OUTPUTS,
        /** The work is not SQL that a planner can be asked about. */
        NOT_PLANNABLE,
        /** Some of the work is in no plan that Spark shows. */
        UNSEEN_PLAN,
        /** No statement reads or writes rows. */
        NOTHING_TO_PLACE,
        /** A part of the work, such as a notebook's cell, was left out. */
        NOT_RUN,
        /** Work was kept from a change that no shadow can hold, or read the real files where the side sees others. */
        OUTSIDE_SHADOW
    }

    /** For a reason that completes "because ...". */
    public static Gap ofClause(Reason reason, String clause) {
        return new Gap(reason, StringUtils.capitalize(clause) + (clause.endsWith(".") ? "" : "."));
    }

    public static boolean isFor(Unavailable skip, Reason reason) {
        return skip instanceof Skip typed && typed.reason == reason;
    }

    /** The answer of a check that this gap leaves open. */
    public Finding finding(Topic topic) {
        return Finding.unverified(topic, why, this);
    }

    /** Skips the check that is being made, or the scenario if no check is. */
    public Unavailable skip() {
        return new Skip(this);
    }

    static final class Skip extends Unavailable {
        private static final long serialVersionUID = 1L;
        private final Reason reason;

        private Skip(Gap gap) {
            super(Want.MEASUREMENT, gap.why);
            reason = gap.gap;
        }

        Gap gap() {
            return new Gap(reason, String.valueOf(getMessage()));
        }
    }
}
