package io.sparkassay.probe.resources;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Shortage;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.TaskMetrics;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.OutOfMemory;
import io.sparkassay.probe.host.Timeline;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checks on one side's spill, memory, executors and GPU. They share one rule: what was seen counts, and what was
 * not seen proves something only where there is no gap.
 */
public record ResourceChecks(Role role, List<ResourceUse> uses) {
    private static final int MOST_SIGNS = 20;

    /** Whether something ran out of memory, where that is known. */
    public record Memory(String server, @Nullable Boolean outOfMemory) implements Evidence {}

    record Executors(int executors) implements Evidence {}

    record Losses(Role role, int lostExecutors) implements Evidence {}

    public List<Finding> spill(Bound bound, double limit) {
        BoundFindings figure =
                new BoundFindings(Topic.HOST, "disk_spill_bytes", "The " + role + "'s spill to disk", Unit.BYTES);
        return each(uses, ResourceUse::run)
                .map(run -> {
                    Seen<TaskMetrics> tasks =
                            Seen.together(each(run, ResourceUse::source).map(ResourceChecks::tasksOf));
                    Optional<Measurement> sum = tasks.items().stream()
                            .map(TaskMetrics::diskSpilledBytes)
                            .reduce(Long::sum)
                            .map(bytes ->
                                    Measurement.of((double) bytes, "the sum over its tasks, from " + sources(run)));
                    return bounded(figure, sum, tasks.gaps(), bound, limit);
                })
                .toList();
    }

    /** Holds the highest sample of any one process against a limit, in one phase or in all. */
    public Finding peak(HostMetric metric, Optional<String> phase, double limit) {
        Seen<Timeline> samples = Seen.together(uses.stream().map(ResourceUse::hostSamples));
        List<Timeline> inPhase = samples.items().stream()
                .filter(timeline -> phase.map(timeline::hasSamplesIn).orElse(true))
                .toList();
        List<Measurement> peaks = (inPhase.isEmpty() ? samples.items() : inPhase)
                .stream()
                        .map(timeline -> timeline.peakAgainst(
                                limit, metric, phase.map(timeline::phasesNamed).orElse(List.of(timeline.whole()))))
                        .toList();
        // Work from before the step that began the monitoring is not what the scenario asks about.
        Stream<Gap> unsampled =
                samples.gaps().stream().filter(gap -> peaks.isEmpty() || gap.gap() != Reason.NOT_PROBED);
        String subject = "The " + role + "'s peak " + metric.words()
                + phase.map(name -> " in the phase \"" + name + "\"").orElse("");
        return bounded(
                new BoundFindings(Topic.HOST, "peak_" + metric.key(), subject, Unit.BYTES),
                peaks.stream()
                        .filter(Measurement::isMeasured)
                        .max(Comparator.comparingDouble(peak -> Objects.requireNonNull(peak.value()))),
                Stream.concat(unsampled, peaks.stream().flatMap(peak -> gapIn(peak).stream()))
                        .toList(),
                Bound.AT_MOST,
                limit);
    }

    /** The phase is the one in which the scenario ended, if it did. */
    public List<Finding> enoughMemory(Optional<String> phase) {
        return each(uses, ResourceUse::subject)
                .map(same -> {
                    String subject = same.get(0).subject();
                    Seen<Failure> failures = Seen.together(same.stream().map(ResourceUse::failures));
                    List<String> signs = failures.items().stream()
                            .flatMap(Failure::signsOfMemoryRunningOut)
                            .distinct()
                            .limit(MOST_SIGNS)
                            .toList();
                    if (signs.isEmpty()) {
                        return failures.gap()
                                .map(gap -> Finding.unverified(
                                        Topic.HOST,
                                        subject + " may have run out of memory unseen. " + gap.why(),
                                        new Memory(subject, null),
                                        gap))
                                .orElseGet(() -> Finding.claim(
                                        Topic.HOST,
                                        true,
                                        subject + " shows no out-of-memory error in its tasks, queries and executors.",
                                        new Memory(subject, false)));
                    }
                    String when = phase.map(name -> ", and the scenario ended in the phase \"" + name + "\"")
                            .orElse("");
                    return Finding.claim(
                                    Topic.HOST,
                                    false,
                                    subject + " ran out of memory (" + signs.get(0) + ")" + when + ". "
                                            + OutOfMemory.advice(signs.get(0)),
                                    new Memory(subject, true))
                            .showing(new Block.Code("Out-of-memory errors", String.join("\n", signs)));
                })
                .toList();
    }

