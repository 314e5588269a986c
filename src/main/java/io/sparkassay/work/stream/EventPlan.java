package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The events that a scenario asks for. Equal plans give the same events, byte for byte.
 *
 * @param perSecond the rate at which they are written, or null for a backlog that is there before the query starts
 * @param late how many carry a time up to {@code lateness} behind their neighbours'
 * @param tooLate how many carry a time that every watermark has passed
 * @param batchLimit the most events in a micro-batch
 */
public record EventPlan(
        long seed,
        int count,
        int partitions,
        @Nullable Integer perSecond,
        int late,
        Duration lateness,
        int tooLate,
        int malformed,
        int batchLimit) {
    private static final int MOST_EVENTS = 100_000_000;
    private static final int MOST_PARTITIONS = 1000;
    private static final int DEFAULT_BATCHES = 8;
    private static final Duration MOST_LATENESS = Duration.ofDays(30);

    public EventPlan {
        require(count > 0 && count <= MOST_EVENTS, "A stream has 1 to 100,000,000 events, not " + count + ".");
        require(
                partitions > 0 && partitions <= MOST_PARTITIONS,
                "A topic has 1 to 1,000 partitions, not " + partitions + ".");
        require(perSecond == null || perSecond > 0, "The rate must be at least 1 event a second.");
        require(batchLimit > 0, "A micro-batch must hold at least 1 event.");
        require(!lateness.isNegative() && lateness.compareTo(MOST_LATENESS) <= 0, "Events can be 0 to 30 days late.");
        require(
                (long) late + tooLate + malformed < count,
                "The late and malformed events add up to all of them or more. Leave some ordinary ones.");
    }

    public static EventPlan of(long seed, int count, int partitions, @Nullable Integer perSecond) {
        // The margin keeps a remainder from making a micro-batch of its own.
        int limit = Math.max(1, count / DEFAULT_BATCHES + partitions);
        return new EventPlan(seed, count, partitions, perSecond, 0, Duration.ZERO, 0, 0, limit);
    }

    public EventPlan withLate(double percent, Duration most) {
        return new EventPlan(seed, count, partitions, perSecond, share(percent), most, tooLate, malformed, batchLimit);
    }

    public EventPlan withTooLate(double percent) {
        return new EventPlan(seed, count, partitions, perSecond, late, lateness, share(percent), malformed, batchLimit);
    }

    public EventPlan withMalformed(double percent) {
        return new EventPlan(seed, count, partitions, perSecond, late, lateness, tooLate, share(percent), batchLimit);
    }

    public EventPlan withBatchLimit(int most) {
        return new EventPlan(seed, count, partitions, perSecond, late, lateness, tooLate, malformed, most);
    }

    public int wellFormed() {
        return count - malformed;
    }

    /**
     * Spark drops by the watermark of the micro-batch before last. From this event on there certainly is one, so both
     * sides drop the same events however their micro-batches fall.
     */
    long firstTooLate() {
        return 3 * ((long) batchLimit + partitions);
    }

    /** Checked last, because the steps may come in any order. */
    void requireRoomForTooLate() {
        require(
                tooLate == 0 || firstTooLate() + tooLate <= count,
                "Events can be too late only from the fourth micro-batch on, when there is a watermark, and " + tooLate
                        + " do not fit there. Ask for more events or for smaller micro-batches.");
    }

    private int share(double percent) {
        require(percent >= 0 && percent <= 100, "A share of the events is between 0% and 100%.");
        int events = (int) Math.round(count * percent / 100);
        require(events > 0 || percent == 0, percent + "% of " + count + " events is less than one event.");
        return events;
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw AssayException.badInput(complaint);
        }
    }
}
