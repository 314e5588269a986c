package io.sparkassay.runtime;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import java.time.Duration;

/**
 * How long a run waits for a target to get executors. One that scales from zero may rightly take minutes, so the user is
 * told early and the scenario ends late. Once the run has given up, later scenarios do not wait that long again.
 */
public final class ExecutorWait {
    /** Longer than a healthy server takes over its first task. */
    public static final Duration NOTICE = Duration.ofSeconds(30);

    private static final String ADVICE = " On Kubernetes, look for executors that are Pending or keep failing: "
            + "kubectl describe pods --selector spark-role=executor. Elsewhere, look at the Executors page of its Spark UI.";

    private final String server;
    private final Duration toWake;
    private volatile boolean gaveUp;

    public ExecutorWait(String server, Duration toWake) {
        this.server = server;
        this.toWake = toWake;
    }

    public Duration limit() {
        return gaveUp || toWake.compareTo(NOTICE) < 0 ? NOTICE : toWake;
    }

    /** Tells the user what is being waited for, unless the wait is about to end anyway. */
    public void announce() {
        if (!limit().equals(NOTICE)) {
            Progress.say(complaint(NOTICE) + " Waiting up to " + limit().toSeconds()
                    + " seconds (wakeSeconds), in case it is scaling up.");
        }
    }

    public AssayException giveUp() {
        Duration waited = limit();
        gaveUp = true;
        return AssayException.infrastructure(
                complaint(waited) + " If it is only slow to scale up, raise its wakeSeconds.");
    }

    private String complaint(Duration waited) {
        return server + " has no executors, or none that is free: it has run no task for " + waited.toSeconds()
                + " seconds." + ADVICE;
    }
}
