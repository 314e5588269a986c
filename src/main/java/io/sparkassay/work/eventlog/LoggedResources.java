package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.TaskMetrics;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.probe.resources.Failure;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.runtime.LogFile;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the event logs of a run tell of its use of Spark.
 *
 * @param printed what its driver printed, where that is at hand
 * @param gaps why the logs may not hold all that it did
 */
public record LoggedResources(
        String subject,
        String source,
        String run,
        List<EventLog> logs,
        Optional<LogFile> printed,
        Seen<Timeline> hostSamples,
        List<Gap> gaps)
        implements ResourceUse {
    /** A run of which we have nothing but its log. */
    static LoggedResources of(Role role, EventLog log) {
        String file = String.valueOf(log.location().getFileName());
        return new LoggedResources(
                "The " + role + "'s run " + file,
                "the event log " + file,
                log.location().toString(),
                List.of(log),
                Optional.empty(),
                Seen.nothing(new Gap(Reason.NO_SOURCE, "An event log has no samples of its processes.")),
                log.missesWork() ? List.of(new Gap(Reason.PARTIAL_LOG, LogFindings.gapsIn(role, log))) : List.of());
    }

    @Override
    public boolean isOver() {
        return true;
    }

    @Override
    public Seen<TaskMetrics> tasks() {
        return new Seen<>(
                logs.stream()
                        .map(EventLog::tasks)
                        .filter(totals -> totals.tasks() > 0)
                        .map(TaskMetrics.class::cast)
                        .toList(),
                gaps);
    }

    @Override
    public Seen<Failure> failures() {
        Seen<Failure> all = new Seen<>(
                Stream.concat(
                                printed.stream().map(log -> Failure.printed(log.since(0))),
                                logs.stream().flatMap(LoggedResources::failuresIn))
                        .toList(),
                gaps);
        return printed.isEmpty() && gaps.isEmpty() && tasks().items().isEmpty()
                ? all.with(List.of(new Gap(Reason.NO_TASKS, "It has no task.")))
                : all;
    }

    @Override
    public Seen<ExecutorSpan> executors() {
        return new Seen<>(logs.stream().flatMap(log -> log.executors().stream()).toList(), gaps);
    }

    /** What the accelerator's tasks reported, for each log. */
    public Seen<GpuReading> gpu(Accelerator accelerator) {
        return new Seen<>(
                logs.stream()
                        .map(log -> {
                            Map<GpuMetric, Measurement> figures = new EnumMap<>(GpuMetric.class);
                            figures.putAll(
                                    GpuReading.missing(Set.of(GpuMetric.values()), "an event log does not hold it")
                                            .metrics());
                            figures.putAll(LogFindings.gpuFigures(
                                            accelerator,
                                            log.jobs().stream()
                                                    .flatMap(job -> job.stages().stream())
                                                    .toList(),
                                            source)
                                    .metrics());
                            return new GpuReading(figures, List.of());
                        })
                        .toList(),
                gaps);
    }

    private static Stream<Failure> failuresIn(EventLog log) {
        Stream<String> others = Stream.of(
                        log.jobs().stream().map(LoggedJob::failure).filter(Objects::nonNull),
                        log.executions().stream()
                                .flatMap(each -> each.error().stream())
                                .map(QueryError::sparkMessage),
                        log.executors().stream().map(ExecutorSpan::removalReason))
                .flatMap(errors -> errors);
        return Stream.concat(
                log.tasks().failures().entrySet().stream()
                        .map(failed -> new Failure(failed.getKey(), failed.getValue(), false)),
                others.map(Failure::of));
    }
}
