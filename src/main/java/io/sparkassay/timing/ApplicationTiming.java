package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.TaskTotals;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the event logs of an application tell its timing. */
public final class ApplicationTiming {
    /** These name a run's own files, or tell of how we watch it. */
    private static final Pattern INCIDENTAL =
            Pattern.compile("spark\\.(pyspark\\..*|files|sql\\.ui\\.explainMode|sql\\.debug\\..*)");

    record StartUp(Map<Role, Double> medianStartUpSeconds, Map<Role, Double> medianSecondsAfterStartUp)
            implements Evidence {}

    private ApplicationTiming() {}

    public static Setup setup(List<EventLog> logs) {
        Map<String, String> settings = new TreeMap<>();
        logs.forEach(log -> settings.putAll(log.settings()));
        settings.keySet().removeIf(INCIDENTAL.asMatchPredicate());
        List<ExecutorSpan> working = logs.stream()
                .limit(1)
                .flatMap(log -> log.executors().stream())
                .filter(executor -> !executor.wasLost())
                .toList();
        return SetupReader.of(
                settings,
                working.isEmpty()
                        ? Map.of()
                        : Map.of(
                                "executors",
                                String.valueOf(working.size()),
                                Setup.CORES,
                                String.valueOf(working.stream()
                                        .mapToInt(ExecutorSpan::cores)
                                        .sum())));
    }

    public static Profile profile(List<EventLog> logs) {
        if (logs.isEmpty()) {
            return new Profile(Map.of(), new Profile.Plans("", "", ""), "the application left no event log");
        }
        TaskTotals tasks = logs.stream().map(EventLog::tasks).reduce(TaskTotals.NONE, TaskTotals::plus);
        String plans = logs.stream()
                .flatMap(log -> log.executions().stream())
                .filter(execution -> !execution.jobs().isEmpty())
                .map(execution -> PlanDiff.physicalIn(
                        execution.finalPlan(Reasons.UNKNOWN).plan().text()))
                .distinct()
                .collect(Collectors.joining("\n\n"));
        // Bytes read are left out: Spark 4.1's vectored Parquet reads go past that counter.
        Map<Metric, Long> metrics = Map.of(
                Metric.ROWS_READ, tasks.inputRecords(),
                Metric.BYTES_WRITTEN, tasks.outputBytes(),
                Metric.SHUFFLE_WRITTEN, tasks.shuffleBytes(),
                Metric.MEMORY_SPILLED, tasks.memorySpilledBytes(),
                Metric.DISK_SPILLED, tasks.diskSpilledBytes(),
                Metric.TASKS, tasks.tasks(),
                Metric.CPU, tasks.cpuNanos() / 1_000_000,
                Metric.GC, tasks.gcMillis());
        return new Profile(metrics, new Profile.Plans(plans, "", ""), null);
    }

    /** Splits each side's timed runs at their first query or job. Empty unless every run had one. */
    public static Optional<Finding> startUp(Map<Role, Runs> runs, Function<Role, List<Double>> startUps) {
        Map<Role, Double> before = new EnumMap<>(Role.class);
        Map<Role, Double> after = new EnumMap<>(Role.class);
        runs.forEach((role, whole) -> {
            List<Double> starts = startUps.apply(role);
            if (!starts.isEmpty() && starts.size() == whole.count()) {
                before.put(role, median(starts));
                after.put(
                        role,
                        median(IntStream.range(0, starts.size())
                                .mapToObj(i -> whole.timed().get(i) - starts.get(i))
                                .toList()));
            }
        });
        List<Block.Bar> bars = new ArrayList<>();
        List<String> clauses = new ArrayList<>();
        before.forEach((role, seconds) -> {
            double rest = Objects.requireNonNull(after.get(role));
            bars.add(new Block.Bar("start-up", role.toString(), seconds));
            bars.add(new Block.Bar("after start-up", role.toString(), rest));
            clauses.add("the " + role + " took " + Words.seconds(seconds) + " to its first query or job and "
                    + Words.seconds(rest) + " from there");
        });
        return before.isEmpty()
                ? Optional.empty()
                : Optional.of(Finding.note(
                                Finding.Topic.QUERY,
                                "Whole applications were timed, start-up included. By the medians, "
                                        + Words.list(clauses) + ".",
                                new StartUp(before, after))
                        .showing(new Block.Bars("Start-up and the rest", "seconds", bars)));
    }

    private static double median(List<Double> seconds) {
        return new Runs(List.of(), true, seconds).median();
    }
}
