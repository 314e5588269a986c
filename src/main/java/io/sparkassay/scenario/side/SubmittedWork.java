package io.sparkassay.scenario.side;

import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.host.MemoryWatch;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineFindings;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedExecutor;
import io.sparkassay.work.eventlog.TaskTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What the logs of one side's applications tell of spill, memory errors and lost executors. */
public final class SubmittedWork {
    private final List<EventLog> logs = new ArrayList<>();
    private final List<LogFile> driverLogs = new ArrayList<>();
    private final List<String> gaps = new ArrayList<>();
    private List<EventLog> latest = List.of();
    private @Nullable Finding described;

    public void add(ApplicationRun run) {
        latest = run.eventLogs();
        logs.addAll(latest);
        driverLogs.add(run.log());
        run.gap().ifPresent(gaps::add);
    }

    public void runsOn(Role role, Engine engine, SubmitSite site) {
        described = EngineFindings.started(role, engine, site.place(), site.software());
    }

    /** What the side was, if it was given an application. */
    Optional<Finding> engine() {
        return Optional.ofNullable(described);
    }

    public int count() {
        return driverLogs.size();
    }

    public boolean isEmpty() {
        return driverLogs.isEmpty();
    }

    public List<EventLog> latest() {
        return latest;
    }

    public Measurement spill() {
        TaskTotals tasks = logs.stream().map(EventLog::tasks).reduce(TaskTotals.NONE, TaskTotals::plus);
        if (!gaps.isEmpty() || tasks.tasks() == 0) {
            return Measurement.missing(gaps.isEmpty() ? "the event log shows no task" : clause(gaps.get(0)));
        }
        return Measurement.of(
                (double) tasks.diskSpilledBytes(),
                "the sum over " + Words.count(tasks.tasks(), "task") + ", from the event log");
    }

    /** An error counts wherever it is found. The lack of one counts only in whole logs. */
    public MemoryWatch.Search memoryErrors() {
        String printed = driverLogs.stream().map(log -> log.since(0)).collect(Collectors.joining("\n"));
        String failures = Stream.of(
                        logs.stream().flatMap(log -> log.tasks().failures().keySet().stream()),
                        logs.stream()
                                .flatMap(log -> log.executions().stream())
                                .flatMap(execution -> execution.error().stream())
                                .map(QueryError::sparkMessage),
                        logs.stream()
                                .flatMap(log -> log.lostExecutors().stream())
                                .map(LoggedExecutor::removalReason))
                .flatMap(texts -> texts)
                .collect(Collectors.joining("\n"));
        List<String> searched = List.of("its log", "its failed tasks and lost executors");
        return gaps.isEmpty()
                ? MemoryWatch.Search.in(printed, failures, searched, "")
                : MemoryWatch.Search.in(printed, failures, List.of(), clause(gaps.get(0)));
    }

    public Finding losses(Role role) {
        List<LoggedExecutor> all = logs.stream()
                .flatMap(log -> log.executors().stream())
                .filter(executor -> !executor.isDriver())
                .toList();
        List<Executor> lost = all.stream()
                .filter(LoggedExecutor::wasLost)
                .map(each -> new Executor(
                        each.id(), each.host(), false, each.cores(), 0, 0, 0, 0, 0, Map.of(), each.removalReason()))
                .toList();
        return lost.isEmpty() && !gaps.isEmpty()
                ? Finding.unverified(
                        Finding.Topic.SETTINGS,
                        "Whether the " + role + " lost an executor is not known. " + gaps.get(0))
                : ClusterFindings.losses(role, lost, all.size() - lost.size());
    }

    private static String clause(String sentence) {
        return StringUtils.uncapitalize(sentence.replaceFirst("\\.$", ""));
    }
}
