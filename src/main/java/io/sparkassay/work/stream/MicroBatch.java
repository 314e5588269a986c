package io.sparkassay.work.stream;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.streaming.SourceProgress;
import org.apache.spark.sql.streaming.StateOperatorProgress;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.jspecify.annotations.Nullable;

/**
 * One committed micro-batch, as Spark reported it.
 *
 * @param runId changes when the query is restarted
 * @param from each partition's first offset; a partition that is absent starts at 0
 * @param to each partition's offset after its last
 * @param droppedRows what the watermark dropped. An aggregation counts partial results here, not events
 */
public record MicroBatch(
        String runId,
        long id,
        Instant start,
        double seconds,
        Map<Integer, Long> from,
        Map<Integer, Long> to,
        boolean stateful,
        long droppedRows) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern DESCRIPTION = Pattern.compile("runId = (\\S+)\\s+batch = (\\d+)");

    /** Empty for a report that only says that the query is idle. */
    static Optional<MicroBatch> of(@Nullable StreamingQueryProgress progress) {
        if (progress == null || !progress.durationMs().containsKey("addBatch")) {
            return Optional.empty();
        }
        SourceProgress source = progress.sources()[0];
        return Optional.of(new MicroBatch(
                progress.runId().toString(),
                progress.batchId(),
                Instant.parse(progress.timestamp()),
                progress.batchDuration() / 1000.0,
                offsets(source.startOffset()),
                offsets(source.endOffset()),
                progress.stateOperators().length > 0,
                Arrays.stream(progress.stateOperators())
                        .mapToLong(StateOperatorProgress::numRowsDroppedByWatermark)
                        .sum()));
    }

    private static Map<Integer, Long> offsets(@Nullable String json) {
        Map<Integer, Long> offsets = new TreeMap<>();
        try {
            JSON.readTree(Objects.requireNonNullElse(json, "{}"))
                    .valueStream()
                    .flatMap(topic -> topic.propertyStream())
                    .forEach(each -> offsets.put(
                            Integer.valueOf(each.getKey()), each.getValue().asLong()));
        } catch (JsonProcessingException e) {
            throw AssayException.infrastructure("Spark reported offsets that are not Kafka's: " + json);
        }
        return offsets;
    }

    /** The {@link #name} of the micro-batch that Spark's description of a stage or an execution is about, or "". */
    static String nameIn(String description) {
        Matcher described = DESCRIPTION.matcher(description);
        return described.find() ? described.group(1) + " " + described.group(2) : "";
    }

    String name() {
        return runId + " " + id;
    }

    public long events() {
        return readSoFar() - sum(from);
    }

    long readSoFar() {
        return sum(to);
    }

    private static long sum(Map<Integer, Long> offsets) {
        return offsets.values().stream().mapToLong(Long::longValue).sum();
    }
}
