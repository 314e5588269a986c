package io.sparkassay.work.eventlog;

import io.sparkassay.config.Secrets;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.probe.Stage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Gathers jobs, stages and tasks. A task is added to its job's totals and forgotten. */
final class JobsBuilder {
    /** The calls in which Spark lists files and reads their footers. */
    private static final Pattern READER_CALL =
            Pattern.compile("(parquet|orc|load|table|sql|csv|json|text|createTable) at .*");

    /** A Connect server names such a job after the request that it was working on. */
    private static final Pattern CONNECT_CALL = Pattern.compile("(?s)analyzePlan at SparkConnect.*|Spark Connect - .*");

    private static final String OF_SPARK = "internal.metrics.";

    private final Map<Integer, Started> jobs = new TreeMap<>();
    private final Map<Integer, Started> owners = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();

    private static final class Started {
        final int id;
        final long time;
        final Events.JobProperties properties;
        final String call;
        final List<Integer> stageIds;
        final List<Stage> stages = new ArrayList<>();
        TaskTotals tasks = TaskTotals.NONE;
        Events.@Nullable JobEnd end;

        Started(Events.JobStart start) {
            id = start.id();
            time = start.time();
            properties = start.properties();
            call = start.stages().stream()
                    .max(Comparator.comparingInt(Events.StageInfo::id))
                    .map(Events.StageInfo::name)
                    .orElse("");
            stageIds = start.stages().stream().map(Events.StageInfo::id).toList();
        }
    }

    void jobStarted(Events.JobStart start) {
        Started job = new Started(start);
        jobs.put(job.id, job);
        for (Events.StageInfo stage : start.stages()) {
            // A later job that needs a stage again runs it again only if its output was lost.
            Started earlier = owners.get(stage.id());
            if (earlier == null || earlier.end != null) {
                owners.put(stage.id(), job);
            }
            if (earlier == null) {
                stageChanged(stage);
            }
        }
    }

    void jobEnded(Events.JobEnd end) {
        Optional.ofNullable(jobs.get(end.id())).ifPresent(job -> job.end = end);
    }

    void stageChanged(Events.StageInfo info) {
        Started job = owners.get(info.id());
        if (job != null) {
            job.stages.removeIf(stage -> stage.id() == info.id() && stage.attempt() == info.attempt());
            job.stages.add(stage(info));
        }
    }

    void taskEnded(Events.TaskEnd task) {
        Started job = owners.get(task.stageId());
        if (job != null) {
            job.tasks = job.tasks.plus(TaskTotals.of(task));
        }
    }

    int size() {
        return owners.size();
    }

    List<LoggedJob> build() {
        return jobs.values().stream().map(JobsBuilder::job).toList();
    }

    private static LoggedJob job(Started job) {
        Events.JobEnd end = job.end;
        String description = job.properties.description();
        boolean readsMetadata = !job.tasks.movedData()
                && (description.startsWith("Listing leaf files")
                        || READER_CALL.matcher(job.call).matches()
                        || (job.stageIds.size() == 1
                                && CONNECT_CALL.matcher(job.call).matches()));
        return new LoggedJob(
                job.id,
                Secrets.hide(description.isEmpty() ? job.call : description),
                job.properties.executionId(),
                List.of(job.properties.tags().split(",", -1)),
                Instant.ofEpochMilli(job.time),
                end == null ? null : Instant.ofEpochMilli(end.time()),
                end != null && end.result().result().equals("JobFailed")
                        ? Secrets.hide(end.result().exception().message())
                        : null,
                job.tasks,
                job.stageIds,
                List.copyOf(job.stages),
                readsMetadata);
    }

    private Stage stage(Events.StageInfo info) {
        Map<String, Long> own = new HashMap<>();
        List<Stage.Accumulator> others = new ArrayList<>();
        for (Events.Accumulable each : info.accumulables()) {
            if (each.name().startsWith(OF_SPARK)) {
                own.put(each.name().substring(OF_SPARK.length()), each.value().asLong());
            } else if (!each.metadata().equals("sql") || isUsed(each.name())) {
                others.add(new Stage.Accumulator(
                        each.id(),
                        names.computeIfAbsent(each.name(), name -> name),
                        StringUtils.left(each.value().asText(), 100)));
            }
        }
        // Spark logs a metric only when it is not zero.
        ToLongFunction<String> total = metric -> own.getOrDefault(metric, 0L);
        return new Stage(
                info.id(),
                info.attempt(),
                info.completed() > 0,
                total.applyAsLong("executorCpuTime"),
                total.applyAsLong("jvmGCTime"),
                total.applyAsLong("input.bytesRead"),
                total.applyAsLong("input.recordsRead"),
                total.applyAsLong("output.bytesWritten"),
                total.applyAsLong("shuffle.read.localBytesRead") + total.applyAsLong("shuffle.read.remoteBytesRead"),
                total.applyAsLong("shuffle.write.bytesWritten"),
                total.applyAsLong("memoryBytesSpilled"),
                total.applyAsLong("diskBytesSpilled"),
                info.failure().isEmpty() ? null : Secrets.hide(info.failure()),
                List.copyOf(others));
    }

    /** Of the operators' many metrics, only their times and rows are used. */
    private static boolean isUsed(String metric) {
        return metric.contains("time") || metric.contains("duration") || metric.equals(ExecutedOperator.ROWS_LABEL);
    }
}
