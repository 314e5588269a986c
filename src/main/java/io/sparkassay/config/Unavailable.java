package io.sparkassay.config;

import org.opentest4j.TestAbortedException;

/** A check that cannot be made here. It skips the scenario with its reason. */
public class Unavailable extends TestAbortedException {
    /** What follows this in a reason is for the scenario's own page, and is left out of summaries. */
    public static final String DETAILS = "\nDetails: ";

    private static final long serialVersionUID = 1L;

    /** What was lacking. */
    public enum Want {
        GPU,
        ARTIFACT,
        SERVICE,
        MEASUREMENT
    }

    private final Want want;

    protected Unavailable(Want want, String reason) {
        super(Secrets.hide(reason));
        this.want = want;
    }

    public static Unavailable skip(Want want, String reason) {
        return new Unavailable(want, reason);
    }

    public Want want() {
        return want;
    }
}
