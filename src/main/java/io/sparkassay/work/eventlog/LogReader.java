package io.sparkassay.work.eventlog;

import com.github.luben.zstd.ZstdCompressCtx;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.QueryError;
import io.sparkassay.probe.resources.ExecutorSpan;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds an {@link EventLog} from its events, in one pass. */
final class LogReader implements EventLines.Listener {
    static final int MOST_EXECUTIONS = 200_000;
    static final int MOST_STAGES = 1_000_000;

    private final Path location;
    private final ZstdCompressCtx packer;
    private final JobsBuilder jobs = new JobsBuilder();
    private final Map<Long, LoggedExecution> executions = new LinkedHashMap<>();
    private final Map<String, ExecutorSpan> executors = new LinkedHashMap<>();
    private final Map<String, String> settings = new TreeMap<>();
    private final Map<Map<String, String>, Map<String, String>> sessions = new HashMap<>();
    private final List<QueryError> earlyErrors = new ArrayList<>();
    private final List<String> gaps = new ArrayList<>();
    private List<String> acceleratorJars = List.of();
    private String version = "";
    private int nextRollover;
    private Events.@Nullable Application started;
    private Events.@Nullable Application ended;

    LogReader(Path location, ZstdCompressCtx packer) {
        this.packer = packer;
        this.location = location;
    }

    EventLog read() {
        List<Path> files = LogFiles.of(location);
        LogFiles.gapIn(files).ifPresent(gaps::add);
        for (Path file : files) {
            if (!EventLines.read(file, this)) {
                gaps.add(file.getFileName() + " stops in the middle of an event. What comes before that is used.");
            }
        }
        List<LoggedJob> all = jobs.build();
        all.forEach(job ->
                Optional.ofNullable(job.executionId()).map(executions::get).ifPresent(execution -> execution.ran(job)));
        if (all.stream().anyMatch(job -> job.executionId() != null && !executions.containsKey(job.executionId()))) {
            gaps.add("Some jobs belong to SQL executions whose start is not in the log.");
        }
        executions.values().stream()
                .filter(execution -> execution.time().isEmpty())
                .limit(1)
                .forEach(execution -> gaps.add("Execution " + execution.id() + " has no end."));
        all.stream()
                .filter(job -> job.isRddWork() && job.end() == null)
                .limit(1)
                .forEach(job -> gaps.add("Job " + job.id() + " has no end."));
        if (ended != null && ended.exitCode() != 0) {
            gaps.add("The application ended with exit code " + ended.exitCode()
                    + ", so some of its work may not have run.");
        }
        if (started == null) {
            gaps.add("The log does not have the application's start.");
        }
        if (ended == null) {
            gaps.add("The log does not have the application's end: it is in progress, or was cut short.");
        }
        return new EventLog(
                location,
                started == null ? "" : Secrets.hide(started.name()),
                started == null ? "" : started.id(),
                version,
                timeOf(started),
                timeOf(ended),
                Collections.unmodifiableMap(settings),
                List.copyOf(executions.values()),
                List.copyOf(earlyErrors),
                all,
                List.copyOf(executors.values()),
                List.copyOf(gaps));
    }

