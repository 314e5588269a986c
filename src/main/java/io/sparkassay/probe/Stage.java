package io.sparkassay.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt at a Spark stage, with the totals of its tasks so far. A stage that is skipped has only zeros. */
public record Stage(
        int id,
        int attempt,
        boolean finished,
        long cpuNanos,
        long gcMillis,
        long inputBytes,
        long inputRecords,
        long outputBytes,
        long shuffleReadBytes,
        long shuffleWriteBytes,
        long memorySpilledBytes,
        long diskSpilledBytes,
        @Nullable String failure,
        List<Accumulator> accumulators)
        implements TaskMetrics {
    /** A named accumulator's running total, as Spark prints it. Spark leaves out those that are zero. */
    public record Accumulator(long id, String name, String value) {}
}
