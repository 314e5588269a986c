package io.sparkassay.steps;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.report.QueryFindings;
import io.sparkassay.report.StreamFindings;
import io.sparkassay.report.StreamPaceFindings;
import io.sparkassay.report.StreamPlanFindings;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.work.stream.BatchWork;
import io.sparkassay.work.stream.Broker;
import io.sparkassay.work.stream.EventPlan;
import io.sparkassay.work.stream.EventStream;
import io.sparkassay.work.stream.MicroBatch;
import io.sparkassay.work.stream.StreamRun;
import io.sparkassay.work.stream.StreamSql;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The events of one scenario, and the stream that each side last ran over them. */
public final class Streams {
    private static final String STATE_PARTITIONS = "spark.sql.shuffle.partitions";
    private static final String EVENTS_STEP = "\"Given a backlog of 20,000 taxi events in 4 partitions\"";

    private final Sides sides;
    private final Cluster cluster;
    private final Queries queries;
    private final Observers observers;
    private final Scratch scratch;
    private final TimeLimit limit;
    private final Findings findings;
    private final List<EventStream> opened = new ArrayList<>();
    private final Map<Role, Streamed> streamed = new EnumMap<>(Role.class);
    private @Nullable EventPlan plan;

    /** A stream that has run to its end. */
    record Streamed(Side side, StreamSql sql, EventStream stream, StreamRun run, Reasons reasons) {
        Optional<Placement> placementOn(Accelerator device) {
            return run.physicalPlan()
                    .map(Plan::parse)
                    .filter(Plan::settled)
                    .map(plan -> Planning.of(plan, reasons).on(device));
        }
    }

    public Streams(
            Sides sides,
            Cluster cluster,
            Queries queries,
            Observers observers,
            Scratch scratch,
            TimeLimit limit,
            Findings findings) {
        this.sides = sides;
        this.cluster = cluster;
        this.queries = queries;
        this.observers = observers;
        this.scratch = scratch;
        this.limit = limit;
        this.findings = findings;
    }

    void plan(EventPlan events) {
        cluster.requireHas(EventStream.CONNECTOR, "the step that gives the events");
        plan = events;
        // Spark's default of 200 means 200 state stores to commit in every micro-batch.
        Map<String, String> partitions = Map.of(STATE_PARTITIONS, String.valueOf(events.partitions()));
        for (Side side : sides.both()) {
            side.change(engine -> engine.withPackages(List.of(EventStream.CONNECTOR))
                    .withSettings(engine.allSettings().containsKey(STATE_PARTITIONS) ? Map.of() : partitions));
        }
    }

    void change(UnaryOperator<EventPlan> change) {
        plan = change.apply(events());
    }

    private EventPlan events() {
        if (plan == null) {
            throw AssayException.badInput("There are no events yet. Put a step such as " + EVENTS_STEP + " first.");
        }
        return plan;
    }

    /** One side after the other, so that neither slows the other down. */
    void run(List<Side> which, String text, boolean restart) {
        StreamSql sql = StreamSql.parse(text);
        EventPlan events = events();
        which.forEach(side -> findings.add(QueryFindings.asked(side.role(), sql.written())));
        which.forEach(Side::requireRunnable);
        Broker broker = limit.paused(() -> Current.BROKERS.get(Current.run()));
        which.forEach(Side::session);
        List<StreamPaceFindings.Course> courses = new ArrayList<>();
        try {
            for (Side side : which) {
                String folder = scratch.location(side.server(), "streams");
                EventStream stream = new EventStream(broker, side.session(), events, sql, folder);
                opened.add(stream);
                try {
                    run(side, sql, stream, restart);
                } finally {
                    courses.add(
                            new StreamPaceFindings.Course(side.role(), stream.batches(), work(side, stream.batches())));
                }
            }
            findings.add(StreamFindings.events(
                    events, broker.name(), of(which.get(0)).run().eventsChecksum()));
        } finally {
            if (courses.stream().anyMatch(course -> !course.batches().isEmpty())) {
                findings.add(StreamPaceFindings.of(courses));
            }
        }
    }

    private void run(Side side, StreamSql sql, EventStream stream, boolean restart) {
        Optional<LogFile> log = side.server().log();
        long mark = log.map(LogFile::end).orElse(0L);
        StreamRun run = observers.around(side, Observers.Purpose.STREAM, sql.written(), () -> stream.run(restart));
        Reasons reasons = log.map(file -> Reasons.inLog(file.since(mark))).orElse(Reasons.UNKNOWN);
        Streamed done = new Streamed(side, sql, stream, run, reasons);
        streamed.put(side.role(), done);
        queries.remember(side, "SELECT * FROM " + EventStream.OUTPUT);
        Accelerator.all().stream()
                .filter(device -> device == side.engine().accelerator())
                .flatMap(device -> done.placementOn(device).stream())
                .forEach(placement -> findings.add(StreamPlanFindings.shown(side.role(), placement)));
    }

    /** What Spark does not give is shown as not measured, and must not hide the error of a stream that failed. */
    private static Map<MicroBatch, BatchWork> work(Side side, List<MicroBatch> batches) {
        try {
            return side.runningServer()
                    .flatMap(Server::ui)
                    .map(ui -> BatchWork.of(batches, new SparkRestApi(ui).read("stages")))
                    .orElse(Map.of());
        } catch (AssayException e) {
            return Map.of();
        }
    }

    Streamed of(Side side) {
        Streamed done = streamed.get(side.role());
        if (done == null) {
            throw AssayException.badInput(
                    "The " + side.role() + " has not streamed yet. Put \"When both stream:\" before this step.");
        }
        return done;
    }

    List<Streamed> all() {
        return streamed.isEmpty() ? List.of(of(sides.candidate())) : List.copyOf(streamed.values());
    }

    /** Each topic is deleted even if an earlier one cannot be. */
    void close() {
        if (!opened.isEmpty()) {
            try (EventStream unused = opened.remove(0)) {
                close();
            }
        }
    }
}
