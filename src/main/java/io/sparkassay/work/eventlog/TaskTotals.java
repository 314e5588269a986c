package io.sparkassay.work.eventlog;

import io.sparkassay.config.Secrets;
import io.sparkassay.probe.TaskMetrics;
import io.sparkassay.probe.host.OutOfMemory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * What some tasks did, failed attempts included.
 *
 * @param peakMemoryBytes the most execution memory that any one of them held
 * @param failures how many failed, by the first line of their error and of each of its causes
 */
public record TaskTotals(
        long tasks,
        long runMillis,
        long cpuNanos,
        long gcMillis,
        long inputBytes,
        long inputRecords,
        long outputBytes,
        long shuffleBytes,
        long memorySpilledBytes,
        long diskSpilledBytes,
        long peakMemoryBytes,
        Map<String, Long> failures)
        implements TaskMetrics {
    public static final TaskTotals NONE = new TaskTotals(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, Map.of());

    private static final int MOST_KINDS_OF_FAILURE = 20;
    private static final int LONGEST_LINE = 300;

    /** Addresses and sizes, which would make each failure one of a kind. */
    private static final Pattern PARTICULARS = Pattern.compile("\\s*The current attempt:.*|\\s*\\{.*");

    static TaskTotals of(Events.TaskEnd task) {
        Events.TaskMetrics did = task.metrics();
        return new TaskTotals(
                1,
                did.runMillis(),
                did.cpuNanos(),
                did.gcMillis(),
                did.input().bytes(),
                did.input().records(),
                did.output().bytes(),
                did.shuffle().bytes(),
                did.memorySpilled(),
                did.diskSpilled(),
                did.peakMemory(),
                failure(task.reason()));
    }

    public TaskTotals plus(TaskTotals other) {
        return new TaskTotals(
                tasks + other.tasks,
                runMillis + other.runMillis,
                cpuNanos + other.cpuNanos,
                gcMillis + other.gcMillis,
                inputBytes + other.inputBytes,
                inputRecords + other.inputRecords,
                outputBytes + other.outputBytes,
                shuffleBytes + other.shuffleBytes,
                memorySpilledBytes + other.memorySpilledBytes,
                diskSpilledBytes + other.diskSpilledBytes,
                Math.max(peakMemoryBytes, other.peakMemoryBytes),
                other.failures.isEmpty() ? failures : merged(other.failures));
    }

    public long failedTasks() {
        return failures.values().stream().mapToLong(Long::longValue).sum();
    }

    boolean movedData() {
        return inputRecords > 0 || outputBytes > 0 || shuffleBytes > 0;
    }

    /** Past the limit, errors count under their class alone, so a rare kind is still named. */
    private Map<String, Long> merged(Map<String, Long> more) {
        Map<String, Long> all = new LinkedHashMap<>(failures);
        more.forEach((error, count) -> all.merge(
                all.containsKey(error)
                                || all.size() < MOST_KINDS_OF_FAILURE
                                || (all.size() < 2 * MOST_KINDS_OF_FAILURE
                                        && !OutOfMemory.signsInFailure(error).isEmpty())
                        ? error
                        : error.split("[:\n]", 2)[0],
                count,
                Long::sum));
        return all;
    }

    /** A task that Spark killed, or whose commit it denied, has not failed. */
    private static Map<String, Long> failure(Events.TaskEndReason reason) {
        return switch (reason.kind()) {
            case "Success", "TaskKilled", "TaskCommitDenied", "Resubmitted" -> Map.of();
            case "ExceptionFailure" ->
                Map.of(
                        Stream.concat(
                                        Stream.of(reason.className() + ": " + reason.description()),
                                        reason.trace().lines().filter(line -> line.startsWith("Caused by: ")))
                                .map(TaskTotals::firstLine)
                                .collect(Collectors.joining("\n")),
                        1L);
            default -> Map.of(firstLine(reason.kind() + ": " + reason.lossReason() + reason.message()), 1L);
        };
    }

    private static String firstLine(String text) {
        return StringUtils.abbreviate(
                PARTICULARS
                        .matcher(Secrets.hide(text.lines().findFirst().orElse("")))
                        .replaceFirst(""),
                LONGEST_LINE);
    }
}
