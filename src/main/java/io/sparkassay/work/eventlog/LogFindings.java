package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.gpu.TaskFigures;
import io.sparkassay.probe.host.HostFindings;
import io.sparkassay.probe.host.MemoryWatch;
import io.sparkassay.probe.host.OutOfMemory;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** What one side's event log shows of that side. */
public record LogFindings(Role role, EventLog log) {
    /** What the side was, and then what its logs lack. */
    public static List<Finding> about(Role role, LoggedRuns runs) {
        EventLog first = runs.logs().get(0);
        Engine engine = runs.engine();
        String summary = "The " + role + " is " + engine.label() + ": "
                + Words.count(runs.logs().size(), "run") + " of \"" + first.name() + "\", read from " + runs.name()
                + ".";
        List<Finding> found = new ArrayList<>();
        found.add(Finding.note(
                        Topic.ENGINE,
                        summary,
                        new EngineEvidence(
                                role,
                                engine.label(),
                                first.sparkVersion(),
                                engine.accelerator().name(),
                                null,
                                first.settings(),
                                List.of(),
                                "the event log " + runs.name(),
                                List.of()))
                .showing(
                        new Block.Table(
                                "Logs of the " + role,
                                List.of(
                                        "Log",
                                        "Application",
                                        "Started",
                                        "Lasted",
                                        "SQL executions",
                                        "Jobs outside SQL",
                                        "Tasks"),
                                runs.logs().stream().map(LogFindings::row).toList()),
                        new Block.Csv(
                                "Settings of the " + role,
                                List.of("setting", "value"),
                                first.settings().entrySet().stream()
                                        .map(each -> List.of(each.getKey(), each.getValue()))
                                        .toList())));
        runs.logs().stream()
                .filter(log -> !log.gaps().isEmpty())
                .forEach(log -> found.add(
                        Doubt.finding(Topic.ENGINE, Doubt.Kind.PARTIAL_LOG, new LogFindings(role, log).gaps())));
        return found;
    }

    public Finding enoughMemory() {
        List<String> signs = Stream.concat(
                        log.tasks().failures().entrySet().stream()
                                .flatMap(failed -> OutOfMemory.signsInFailure(failed.getKey()).stream()
                                        .limit(1)
                                        .map(sign -> StringUtils.removeEnd(sign, ".") + ", in "
                                                + Words.count(failed.getValue(), "failed task"))),
                        otherErrors().flatMap(error -> OutOfMemory.signsInFailure(error).stream()))
                .distinct()
                .limit(20)
                .toList();
        List<String> searched =
                log.tasks().tasks() == 0 ? List.of() : List.of("its tasks, jobs, queries and executors");
        return ofAbsence(HostFindings.outOfMemory(
                subject(), new MemoryWatch.Search(signs, searched, "it has no task"), Optional.empty()));
    }

    public Finding spill(Bound bound, double limit) {
        TaskTotals tasks = log.tasks();
        Measurement spill = tasks.tasks() == 0
                ? Measurement.missing(source() + " has no task")
                : Measurement.of(
                        (double) tasks.diskSpilledBytes(),
                        "the sum over " + Words.count(tasks.tasks(), "task") + ", from " + source());
        return ofTotal(
                new BoundFindings(Topic.HOST, "disk_spill_bytes", "The " + role + "'s spill to disk", Unit.BYTES)
                        .check(spill, bound, limit),
                bound);
    }

    public Finding gpuFigure(Accelerator accelerator, GpuMetric metric, Bound bound, double limit) {
        GpuReading reading = gpuFigures(
                accelerator,
                log.jobs().stream().flatMap(job -> job.stages().stream()).toList(),
                source());
        Measurement figure =
                reading.metrics().getOrDefault(metric, Measurement.missing("an event log does not hold it"));
        return ofTotal(
                new BoundFindings(Topic.GPU, metric.key(), metric.key(), metric.unit()).check(figure, bound, limit),
                bound);
    }

    public Finding noExecutorLost() {
        List<LoggedExecutor> all =
                log.executors().stream().filter(each -> !each.isDriver()).toList();
        Finding found = ClusterFindings.losses(role, asExecutors(log.lostExecutors()), all.size());
        return ofAbsence(
                found.upheld()
                        ? found.restated(
                                found.outcome(),
                                subject() + " lost none of its " + Words.count(all.size(), "executor") + ".")
                        : found);
    }

    /** Holds the most that the application had at once against a number. */
    public Finding executorCount(int expected) {
        return ofAbsence(ClusterFindings.executors(
                role,
                asExecutors(log.mostExecutorsAtOnce().stream()
                        .filter(each -> !each.isDriver())
                        .toList()),
                expected));
    }

    static GpuReading gpuFigures(Accelerator accelerator, List<Stage> stages, String source) {
        Set<GpuMetric> all = Set.of(GpuMetric.values());
        try {
            return accelerator instanceof TaskFigures figures
                    ? figures.figuresOf(stages, source)
                    : GpuReading.missing(all, source + " is not of a run on a GPU");
        } catch (AssayException unknownForm) {
            return GpuReading.missing(all, String.valueOf(unknownForm.getMessage()));
        }
    }

    private Stream<String> otherErrors() {
        return Stream.of(
                        log.jobs().stream().map(LoggedJob::failure).filter(Objects::nonNull),
                        log.executions().stream()
                                .flatMap(each -> each.error().stream())
                                .map(QueryError::sparkMessage),
                        log.executors().stream().map(LoggedExecutor::removalReason))
                .flatMap(errors -> errors);
    }

    /** What is not in part of a log may be in the rest. */
    private Finding ofAbsence(Finding found) {
        return found.upheld() ? unlessPartial(found) : found;
    }

    /** A total can only grow in the rest. */
    private Finding ofTotal(Finding found, Bound bound) {
        boolean isUpper = bound == Bound.AT_MOST || bound == Bound.LESS_THAN;
        return found.outcome() == (isUpper ? Outcome.HOLDS : Outcome.FAILS) ? unlessPartial(found) : found;
    }

    private Finding unlessPartial(Finding found) {
        return log.missesWork()
                ? Finding.unverified(found.topic(), gaps() + " In the part that there is: " + found.summary())
                : found;
    }

    private String gaps() {
        return "The " + role + "'s log " + log.location().getFileName() + " is not whole. "
                + String.join(" ", log.gaps());
    }

    private String subject() {
        return "The " + role + "'s run " + log.location().getFileName();
    }

    private String source() {
        return "the event log " + log.location().getFileName();
    }

    private static List<Executor> asExecutors(List<LoggedExecutor> logged) {
        return logged.stream()
                .map(each -> new Executor(
                        each.id(),
                        each.host(),
                        each.removed() == null,
                        each.cores(),
                        0,
                        0,
                        0,
                        0,
                        0,
                        Map.of(),
                        each.removalReason()))
                .toList();
    }

    private static List<String> row(EventLog log) {
        return List.of(
                String.valueOf(log.location().getFileName()),
                log.applicationId(),
                Optional.ofNullable(log.start()).map(Words::moment).orElse("not logged"),
                log.time().map(time -> Words.seconds(time.toMillis() / 1e3)).orElse("not logged"),
                Words.grouped(log.executions().size()),
                Words.grouped(log.jobsOutsideSql().size()),
                Words.grouped(log.tasks().tasks()));
    }
}
