package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.StreamCommands;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;

/** One run of a streaming query on the server, and the micro-batches that it has committed. */
final class RunningQuery {
    private static final String WHAT = "the stream";
    private static final Pattern NULL_OFFSETS =
            Pattern.compile("NullPointerException.*IterableOps\\.map.*scala\\.Option\\.get");

    private final Session session;
    private final StreamingQuery query;
    private final SortedMap<Long, MicroBatch> batches = new TreeMap<>();

    RunningQuery(Session session, StreamingQuery query) {
        this.session = session;
        this.query = query;
    }

    /** Looks for new micro-batches, and says whether there were any. Throws the error that ended the query. */
    boolean poll() {
        if (!session.call(WHAT, query::isActive)) {
            // On a query that has ended this returns at once, or throws its error.
            drain();
            throw AssayException.infrastructure("The stream stopped before it had read all the events.");
        }
        Optional<MicroBatch> last = MicroBatch.of(session.call(WHAT, () -> Optional.ofNullable(query.lastProgress()))
                .orElse(null));
        int known = batches.size();
        if (last.isPresent() && !batches.isEmpty() && last.get().id() <= batches.lastKey() + 1) {
            batches.putIfAbsent(last.get().id(), last.get());
        } else {
            catchUp();
        }
        return batches.size() > known;
    }

    private void catchUp() {
        Arrays.stream(session.call(WHAT, query::recentProgress))
                .flatMap(progress -> MicroBatch.of(progress).stream())
                .forEach(batch -> batches.putIfAbsent(batch.id(), batch));
    }

    long readSoFar() {
        return batches.isEmpty() ? 0 : batches().get(batches.size() - 1).readSoFar();
    }

    List<MicroBatch> batches() {
        return List.copyOf(batches.values());
    }

    String explain() {
        return StreamCommands.latestPlan(session, query);
    }

    /** Waits for the micro-batch without events in which the watermark closes the last windows. */
    void drain() {
        session.perform(WHAT, () -> {
            try {
                query.processAllAvailable();
            } catch (Exception e) { // Scala throws checked exceptions undeclared.
                // This one cannot be printed without a cause, and 3.5 sends none.
                if (e instanceof StreamingQueryException) {
                    throw new IllegalStateException(StreamCommands.rootCause(session, query)
                            .map(RunningQuery::failure)
                            .orElse(String.valueOf(e.getMessage())));
                }
                throw e;
            }
        });
    }

    /** Spark's words for this fault say nothing of Kafka or of a restart. */
    static String failure(String cause) {
        return "The stream failed: " + cause
                + (NULL_OFFSETS.matcher(cause).find()
                        ? "\nThis looks like SPARK-55271: before 4.1.3, Spark 4.1 cannot restart a Kafka stream that was stopped in the middle of a micro-batch."
                        : "");
    }

    void stop() {
        session.perform("stopping the stream", this::stopQuery);
        catchUp();
    }

    /** Bypasses the session's time limit, which may be why the stream is being given up. */
    void abandon() {
        try {
            stopQuery();
        } catch (Exception e) { // Scala throws checked exceptions undeclared.
            // The scenario is already failing with the cause, and a server that is gone runs no stream.
        }
    }

    private void stopQuery() {
        try {
            query.stop();
        } catch (TimeoutException e) {
            throw AssayException.infrastructure("The stream did not stop", e);
        }
    }
}
