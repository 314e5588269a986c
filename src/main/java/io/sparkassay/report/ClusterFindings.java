package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.probe.Executor;
import io.sparkassay.runtime.StandaloneOverlap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Findings about what a running cluster does with a configuration. */
public final class ClusterFindings {
    private ClusterFindings() {}

    public static Finding schedulingCheck(String whyNoGpu) {
        return new Finding(
                Topic.SETTINGS,
                Outcome.CAVEAT,
                "This is a scheduling check: the worker only declares its GPUs (" + whyNoGpu
                        + "), so RAPIDS is not loaded and nothing runs on a GPU.",
                Map.of("schedulingCheck", true),
                List.of());
    }

    public static Finding gpus(List<String> addresses, int expected, boolean declared) {
        String summary = "The master lists " + Words.count(addresses.size(), "GPU", "GPUs") + " for the worker"
                + (declared ? ", declared and not real" : "");
        return claim(addresses.size() == expected, summary, expected, Map.of("workerGpus", addresses));
    }

    public static Finding executors(Role role, List<Executor> running, int expected) {
        String summary = "The " + role + "'s driver has " + Words.count(running.size(), "executor", "executors");
        return claim(running.size() == expected, summary, expected, Map.of("executors", running.size()));
    }

    /** A local master has only its driver, which would have failed the scenario by dying. */
    public static Finding losses(Role role, List<Executor> lost, int running) {
        Map<String, Object> data = Map.of("role", role.toString(), "lostExecutors", lost.size());
        if (lost.isEmpty()) {
            String basis = running == 0 ? "it has only its driver, which is alive" : running + " still running";
            return new Finding(
                    Topic.SETTINGS,
                    Outcome.HOLDS,
                    "The " + role + " lost no executor: " + basis + ".",
                    data,
                    List.of());
        }
        String reasons = lost.stream()
                .map(executor -> "\n  executor " + executor.id() + ": "
                        + Objects.requireNonNullElse(executor.removalReason(), "Spark gives no reason"))
                .collect(Collectors.joining());
        String summary = "The " + role + " lost " + Words.count(lost.size(), "executor", "executors") + ":" + reasons;
        return new Finding(Topic.SETTINGS, Outcome.FAILS, summary, data, List.of());
    }

    public static Finding ui(boolean answers, String evidence) {
        String summary = "The Spark UI " + (answers ? "answers: " : "does not answer: ") + evidence;
        return new Finding(
                Topic.SETTINGS,
                answers ? Outcome.HOLDS : Outcome.FAILS,
                summary,
                Map.of("uiAnswers", answers),
                List.of());
    }

    public static Finding overlap(StandaloneOverlap overlap, int expected, TaskSlots predicted) {
        Map<String, Long> most = overlap.mostByExecutor();
        Map<String, Object> data = new LinkedHashMap<>(Map.of("overlappingTasks", most));
        predicted.count().ifPresent(slots -> data.put("taskSlots", slots));
        String measured = most.entrySet().stream()
                .map(each -> each.getValue() + " on executor " + each.getKey())
                .collect(Collectors.joining(", "));
        Finding found = claim(
                !most.isEmpty() && most.values().stream().allMatch(count -> count == expected),
                "The most tasks that ran at once, of " + overlap.tasks().size() + " that were waiting, were "
                        + measured,
                expected,
                data);
        List<Block.Series> series = most.keySet().stream()
                .map(executor -> new Block.Series("executor " + executor, steps(overlap, executor)))
                .toList();
        List<Block> blocks = List.of(
                new Block.Text("Predicted", predicted.sentence()),
                new Block.Lines("Tasks running at once", "seconds", "tasks", series, List.of()));
        return new Finding(found.topic(), found.outcome(), found.summary(), found.data(), blocks);
    }

    private static List<Block.Point> steps(StandaloneOverlap overlap, String executor) {
        long first = overlap.tasks().stream()
                .mapToLong(StandaloneOverlap.Task::start)
                .min()
                .orElseThrow();
        return overlap.tasks().stream()
                .filter(task -> task.executor().equals(executor))
                .flatMapToLong(task -> LongStream.of(task.start() - 1, task.start(), task.end() - 1, task.end()))
                .filter(moment -> moment >= first)
                .distinct()
                .sorted()
                .mapToObj(moment ->
                        new Block.Point((moment - first) / 1000.0, (double) overlap.runningAt(executor, moment)))
                .toList();
    }

    private static Finding claim(boolean holds, String summary, int expected, Map<String, Object> data) {
        return new Finding(
                Topic.SETTINGS,
                holds ? Outcome.HOLDS : Outcome.FAILS,
                summary + (holds ? "." : "; expected " + expected + "."),
                data,
                List.of());
    }
}
