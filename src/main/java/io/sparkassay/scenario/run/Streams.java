package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Statement;
import io.sparkassay.plan.ExecutedPlans;
import io.sparkassay.plan.Planning;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.Scratch;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Cluster;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.stream.BatchWork;
import io.sparkassay.work.stream.Broker;
import io.sparkassay.work.stream.EventPlan;
import io.sparkassay.work.stream.EventStream;
import io.sparkassay.work.stream.MicroBatch;
import io.sparkassay.work.stream.MicroBatchPlans;
import io.sparkassay.work.stream.StreamFindings;
import io.sparkassay.work.stream.StreamPaceFindings;
import io.sparkassay.work.stream.StreamPlanFindings;
import io.sparkassay.work.stream.StreamRun;
import io.sparkassay.work.stream.StreamSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The events of one scenario, and the stream that each side last ran over them. */
public final class Streams {
    private static final String STATE_PARTITIONS = "spark.sql.shuffle.partitions";
    private static final String EVENTS_STEP = "\"Given a backlog of 20,000 taxi events in 4 partitions\"";

    private final Sides sides;
    private final Cluster cluster;

    private final Probes probes;
    private final Scratch scratch;
    private final ScenarioState scenario;
    private final Findings findings;

    private @Nullable EventPlan plan;

    /** A stream that has run to its end. */
    record Streamed(Side side, StreamSql sql, EventStream stream, StreamRun run, Supplier<List<Planning>> plans)
            implements WorkRecord.Detail {}

    public Streams(ScenarioState scenario, Sides sides, Cluster cluster, Probes probes, Scratch scratch) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.cluster = cluster;

        this.probes = probes;
        this.scratch = scratch;
    }

    /** Without a rate, the events are a backlog. */
    public void plan(int count, int partitionCount, @Nullable Integer perSecond) {
        EventPlan events = EventPlan.of(scenario.settings().kafka().seed(), count, partitionCount, perSecond);
        cluster.requireHas(EventStream.CONNECTOR, "the step that gives the events");
        plan = events;
        // Spark's default of 200 means 200 state stores to commit in every micro-batch.
        Map<String, String> partitions = Map.of(STATE_PARTITIONS, String.valueOf(events.partitions()));
        for (Side side : sides.both()) {
            side.change(engine -> engine.withPackages(List.of(EventStream.CONNECTOR))
                    .withSettings(engine.allSettings().containsKey(STATE_PARTITIONS) ? Map.of() : partitions));
        }
    }

    public void change(UnaryOperator<EventPlan> change) {
        plan = change.apply(events());
    }

    private EventPlan events() {
        if (plan == null) {
            throw AssayException.badInput("There are no events yet. Put a step such as " + EVENTS_STEP + " first.");
        }
        return plan;
    }

    /** One side after the other, so that neither slows the other down. */
    public void run(List<Role> roles, String text, boolean restart) {
        List<Side> which = sides.of(roles);
        StreamSql sql = StreamSql.parse(text);
        EventPlan events = events();
        which.forEach(side -> findings.add(QueryFindings.asked(side.role(), sql.written())));
        which.forEach(Side::requireRunnable);
        which.forEach(side -> side.session().requireLaterConnect("run a stream"));
        Broker broker =
                scenario.limit().paused(() -> scenario.services().brokers().get(scenario.run()));
        which.forEach(side -> side.statements().admit(List.of(Statement.of(sql.query()))));
        List<StreamPaceFindings.Course> courses = new ArrayList<>();
        try {
            for (Side side : which) {
                String folder = scratch.location(side.server(), "streams");
                EventStream stream = new EventStream(broker, side.session(), events, sql, folder);
                scenario.closers().push(Closers.Turn.PROCESSES, health -> stream.close());
                try {
                    run(side, sql, stream, restart);
                } finally {
                    courses.add(new StreamPaceFindings.Course(
                            side.role(), stream.batches(), effort(side, stream.batches())));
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
        WorkRecord record = probes.record(side, sql.written(), () -> record(side, sql, stream, restart));
        side.statements().footprint().addStream();
        side.history().keep(Attempt.of(side, record));
        Accelerator accelerator = side.engine().accelerator();
        if (!accelerator.equals(Accelerator.NONE)) {
            findings.add(StreamPlanFindings.shown(side.role(), of(side).plans().get(), accelerator));
        }
    }

    private static WorkRecord record(Side side, StreamSql sql, EventStream stream, boolean restart) {
        ExecutedPlans watch = ExecutedPlans.watch(side.server(), side.session());
        StreamRun run;
        try {
            run = stream.run(restart);
        } catch (RuntimeException e) {
            watch.end();
            throw e;
        }
        Streamed done = new Streamed(side, sql, stream, run, MicroBatchPlans.of(run, watch));
        double seconds = run.batches().stream().mapToDouble(MicroBatch::seconds).sum();
        Execution execution = new Execution(
                sql.written(),
                seconds,
                null,
                List.of(),
                () -> Optional.of(done.plans().get()));
        return side.statements()
                .record(
                        sql.written(),
                        List.of(),
                        List.of(execution),
                        new Output.Unread(Statement.of("SELECT * FROM " + EventStream.OUTPUT)))
                .with(done);
    }

    /** What Spark does not give is shown as not measured, and must not hide the error of a stream that failed. */
    private static Map<MicroBatch, BatchWork> effort(Side side, List<MicroBatch> batches) {
        try {
            return side.runningServer()
                    .flatMap(Server::ui)
                    .map(ui -> BatchWork.of(batches, new SparkRestApi(ui).read("stages")))
                    .orElse(Map.of());
        } catch (AssayException e) {
            return Map.of();
        }
    }

    static WorkRecord recordOf(Side side) {
        return side.history()
                .latestWith(Streamed.class)
                .orElseThrow(() -> AssayException.badInput(
                        "The " + side.role() + " has not streamed yet. Put \"When both stream:\" before this step."));
    }

    static Streamed of(Side side) {
        return recordOf(side).detail(Streamed.class).orElseThrow();
    }
}
