package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Reasons;
import io.sparkassay.plan.Tally;
import io.sparkassay.probe.gpu.GpuMetric;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A piece of work in one log: a SQL execution that ran jobs, or a job outside SQL.
 *
 * @param computation a key that is equal for equal work in any log
 * @param timeless that key without the moments
 * @param time empty if the log stops first
 * @param tally its plan, for a claim that allows every fallback
 */
public record LoggedQuery(
        String name,
        String computation,
        String timeless,
        Moments moments,
        Instant start,
        Optional<Duration> time,
        Optional<QueryError> error,
        TaskTotals tasks,
        Placement.Verdict placement,
        Tally tally,
        List<CpuWork> onCpu,
        Map<GpuMetric, Double> gpuFigures) {
    private static final int LONGEST_NAME = 60;

    /** In the order in which they started. Only one plan is unpacked at a time. */
    static List<LoggedQuery> in(EventLog log, Accelerator accelerator) {
        return Stream.concat(
                        log.executions().stream()
                                .filter(each ->
                                        !each.jobs().isEmpty() || each.error().isPresent())
                                .map(each -> of(each, accelerator)),
                        log.jobsOutsideSql().stream().map(job -> of(job, accelerator)))
                .sorted(Comparator.comparing(LoggedQuery::start))
                .toList();
    }

    /** Whether it ran to its end without an error, so that its time means something. */
    public boolean succeeded() {
        return time.isPresent() && error.isEmpty();
    }

    boolean isLike(LoggedQuery other) {
        return computation.equals(other.computation)
                || (timeless.equals(other.timeless) && moments.agreeWith(other.moments));
    }

    /** The log's clock counts milliseconds, and a ratio needs more than none. */
    public double seconds() {
        return time.map(taken -> Math.max(1, taken.toMillis()) / 1e3).orElse(Double.NaN);
    }

    private static LoggedQuery of(LoggedExecution execution, Accelerator accelerator) {
        Optional<Placement> placement = Optional.of(accelerator)
                .filter(each -> !each.equals(Accelerator.NONE))
                .map(each -> execution.finalPlan(Reasons.UNKNOWN).on(each));
        Map<GpuMetric, Double> figures = new EnumMap<>(GpuMetric.class);
        LogFindings.gpuFigures(accelerator, execution.stages(), "the log")
                .metrics()
                .forEach((metric, figure) ->
                        Optional.ofNullable(figure.value()).ifPresent(value -> figures.put(metric, value)));
        PlanNode plan = execution.firstTree();
        Moments moments = new Moments(execution.start());
        return new LoggedQuery(
                "SQL " + execution.id() + ": " + Words.shorten(execution.statement(), LONGEST_NAME),
                Computation.of(plan, execution.statement()),
                Computation.of(plan, execution.statement(), moments::takenFrom),
                moments,
                execution.start(),
                execution.time(),
                execution.error(),
                execution.tasks(),
                placement.map(Placement::verdict).orElse(Placement.Verdict.NOT_AT_ALL),
                placement.map(each -> Tally.of(List.of(each), fallback -> true)).orElse(Tally.ofSparkAlone(1)),
                placement
                        .filter(each -> each.plan().settled())
                        .map(each -> CpuWork.in(execution, each))
                        .orElse(List.of()),
                figures);
    }

    /** A job has no plan, so it goes by its description or its call. Line numbers move between builds. */
    private static LoggedQuery of(LoggedJob job, Accelerator accelerator) {
        String call = job.description().replaceFirst(":\\d+$", "");
        return new LoggedQuery(
                "Job " + job.id() + ": " + Words.shorten(job.description(), LONGEST_NAME),
                call,
                call,
                new Moments(job.start()),
                job.start(),
                Optional.ofNullable(job.end()).map(end -> Duration.between(job.start(), end)),
                Optional.ofNullable(job.failure())
                        .map(failure -> QueryError.logged("Job " + job.id() + " of the event log", failure)),
                job.tasks(),
                Placement.Verdict.NOT_AT_ALL,
                Tally.ofSparkAlone(1),
                accelerator.equals(Accelerator.NONE)
                        ? List.of()
                        : List.of(new CpuWork(EventLog.RDD, job.tasks().runMillis() / 1e3)),
                Map.of());
    }
}
