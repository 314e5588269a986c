package io.sparkassay.probe.resources;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An executor, from its start to its removal. In local mode the only one is the driver.
 *
 * @param gpus those that the cluster manager gave it, which says nothing of their use
 */
public record ExecutorSpan(
        String id,
        String host,
        int cores,
        int gpus,
        Instant added,
        @Nullable Instant removed,
        String removalReason) {
    /** How Spark, YARN and Kubernetes say that the driver itself let an executor go. */
    private static final Pattern RETIRED =
            Pattern.compile("^Executor killed by driver|exited from explicit termination request"
                    + "|^Executor decommission( finished)?: spark scale down");

    /** Those that were up at the busiest moment. */
    public static List<ExecutorSpan> mostAtOnce(List<ExecutorSpan> executors) {
        return executors.stream()
                .map(ExecutorSpan::added)
                .map(moment ->
                        executors.stream().filter(each -> each.wasUpAt(moment)).toList())
                .max(Comparator.comparingInt(
                        up -> up.stream().mapToInt(ExecutorSpan::cores).sum()))
                .orElse(List.of());
    }

    public boolean isDriver() {
        return id.equals("driver");
    }

    public boolean wasLost() {
        return removed != null && !RETIRED.matcher(removalReason).find();
    }

    private boolean wasUpAt(Instant time) {
        return !added.isAfter(time) && (removed == null || removed.isAfter(time));
    }

    public ExecutorSpan removedAt(Instant time, String reason) {
        return new ExecutorSpan(id, host, cores, gpus, added, time, reason);
    }
}
