package io.sparkassay.work.eventlog;

import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An executor in a log. In local mode the only one is the driver.
 *
 * @param gpus those that the cluster manager gave it, which says nothing of their use
 */
public record LoggedExecutor(
        String id,
        String host,
        int cores,
        int gpus,
        Instant added,
        @Nullable Instant removed,
        String removalReason) {
    /** How Spark, YARN and Kubernetes say that the driver itself let an executor go. */
    private static final Pattern RETIRED =
            Pattern.compile("^Executor killed by driver|exited from explicit termination request");

    public boolean isDriver() {
        return id.equals("driver");
    }

    public boolean wasLost() {
        return removed != null && !RETIRED.matcher(removalReason).find();
    }

    boolean wasUpAt(Instant time) {
        return !added.isAfter(time) && (removed == null || removed.isAfter(time));
    }

    LoggedExecutor removedAt(Instant time, String reason) {
        return new LoggedExecutor(id, host, cores, gpus, added, time, reason);
    }
}
