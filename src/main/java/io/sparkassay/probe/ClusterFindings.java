package io.sparkassay.probe;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.runtime.server.StandaloneOverlap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Findings about what a running cluster does with a configuration. */
public final class ClusterFindings {
    record SchedulingCheck(boolean schedulingCheck) implements Evidence {}

    record WorkerGpus(List<String> workerGpus) implements Evidence {}

    record Ui(boolean uiAnswers) implements Evidence {}

    record Overlap(
            Map<String, Long> overlappingTasks, @Nullable Integer taskSlots) implements Evidence {}

    private ClusterFindings() {}

    public static Finding schedulingCheck(String whyNoGpu) {
        return Finding.of(
                Topic.SETTINGS,
                Outcome.CAVEAT,
                "This is a scheduling check: the worker only declares its GPUs (" + whyNoGpu
                        + "), so no accelerator is loaded and nothing runs on a GPU.",
                new SchedulingCheck(true));
    }

    public static Finding gpus(List<String> addresses, int expected, boolean declared) {
        String summary = "The master lists " + Words.count(addresses.size(), "GPU", "GPUs") + " for the worker"
                + (declared ? ", declared and not real" : "");
        return claim(addresses.size() == expected, summary, expected, new WorkerGpus(addresses));
    }

    public static Finding ui(boolean answers, String evidence) {
        String summary = "The Spark UI " + (answers ? "answers: " : "does not answer: ") + evidence;
        return Finding.claim(Topic.SETTINGS, answers, summary, new Ui(answers));
    }

    public static Finding overlap(StandaloneOverlap overlap, int expected, TaskSlots predicted) {
        Map<String, Long> most = overlap.mostByExecutor();

        String measured = most.entrySet().stream()
                .map(each -> each.getValue() + " on executor " + each.getKey())
                .collect(Collectors.joining(", "));
        Finding found = claim(
                !most.isEmpty() && most.values().stream().allMatch(count -> count == expected),
                "The most tasks that ran at once, of " + overlap.tasks().size() + " that were waiting, were "
                        + measured,
                expected,
                new Overlap(most, predicted.count().orElse(null)));
        List<Block.Series> series = most.keySet().stream()
                .map(executor -> new Block.Series("executor " + executor, steps(overlap, executor)))
                .toList();
        List<Block> blocks = List.of(
                new Block.Text("Predicted", predicted.sentence()),
                new Block.Lines("Tasks running at once", "seconds", "tasks", series, List.of()));
        return found.showing(blocks);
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

    private static Finding claim(boolean holds, String summary, int expected, Evidence evidence) {
        return Finding.claim(Topic.SETTINGS, holds, summary + (holds ? "." : "; expected " + expected + "."), evidence);
    }
}
