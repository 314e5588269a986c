package io.sparkassay.work.stream;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the tasks of a micro-batch did, summed over its stages. */
public record BatchWork(long shuffleReadBytes, long shuffleWriteBytes, long gcMillis, long spilledBytes) {
    private static final Pattern DESCRIPTION = Pattern.compile("runId = (\\S+)\\s+batch = (\\d+)");

    /**
     * Reads the stages page of Spark's REST API. A micro-batch is absent when Spark has not yet recorded all its stages,
     * or no longer holds them.
     */
    public static Map<MicroBatch, BatchWork> of(List<MicroBatch> batches, JsonNode stages) {
        Map<String, MicroBatch> byName = new HashMap<>();
        batches.forEach(batch -> byName.put(batch.runId() + " " + batch.id(), batch));
        Map<MicroBatch, BatchWork> work = new HashMap<>();
        Set<MicroBatch> unfinished = new HashSet<>();
        for (JsonNode stage : stages) {
            Matcher described = DESCRIPTION.matcher(stage.path("description").asText());
            MicroBatch batch = described.find() ? byName.get(described.group(1) + " " + described.group(2)) : null;
            if (batch == null) {
                continue;
            }
            if (Set.of("ACTIVE", "PENDING").contains(stage.path("status").asText())) {
                unfinished.add(batch);
            }
            BatchWork own = new BatchWork(
                    stage.required("shuffleReadBytes").asLong(),
                    stage.required("shuffleWriteBytes").asLong(),
                    stage.required("jvmGcTime").asLong(),
                    stage.required("diskBytesSpilled").asLong());
            work.merge(batch, own, BatchWork::plus);
        }
        work.keySet().removeAll(unfinished);
        return work;
    }

    public BatchWork plus(BatchWork other) {
        return new BatchWork(
                shuffleReadBytes + other.shuffleReadBytes,
                shuffleWriteBytes + other.shuffleWriteBytes,
                gcMillis + other.gcMillis,
                spilledBytes + other.spilledBytes);
    }
}
