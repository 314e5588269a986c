package io.sparkassay.work.eventlog;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that we read of Spark's events, under the names that its JsonProtocol gives them. */
final class Events {
    private Events() {}

    record Any() {}

    record LogStart(
            @JsonProperty("Spark Version") String version,
            @JsonProperty("Rollover Number") int rollover) {}

    record Environment(
            @JsonProperty("Spark Properties") Map<String, String> settings,
            @JsonProperty("Classpath Entries") Map<String, String> classPath) {}

    record Application(
            @JsonProperty("App Name") String name,
            @JsonProperty("App ID") String id,
            @JsonProperty("Timestamp") long time,
            @JsonProperty("ExitCode") int exitCode) {}

    record ExecutorAdded(
            @JsonProperty("Executor ID") String id,
            @JsonProperty("Timestamp") long time,
            @JsonProperty("Executor Info") ExecutorInfo info) {}

    record ExecutorInfo(
            @JsonProperty("Host") String host,
            @JsonProperty("Total Cores") int cores,
            @JsonProperty("Resources") Map<String, Resource> resources) {}

    record Resource(List<String> addresses) {}

    record ExecutorRemoved(
            @JsonProperty("Executor ID") String id,
            @JsonProperty("Timestamp") long time,
            @JsonProperty("Removed Reason") String reason) {}

    record SqlStart(
            long executionId,
            @JsonSetter(nulls = Nulls.SET) @Nullable Long rootExecutionId,
            String description,
            long time,
            Map<String, String> modifiedConfigs) {}

    record SqlUpdate(long executionId) {}

    /** @param errorMessage empty on success, and absent before Spark 3.4 */
    record SqlEnd(
            long executionId,
            long time,
            @JsonSetter(nulls = Nulls.SET) @Nullable String errorMessage) {}

    record JobStart(
            @JsonProperty("Job ID") int id,
            @JsonProperty("Submission Time") long time,
            @JsonProperty("Stage Infos") List<StageInfo> stages,
            @JsonProperty("Properties") JobProperties properties) {}

    record JobProperties(
            @JsonProperty("spark.sql.execution.id") @JsonSetter(nulls = Nulls.SET) @Nullable
            Long executionId,

            @JsonProperty("spark.job.description") String description,
            @JsonProperty("spark.job.tags") String tags) {}

    record JobEnd(
            @JsonProperty("Job ID") int id,
            @JsonProperty("Completion Time") long time,
            @JsonProperty("Job Result") JobResult result) {}

    record JobResult(
            @JsonProperty("Result") String result,
            @JsonProperty("Exception") Thrown exception) {}

    record Thrown(@JsonProperty("Message") String message) {}

    record StageEvent(@JsonProperty("Stage Info") StageInfo info) {}

    record StageInfo(
            @JsonProperty("Stage ID") int id,
            @JsonProperty("Stage Attempt ID") int attempt,
            @JsonProperty("Stage Name") String name,
            @JsonProperty("Completion Time") long completed,
            @JsonProperty("Failure Reason") String failure,
            @JsonProperty("Accumulables") List<Accumulable> accumulables) {}

    /** @param metadata "sql" for an operator's metric */
    record Accumulable(
            @JsonProperty("ID") long id,
            @JsonProperty("Name") String name,
            @JsonProperty("Value") JsonNode value,
            @JsonProperty("Metadata") String metadata) {}

    record TaskEnd(
            @JsonProperty("Stage ID") int stageId,
            @JsonProperty("Task End Reason") TaskEndReason reason,
            @JsonProperty("Task Metrics") TaskMetrics metrics) {}

    record TaskEndReason(
            @JsonProperty("Reason") String kind,
            @JsonProperty("Class Name") String className,
            @JsonProperty("Description") String description,
            @JsonProperty("Full Stack Trace") String trace,
            @JsonProperty("Loss Reason") String lossReason,
            @JsonProperty("Message") String message) {}

    record TaskMetrics(
            @JsonProperty("Executor Run Time") long runMillis,
            @JsonProperty("Executor CPU Time") long cpuNanos,
            @JsonProperty("JVM GC Time") long gcMillis,
            @JsonProperty("Peak Execution Memory") long peakMemory,
            @JsonProperty("Memory Bytes Spilled") long memorySpilled,
            @JsonProperty("Disk Bytes Spilled") long diskSpilled,
            @JsonProperty("Input Metrics") Input input,
            @JsonProperty("Output Metrics") Written output,
            @JsonProperty("Shuffle Write Metrics") Shuffled shuffle) {}

    record Input(
            @JsonProperty("Bytes Read") long bytes,
            @JsonProperty("Records Read") long records) {}

    record Written(@JsonProperty("Bytes Written") long bytes) {}

    record Shuffled(@JsonProperty("Shuffle Bytes Written") long bytes) {}
}
