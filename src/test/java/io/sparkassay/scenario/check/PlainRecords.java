package io.sparkassay.scenario.check;

import io.sparkassay.config.Cache;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Pages;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.HostSample;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.probe.resources.SessionResources;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.WrittenLog;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedHistory;
import io.sparkassay.work.eventlog.LoggedResources;
import io.sparkassay.work.eventlog.LoggedRuns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;

/** Records of each kind of work on Comet, made from made-up REST pages and event logs. No Spark runs. */
final class PlainRecords implements AutoCloseable {
    static final Engine ENGINE = Engine.parse("Spark 3.5.7 with Comet");
    private static final String APPLICATION = "/api/v1/applications/app/";
    private static final String OUT_OF_MEMORY = "java.lang.OutOfMemoryError";
    private static final String ON_COMET = "CometFilter (amount > 5)\n+- CometScan parquet [amount]";
    private static final String NOTES = "\\n\\n== Extended Information (Comet) ==\\nFilter\\n+- CometScan parquet";
    private static final long SPILL = 2 << 20;

    private final Pages ui = new Pages();
    private final Engine engine;
    private final ProbeSettings settings;
    private final Path folder;

    enum Kind {
        QUERY,
        SCRIPT,
        STREAM,
        FIT,
        APPLICATION,
        EVENT_LOG
    }

    /** How the work went. */
    enum Course {
        /** Nothing went wrong, and all of it was seen. */
        WELL,
        /** It spilled, ran out of memory, lost its executor, used a large heap and left a filter on the CPU. */
        BADLY,
        /** Nothing is seen to go wrong, but its server has no UI, or its log stops in a query. */
        UNSEEN
    }

    PlainRecords(Engine engine, ProbeSettings settings, Path folder) {
        this.engine = engine;
        this.settings = settings;
        this.folder = folder;
    }

    WorkRecord of(Kind kind, Course course) {
        List<Statement> query = List.of(Statement.of("SELECT amount FROM sales WHERE amount > 5"));
        Supplier<Seen<Planning>> planned = () ->
                Seen.whole(List.of(course == Course.UNSEEN ? plan(course).doubting("It is not shown.") : plan(course)));
        return switch (kind) {
            case QUERY ->
                inSession(course, Output.NO_COLUMNS).withStatements(query).withPlans(planned);
            case SCRIPT ->
                inSession(course, new Output.Written(List.of()))
                        .withStatements(query)
                        .withPlans(planned);
            case STREAM -> inSession(course, new Output.None("it is a stream."));
            case FIT -> inSession(course, new Output.None("it is a fit."));
            case APPLICATION -> application(course);
            case EVENT_LOG -> LoggedRuns.read(log(course).toString()).asWork(Role.CANDIDATE);
        };
    }

    ResourceUse session(Course course) {
        boolean bad = course == Course.BADLY;
        ui.with("/api/v1/applications", "[{\"id\": \"app\"}]")
                .with(
                        APPLICATION + "jobs",
                        "[{\"jobId\": 0, \"status\": \"SUCCEEDED\", \"jobTags\": [\"x_Session_s\"], \"stageIds\": [0]}]")
                .with(APPLICATION + "stages/0?details=false", """
                        [{"stageId": 0, "attemptId": 0, "status": "COMPLETE", "executorCpuTime": 1, "jvmGcTime": 0, "inputBytes": 1,
                          "inputRecords": 1, "outputBytes": 0, "shuffleReadBytes": 0, "shuffleWriteBytes": 0, "memoryBytesSpilled": 0,
                          "diskBytesSpilled": %d, "failureReason": "%s"}]""".formatted(bad ? SPILL : 0, bad ? OUT_OF_MEMORY : ""))
                .with(APPLICATION + "allexecutors", """
                        [{"id": "1", "hostPort": "one:1", "totalCores": 4, "maxTasks": 4, "activeTasks": 0, "failedTasks": 0,
                          "totalGCTime": 0, "memoryUsed": 0, "addTime": "2024-01-15T10:00:00.000GMT" %s}]""".formatted(
                                bad
                                        ? ", \"removeTime\": \"2024-01-15T10:00:09.000GMT\", \"removeReason\": \"heartbeat timed out\""
                                        : ""));
        Server server = new Watched(Optional.of(ui.uri("")).filter(address -> course != Course.UNSEEN));
        return new SessionResources(
                new Telemetry(server, settings, LoggedHistory::new), "s", Instant.EPOCH, () -> samples(course));
    }

