package io.sparkassay.testing;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A made-up event log, with only the fields that are read. */
public final class WrittenLog {
    private static final String SQL = "org.apache.spark.sql.execution.ui.SparkListenerSQL";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final List<String> lines = new ArrayList<>();
    private long now = 1_700_000_000_000L;
    private int next;
    private long rows = 1_000_000;

    public WrittenLog(String id) {
        this(id, "3.5.7", Map.of());
    }

    public WrittenLog(String id, String version, Map<String, String> settings) {
        event("SparkListenerLogStart", Map.of("Spark Version", version));
        event("SparkListenerEnvironmentUpdate", Map.of("Spark Properties", settings));
        event("SparkListenerApplicationStart", Map.of("App Name", "etl", "App ID", id, "Timestamp", now));
        event(
                "SparkListenerExecutorAdded",
                Map.of("Executor ID", "1", "Timestamp", now, "Executor Info", Map.of("Host", "one", "Total Cores", 4)));
    }

    /** The rows that each later query reads. */
    public WrittenLog reading(long count) {
        rows = count;
        return this;
    }

    /** A query that filters a table by this condition. */
    public WrittenLog query(String condition, long millis) {
        return begin(condition).task(Map.of("Reason", "Success"), 0).finish(millis, "");
    }

    public WrittenLog begin(String condition) {
        String filter = "Filter (" + condition + ")";
        String scan = "FileScan parquet [amount#1] Batched: true";
        event(
                SQL + "ExecutionStart",
                Map.of(
                        "executionId",
                        next,
                        "description",
                        "where " + condition,
                        "time",
                        now,
                        "physicalPlanDescription",
                        "== Physical Plan ==\n" + filter + "\n+- " + scan,
                        "sparkPlanInfo",
                        Map.of(
                                "nodeName",
                                "Filter",
                                "simpleString",
                                filter,
                                "children",
                                List.of(Map.of("nodeName", "Scan parquet ", "simpleString", scan)))));
        return job();
    }

    /** Moves the log's clock, which starts in November 2023. */
    public WrittenLog at(String instant) {
        now = Instant.parse(instant).toEpochMilli();
        return this;
    }

    /** An execution with this plan, which runs one job. */
    public WrittenLog plan(String plan) {
        return start(plan, next).job().finish(10, "");
    }

    /** A command that runs no job itself, around an execution with this plan. */
    public WrittenLog command(String command, String nestedPlan) {
        int root = next;
        start(command, root);
        next++;
        start(nestedPlan, root).job().finish(10, "");
        return event(SQL + "ExecutionEnd", Map.of("executionId", root, "time", now, "errorMessage", ""));
    }

    private WrittenLog start(String plan, int root) {
        String top = plan.lines().findFirst().orElseThrow();
        return event(
                SQL + "ExecutionStart",
                Map.of(
                        "executionId", next,
                        "rootExecutionId", root,
                        "description", top,
                        "time", now,
                        "physicalPlanDescription", "== Physical Plan ==\n" + plan,
                        "sparkPlanInfo", Map.of("nodeName", top.split(" ", 2)[0], "simpleString", top)));
    }

    private WrittenLog job() {
        return event(
                "SparkListenerJobStart",
                Map.of(
                        "Job ID",
                        next,
                        "Submission Time",
                        now,
                        "Stage Infos",
                        List.of(Map.of("Stage ID", next)),
                        "Properties",
                        Map.of("spark.sql.execution.id", String.valueOf(next))));
    }

    public WrittenLog task(Map<String, String> reason, long spilled) {
        return event(
                "SparkListenerTaskEnd",
                Map.of(
                        "Stage ID",
                        next,
                        "Task End Reason",
                        reason,
                        "Task Metrics",
                        Map.of("Disk Bytes Spilled", spilled, "Input Metrics", Map.of("Records Read", rows))));
    }

    public WrittenLog failedTask(String className, String description) {
        return task(Map.of("Reason", "ExceptionFailure", "Class Name", className, "Description", description), 0);
    }

    public WrittenLog finish(long millis, String error) {
        now += millis;
        event(
                "SparkListenerJobEnd",
                Map.of("Job ID", next, "Completion Time", now, "Job Result", Map.of("Result", "JobSucceeded")));
        return event(SQL + "ExecutionEnd", Map.of("executionId", next++, "time", now, "errorMessage", error));
    }

    public WrittenLog executorRemoved(String reason) {
        return event(
                "SparkListenerExecutorRemoved",
                Map.of("Executor ID", "1", "Timestamp", now + 1, "Removed Reason", reason));
    }

    public WrittenLog end() {
        return event("SparkListenerApplicationEnd", Map.of("Timestamp", now + 2));
    }

    public List<String> lines() {
        return List.copyOf(lines);
    }

    public String text() {
        return String.join("\n", lines) + "\n";
    }

    public Path to(Path file) {
        try {
            return Files.writeString(file, text());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private WrittenLog event(String type, Map<String, ?> fields) {
        Map<String, Object> event = new LinkedHashMap<>(Map.of("Event", type));
        event.putAll(new TreeMap<>(fields));
        lines.add(JSON.valueToTree(event).toString());
        return this;
    }
}
