package io.sparkassay.work.stream;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How fast a stream went, over its micro-batches that read events. The first after each start is left out, because it
 * pays for class loading, code generation and connections.
 *
 * @param eventsPerSecond their events over their time, so a wait for more events does not count
 */
public record Pace(int batches, double eventsPerSecond, double medianSeconds, double p95Seconds) {
    /** Empty when no micro-batch is left to measure. */
    public static Optional<Pace> of(List<MicroBatch> all) {
        Set<String> warm = new HashSet<>();
        List<MicroBatch> steady = all.stream()
                .filter(batch -> batch.events() > 0 && !warm.add(batch.runId()))
                .toList();
        double[] seconds =
                steady.stream().mapToDouble(MicroBatch::seconds).sorted().toArray();
        double busy = steady.stream().mapToDouble(MicroBatch::seconds).sum();
        if (busy <= 0) {
            return Optional.empty();
        }
        int count = seconds.length;
        return Optional.of(new Pace(
                count,
                steady.stream().mapToLong(MicroBatch::events).sum() / busy,
                (seconds[(count - 1) / 2] + seconds[count / 2]) / 2,
                seconds[(count * 95 + 99) / 100 - 1]));
    }
}