    Path log(Course course) {
        WrittenLog log = new WrittenLog("app").query("amount#1 > 5", 5);
        if (course == Course.BADLY) {
            log.begin("amount#1 > 6")
                    .failedTask(OUT_OF_MEMORY, "Java heap space")
                    .task(Map.of("Reason", "Success"), SPILL)
                    .finish(5, "")
                    .executorRemoved("heartbeat timed out");
        }
        String text = (course == Course.UNSEEN ? log.begin("amount#1 > 6") : log.end())
                .text()
                .replaceAll("(File)?Scan parquet", "CometScan parquet");
        // Only a plan with Comet's notes shows that no expression was handed back to Spark.
        text = text.replaceAll(
                "(\\+- CometScan parquet \\[amount#1] Batched: true)", "$1" + Matcher.quoteReplacement(NOTES));
        return write(course == Course.BADLY ? text : text.replace("Filter", "CometFilter"));
    }

    private WorkRecord inSession(Course course, Output output) {
        Execution execution = new Execution(
                "work",
                1,
                null,
                List.of(),
                () -> Optional.of(List.of(plan(course))).filter(known -> course != Course.UNSEEN));
        Measurement retries = course == Course.UNSEEN
                ? Measurement.missing("no task reports it")
                : Measurement.of(course == Course.BADLY ? 3 : 0, "made up");
        return WorkRecord.of(engine, "work", List.of(execution), output)
                .withResources(List.of(session(course)))
                .withGpu(Seen.whole(List.of(new GpuReading(Map.of(GpuMetric.RETRIES, retries), List.of()))));
    }

    private WorkRecord application(Course course) {
        EventLog log = EventLog.read(log(course));
        LoggedResources used = new LoggedResources(
                "The candidate's application",
                "the event log",
                "",
                List.of(log),
                Optional.empty(),
                samples(course),
                log.gaps().stream().map(why -> new Gap(Reason.PARTIAL_LOG, why)).toList());
        return WorkRecord.of(engine, "job.py", log.asExecutions(Reasons.UNKNOWN), new Output.Written(List.of()))
                .withResources(List.of(used))
                .withGpu(used.gpu(engine.accelerator()));
    }

    private static Planning plan(Course course) {
        return Planning.of(
                Plan.parse(course == Course.BADLY ? ON_COMET.replace("CometFilter", "Filter") : ON_COMET),
                Reasons.UNKNOWN);
    }

    private static Seen<Timeline> samples(Course course) {
        Map<HostMetric, Double> heap =
                course == Course.UNSEEN ? Map.of() : Map.of(HostMetric.HEAP, course == Course.BADLY ? 8e9 : 1e8);
        return Seen.whole(List.of(
                new Timeline("a test", false, 1, 1, List.of(new HostSample(0.5, "driver", heap)), List.of(), null, 0)));
    }

    private Path write(String text) {
        try {
            return Files.writeString(Files.createTempFile(folder, "log", ""), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        ui.close();
    }

    /** A server of which only the web UI is ever asked. */
    private record Watched(Optional<URI> ui) implements Server {
        @Override
        public String name() {
            return "Spark 3.5.7";
        }

        @Override
        public String place() {
            return "a test";
        }

        @Override
        public boolean isAlive() {
            return true;
        }

        @Override
        public Endpoint endpoint() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Software software() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Cache cache() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close() {}
    }
}