    @Override
    public void on(String type, EventLines line) throws IOException {
        switch (type) {
            case "SparkListenerTaskEnd" ->
                jobs.taskEnded(line.without("Task Info", "Task Metrics").as(Events.TaskEnd.class));
            case "SparkListenerStageSubmitted", "SparkListenerStageCompleted" ->
                jobs.stageChanged(line.without("RDD Info", "Submission Time")
                        .as(Events.StageEvent.class)
                        .info());
            case "SparkListenerJobStart" ->
                jobs.jobStarted(line.without("RDD Info", "Details").as(Events.JobStart.class));
            case "SparkListenerJobEnd" -> jobs.jobEnded(line.as(Events.JobEnd.class));
            case "SparkListenerSQLExecutionStart" ->
                executionStarted(
                        line.without("details", "physicalPlanDescription").as(Events.SqlStart.class),
                        line.packed(packer));
            case "SparkListenerSQLAdaptiveExecutionUpdate" ->
                execution(line.as(Events.SqlUpdate.class).executionId())
                        .ifPresent(execution -> execution.replanned(line.packed(packer)));
            case "SparkListenerSQLExecutionEnd" -> executionEnded(line.as(Events.SqlEnd.class));
            case "SparkListenerExecutorAdded" -> executorAdded(line.as(Events.ExecutorAdded.class));
            case "SparkListenerExecutorRemoved" -> executorRemoved(line.as(Events.ExecutorRemoved.class));
            case "SparkListenerEnvironmentUpdate" -> environmentChanged(line.as(Events.Environment.class));
            case "SparkListenerLogStart" ->
                version = line.as(Events.LogStart.class).version();
            case "DBCEventLoggingListenerMetadata" -> rolledOver(line.as(Events.LogStart.class));
            case "SparkListenerApplicationStart" -> applicationStarted(line.as(Events.Application.class));
            case "SparkListenerApplicationEnd" -> ended = line.as(Events.Application.class);
            default -> {}
        }
        if (executions.size() > MOST_EXECUTIONS || jobs.size() > MOST_STAGES) {
            throw AssayException.badInput(String.format(
                    Locale.ROOT,
                    "%s has more than %,d SQL executions or %,d stages, the limit for one log.",
                    location,
                    MOST_EXECUTIONS,
                    MOST_STAGES));
        }
    }

    private void applicationStarted(Events.Application application) {
        if (started != null && !started.equals(application)) {
            throw AssayException.badInput(location + " holds more than one application. Give each its own file.");
        }
        started = application;
    }

    private void environmentChanged(Events.Environment environment) {
        settings.putAll(Masking.of(environment.settings()));
        acceleratorJars = Stream.concat(
                        environment.classPath().keySet().stream(),
                        Stream.of(settings.getOrDefault("spark.jars", "").split(",", -1)))
                .map(path -> path.substring(path.lastIndexOf('/') + 1))
                .filter(jar -> Accelerator.all().stream().anyMatch(each -> each.ownsJar(jar)))
                .distinct()
                .toList();
    }

    private void rolledOver(Events.LogStart part) {
        version = part.version();
        if (part.rollover() != nextRollover) {
            gaps.add("The part of the log with rollover number " + nextRollover + " is missing.");
        }
        nextRollover = part.rollover() + 1;
    }

    private void executionStarted(Events.SqlStart event, PackedPlan plan) {
        Map<String, String> session = sessions.computeIfAbsent(event.modifiedConfigs(), Masking::of);
        LoggedExecution execution = new LoggedExecution(
                new Events.SqlStart(
                        event.executionId(), event.rootExecutionId(), event.description(), event.time(), session),
                plan,
                acceleratorJars,
                Optional.ofNullable(event.rootExecutionId())
                        .flatMap(this::execution)
                        .orElse(null));
        executions.put(event.executionId(), execution);
    }

    private void executionEnded(Events.SqlEnd event) {
        execution(event.executionId()).ifPresent(execution -> execution.ended(event));
        String error = event.errorMessage();
        if (error != null
                && !error.isEmpty()
                && !executions.containsKey(event.executionId())
                && earlyErrors.size() < MOST_EXECUTIONS) {
            earlyErrors.add(QueryError.logged("Execution " + event.executionId() + " of the event log", error));
        }
    }

    private Optional<LoggedExecution> execution(long id) {
        return Optional.ofNullable(executions.get(id));
    }

    private void executorAdded(Events.ExecutorAdded event) {
        Events.Resource gpus = event.info().resources().get("gpu");
        executors.put(
                event.id(),
                new ExecutorSpan(
                        event.id(),
                        event.info().host(),
                        event.info().cores(),
                        gpus == null ? 0 : gpus.addresses().size(),
                        Instant.ofEpochMilli(event.time()),
                        null,
                        ""));
    }

    /** All executors go when the application ends. One that died as it started was never added. */
    private void executorRemoved(Events.ExecutorRemoved event) {
        if (ended == null) {
            Instant time = Instant.ofEpochMilli(event.time());
            ExecutorSpan known =
                    executors.getOrDefault(event.id(), new ExecutorSpan(event.id(), "", 0, 0, time, null, ""));
            executors.put(
                    event.id(), known.removed() == null ? known.removedAt(time, Secrets.hide(event.reason())) : known);
        }
    }

    private static @Nullable Instant timeOf(Events.@Nullable Application event) {
        return event == null ? null : Instant.ofEpochMilli(event.time());
    }
}
