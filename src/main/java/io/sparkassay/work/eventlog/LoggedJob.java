package io.sparkassay.work.eventlog;

import io.sparkassay.probe.Stage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Spark job in a log.
 *
 * @param description the one that the application set, or else the call that started it, such as "count at Etl.scala:12"
 * @param executionId that of its SQL execution. A job on an RDD has none
 * @param stages each attempt at the stages that it was the first to need
 */
public record LoggedJob(
        int id,
        String description,
        @Nullable Long executionId,
        List<String> tags,
        Instant start,
        @Nullable Instant end,
        @Nullable String failure,
        TaskTotals tasks,
        List<Integer> stageIds,
        List<Stage> stages,
        boolean readsMetadata) {

    /** Whether it is the application's own work on an RDD, and not Spark listing files or reading their schemas. */
    public boolean isRddWork() {
        return executionId == null && !readsMetadata;
    }

    public double seconds() {
        return end == null ? Double.NaN : Duration.between(start, end).toMillis() / 1e3;
    }
}