    /** A local master has only its driver, which would have ended the work by dying. */
    public List<Finding> noExecutorLost() {
        return each(uses, ResourceUse::subject)
                .map(same -> {
                    Seen<ExecutorSpan> seen = Seen.together(same.stream().map(ResourceUse::executors));
                    List<ExecutorSpan> all = seen.items().stream()
                            .filter(executor -> !executor.isDriver())
                            .distinct()
                            .toList();
                    List<ExecutorSpan> lost =
                            all.stream().filter(ExecutorSpan::wasLost).toList();
                    Losses losses = new Losses(role, lost.size());
                    if (!lost.isEmpty()) {
                        String reasons = lost.stream()
                                .map(executor -> "\n  executor " + executor.id() + ": "
                                        + (executor.removalReason().isEmpty()
                                                ? "Spark gives no reason"
                                                : executor.removalReason()))
                                .collect(Collectors.joining());
                        return Finding.claim(
                                Topic.SETTINGS,
                                false,
                                "The " + role + " lost " + Words.count(lost.size(), "executor") + ":" + reasons,
                                losses,
                                new Shortage(Shortage.Kind.EXECUTOR));
                    }
                    if (all.isEmpty()) {
                        return seen.gap()
                                .orElse(
                                        new Gap(
                                                Reason.NO_EXECUTORS,
                                                "The " + role
                                                        + " has no executor that it could lose: its tasks run in its driver. Run it on a cluster to check this."))
                                .finding(Topic.SETTINGS);
                    }
                    return unlessPartial(
                            Finding.claim(
                                    Topic.SETTINGS,
                                    true,
                                    "The " + role + " lost none of its " + Words.count(all.size(), "executor") + ".",
                                    losses),
                            seen.gaps());
                })
                .toList();
    }

    /** Of a Spark that runs, those that are up now. Of one that has stopped, the most that it had at once. */
    public List<Finding> executorCount(int expected) {
        return uses.stream()
                .map(use -> {
                    Seen<ExecutorSpan> seen = use.executors();
                    if (seen.items().isEmpty() && seen.gap().isPresent()) {
                        return seen.gaps().get(0).finding(Topic.SETTINGS);
                    }
                    int count = (int) (use.isOver()
                                    ? ExecutorSpan.mostAtOnce(seen.items()).stream()
                                    : seen.items().stream().filter(executor -> executor.removed() == null))
                            .filter(executor -> !executor.isDriver())
                            .count();
                    Finding found = Finding.claim(
                            Topic.SETTINGS,
                            count == expected,
                            "The " + role + "'s driver has " + Words.count(count, "executor")
                                    + (count == expected ? "." : "; expected " + expected + "."),
                            new Executors(count));
                    return count > expected ? found : unlessPartial(found, seen.gaps());
                })
                .toList();
    }

    /** One answer for each reading, since each is of a query or of a run of its own. */
    public static List<Finding> gpuFigure(Seen<GpuReading> readings, GpuMetric metric, Bound bound, double limit) {
        BoundFindings figure = new BoundFindings(Topic.GPU, metric.key(), metric.key(), metric.unit());
        if (readings.items().isEmpty()) {
            return List.of(bounded(figure, Optional.empty(), readings.gaps(), bound, limit));
        }
        return readings.items().stream()
                .map(reading -> reading.get(metric))
                .map(value -> gapIn(value)
                        .map(gap -> figure.check(value, bound, limit).with(gap))
                        .orElseGet(() -> bounded(figure, Optional.of(value), readings.gaps(), bound, limit)))
                .toList();
    }

    /** A source that shows no task at all may be the wrong one, so its total is not taken to be zero. */
    private static Seen<TaskMetrics> tasksOf(List<ResourceUse> fromOneSource) {
        Seen<TaskMetrics> tasks = Seen.together(fromOneSource.stream().map(ResourceUse::tasks));
        return tasks.items().isEmpty() && tasks.gaps().isEmpty()
                ? Seen.nothing(new Gap(Reason.NO_TASKS, "No task of this work is in " + sources(fromOneSource) + "."))
                : tasks;
    }

    /** A total or a peak can only grow in what was not seen. */
    private static Finding bounded(
            BoundFindings figure, Optional<Measurement> seen, List<Gap> gaps, Bound bound, double limit) {
        if (seen.isEmpty()) {
            Gap gap = gaps.get(0);
            return figure.check(Measurement.missing(gap.why().replaceFirst("\\.$", "")), bound, limit)
                    .with(gap);
        }
        Finding found = figure.check(seen.get(), bound, limit);
        boolean isUpper = bound == Bound.AT_MOST || bound == Bound.LESS_THAN;
        return found.outcome() == (isUpper ? Outcome.HOLDS : Outcome.FAILS) ? unlessPartial(found, gaps) : found;
    }

    private static Finding unlessPartial(Finding found, List<Gap> gaps) {
        return gaps.isEmpty()
                ? found
                : Finding.unverified(
                        found.topic(),
                        gaps.get(0).why() + " In the part that is known: " + found.summary(),
                        gaps.get(0));
    }

    private static Optional<Gap> gapIn(Measurement value) {
        return value.isMeasured()
                ? Optional.empty()
                : Optional.of(new Gap(Reason.NOT_MEASURED, "Not all of it was measured: " + value.note() + "."));
    }

    private static String sources(List<ResourceUse> some) {
        return Words.list(some.stream().map(ResourceUse::source).distinct().toList());
    }

    private static Stream<List<ResourceUse>> each(List<ResourceUse> some, Function<ResourceUse, String> key) {
        return some.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream();
    }
}
