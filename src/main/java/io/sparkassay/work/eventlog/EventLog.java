package io.sparkassay.work.eventlog;

import com.github.luben.zstd.ZstdCompressCtx;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.connect.QueryError;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one application's event log holds.
 *
 * @param sparkVersion as logged, such as 3.5.1-amzn-0
 * @param settings those of the application, with secrets masked
 * @param earlyErrors those of queries that failed while Spark optimised them, of which it logs only the end
 * @param jobs all of them, inside SQL executions and outside
 * @param gaps what is missing from the log, as sentences. None if it is whole
 */
public record EventLog(
        Path location,
        String name,
        String applicationId,
        String sparkVersion,
        @Nullable Instant start,
        @Nullable Instant end,
        Map<String, String> settings,
        List<LoggedExecution> executions,
        List<QueryError> earlyErrors,
        List<LoggedJob> jobs,
        List<ExecutorSpan> executors,
        List<String> gaps) {

    /** The name by which a plan shows, and a scenario allows, work on RDDs. */
    static final String RDD = "RDD";

    /** Streams a file, a rolling folder, or a folder that holds one of those. */
    public static EventLog read(Path location) {
        try (ZstdCompressCtx packer = new ZstdCompressCtx()) {
            return new LogReader(location, packer.setLevel(1)).read();
        }
    }

    /** From the application's start to its end, if the log has both. */
    public Optional<Duration> time() {
        return start == null || end == null ? Optional.empty() : Optional.of(Duration.between(start, end));
    }

    /** The application's own jobs on RDDs, which no accelerator takes. */
    public List<LoggedJob> jobsOutsideSql() {
        return jobs.stream().filter(LoggedJob::isRddWork).toList();
    }

    /** Whether it lacks more than the application's end, which Databricks may not write. */
    public boolean missesWork() {
        return gaps.size() > (end == null ? 1 : 0);
    }

    public TaskTotals tasks() {
        return jobs.stream().map(LoggedJob::tasks).reduce(TaskTotals.NONE, TaskTotals::plus);
    }

    /**
     * For a {@link WorkRecord}: the SQL executions, and then each job outside SQL.
     *
     * @param reasons from the driver's log, or {@link Reasons#UNKNOWN}
     */
    public List<Execution> asExecutions(Reasons reasons) {
        return Stream.concat(executions.stream().map(each -> each.execution(reasons)), rddExecutions().stream())
                .toList();
    }

    public List<Execution> rddExecutions() {
        return jobsOutsideSql().stream().map(EventLog::asExecution).toList();
    }

    private static Execution asExecution(LoggedJob job) {
        String failure = job.failure();
        Reasons why = new Reasons(List.of(
                new PlanDialect.Reason(RDD, false, "a job on an RDD is outside SQL, so no accelerator sees it")));
        return new Execution(
                job.description(),
                job.seconds(),
                failure == null ? null : QueryError.logged("Job " + job.id() + " of the event log", failure),
                List.of(),
                () -> Optional.of(List.of(
                        Planning.of(Plan.parse(RDD + " [" + job.description().replaceAll("\\s+", " ") + "]"), why))));
    }
}
