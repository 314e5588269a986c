package io.sparkassay.work.stream;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the tasks of a micro-batch did, summed over its stages. */
public record BatchWork(long shuffleReadBytes, long shuffleWriteBytes, long gcMillis, long spilledBytes) {
    /**
     * Reads the stages page of Spark's REST API. A micro-batch is absent when Spark has not yet recorded all its stages,
     * or no longer holds them.
     */
    public static Map<MicroBatch, BatchWork> of(List<MicroBatch> batches, JsonNode stages) {
        Map<String, MicroBatch> byName = new HashMap<>();
        batches.forEach(batch -> byName.put(batch.name(), batch));
        Map<MicroBatch, BatchWork> work = new HashMap<>();
        Set<MicroBatch> unfinished = new HashSet<>();
        for (JsonNode stage : stages) {
            MicroBatch batch =
                    byName.get(MicroBatch.nameIn(stage.path("description").asText()));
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
