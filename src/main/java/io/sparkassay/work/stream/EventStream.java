package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One side's stream: a topic of its own, the events in it, and the query over them. Afterwards the session has the tables
 * {@code stream_output} and {@code events}, the latter as a batch, until this is closed.
 */
public final class EventStream implements AutoCloseable {
    public static final String OUTPUT = "stream_output";
    public static final String CONNECTOR = "spark-sql-kafka-0-10";

    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration QUIET = Duration.ofSeconds(3);

    private final Session session;
    private final EventPlan plan;
    private final StreamSql sql;
    private final Topic topic;
    private final EventViews views;
    private final Sink sink;
    private final List<RunningQuery> runs = new ArrayList<>();
    private @Nullable String samplePlan;

    /** The checkpoint and output go under the folder, which is a path on the server. */
    public EventStream(Broker broker, Session session, EventPlan plan, StreamSql sql, String folder) {
        plan.requireRoomForTooLate();
        this.session = session;
        this.plan = plan;
        this.sql = sql;
        this.topic = Topic.create(broker, plan.partitions());
        this.views = new EventViews(session, topic);
        this.sink = new Sink(session, sql, folder);
    }

    /** Runs the query until it has read every event, and stops it. */
    public StreamRun run(boolean restartHalfway) {
        topic.hideCredentialsIn(session);
        session.set("spark.sql.streaming.stopTimeout", topic.patience().toMillis() + "ms");
        views.asStream(plan.batchLimit(), sql.watermarkDelay());
        try (EventFeed feed = new EventFeed(topic, plan)) {
            if (restartHalfway) {
                // Events are held back, so the second run has work however late the stop comes.
                leg(feed, (int) (plan.count() * 3L / 4), false);
            }
            leg(feed, plan.count(), true);
            boolean dropsTooLate =
                    sql.watermarkDelay() != null && batches().stream().anyMatch(MicroBatch::stateful);
            views.asBatch(dropsTooLate);
            sink.expose(OUTPUT);
            return new StreamRun(
                    plan,
                    feed.checksum(),
                    topic.endOffsets(),
                    sink.outputMode(),
                    dropsTooLate,
                    batches(),
                    Optional.ofNullable(samplePlan));
        } catch (QueryError e) {
            // When the broker is gone, Spark's error only says that something timed out.
            topic.endOffsets();
            if (batches().isEmpty() && e.sparkMessage().contains("kafka.common.errors.TimeoutException")) {
                throw topic.outOfSparksReach(e);
            }
            throw e;
        }
    }

    private void leg(EventFeed feed, int upTo, boolean last) {
        boolean closing = last && sql.watermarkDelay() != null;
        if (plan.perSecond() == null) {
            feed.start(upTo, closing);
            while (!feed.isDone()) {
                session.perform("the writing of events", this::pause);
            }
        }
        RunningQuery query = new RunningQuery(session, sink.start());
        runs.add(query);
        boolean stopped = false;
        try {
            if (plan.perSecond() != null) {
                feed.start(upTo, closing);
            }
            follow(query, feed, last ? upTo + (closing ? 1 : 0) : plan.count() / 2);
            if (last) {
                query.drain();
                // An adaptive plan is final only now.
                notePlan(query);
            }
            query.stop();
            stopped = true;
        } finally {
            if (!stopped) {
                query.abandon();
            }
        }
    }

    private void follow(RunningQuery query, EventFeed feed, long target) {
        long lastNews = System.nanoTime();
        while (!feed.isDone() || query.readSoFar() < target) {
            pause();
            if (samplePlan == null) {
                notePlan(query);
            }
            if (query.poll()) {
                lastNews = System.nanoTime();
            } else if (System.nanoTime() - lastNews > QUIET.toNanos()) {
                requireEventsKept(feed);
                lastNews = System.nanoTime();
            }
        }
    }

    private void notePlan(RunningQuery query) {
        String text = query.explain();
        if (text.contains(MicroBatchPlans.SOURCE)) {
            samplePlan = text;
        }
    }

    /** Asking also shows whether a broker whose process we cannot see is still there. */
    private void requireEventsKept(EventFeed feed) {
        boolean done = feed.isDone();
        long held =
                topic.endOffsets().values().stream().mapToLong(Long::longValue).sum();
        if (done && held < feed.sent()) {
            throw AssayException.infrastructure(
                    "Kafka acknowledged " + feed.sent() + " events but holds " + held + " in " + topic.name() + ".");
        }
    }

    private void pause() {
        LockSupport.parkNanos(POLL.toNanos());
        topic.requireBrokerAlive("the stream");
    }

    /** Those seen so far, also after a failure. */
    public List<MicroBatch> batches() {
        return runs.stream().flatMap(run -> run.batches().stream()).toList();
    }

    public StreamRun.Census census() {
        return views.census();
    }

    /** Deletes the topic. The query has stopped by the time that {@link #run} returns or throws. */
    @Override
    public void close() {
        topic.close();
    }
}
