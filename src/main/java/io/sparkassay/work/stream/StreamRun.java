package io.sparkassay.work.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One side's stream, from its first micro-batch to its last.
 *
 * @param eventsChecksum of the bytes that were written to its topic
 * @param topicEnd each partition's end offset, as the broker gives it
 * @param outputMode append, or complete for an aggregation that has no watermark
 * @param dropsTooLate whether the query is of a kind that drops events behind its watermark
 * @param samplePlan the plan of one micro-batch that read events, for a server that records none
 */
public record StreamRun(
        EventPlan plan,
        String eventsChecksum,
        Map<Integer, Long> topicEnd,
        String outputMode,
        boolean dropsTooLate,
        List<MicroBatch> batches,
        Optional<String> samplePlan) {

    /** The well-formed events that a batch read of the topic finds. */
    public record Census(long events, long distinct) {}

    public long droppedRows() {
        return batches.stream().mapToLong(MicroBatch::droppedRows).sum();
    }

    /** Each way in which the micro-batches failed to read every offset of the topic exactly once. */
    public List<String> miscounts(Census census) {
        List<String> faults = new ArrayList<>();
        Map<Integer, Long> position = new TreeMap<>();
        MicroBatch previous = null;
        for (MicroBatch batch : batches) {
            // A stop can fall between a commit and its report. Spark then carries on after that micro-batch.
            boolean unreported =
                    previous != null && !previous.runId().equals(batch.runId()) && batch.id() == previous.id() + 2;
            for (int partition : topicEnd.keySet()) {
                long gap = batch.from().getOrDefault(partition, 0L) - position.getOrDefault(partition, 0L);
                if (gap < 0 || (gap > 0 && !unreported)) {
                    faults.add("micro-batch " + batch.id() + (gap > 0 ? " skipped " + gap : " repeated " + -gap)
                            + " events of partition " + partition);
                }
            }
            position.putAll(batch.to());
            previous = batch;
        }
        new TreeMap<>(topicEnd).forEach((partition, end) -> {
            long read = position.getOrDefault(partition, 0L);
            if (read != end) {
                faults.add("partition " + partition + " was read up to offset " + read + " of " + end);
            }
        });
        if (census.events() != plan.wellFormed() || census.distinct() != plan.wellFormed()) {
            faults.add(plan.wellFormed() + " well-formed events were written, and Spark finds " + census.events()
                    + ", of which " + census.distinct() + " are different");
        }
        return faults;
    }
}
