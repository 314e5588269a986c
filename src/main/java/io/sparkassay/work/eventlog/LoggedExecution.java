package io.sparkassay.work.eventlog;

import io.sparkassay.config.Secrets;
import io.sparkassay.connect.QueryError;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.plan.Writers;
import io.sparkassay.probe.Stage;
import io.sparkassay.work.Execution;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One SQL execution in a log: a statement, an action on a DataFrame, or a micro-batch. */
public final class LoggedExecution {
    private static final Pattern TRUNCATED =
            Pattern.compile("\\.\\.\\. \\d+ more characters\\s*$|^Truncated plan of \\d+ characters");

    private static final Pattern CANCELLED = Pattern.compile("Job \\d+ cancelled(?! because SparkContext)");

    private final Events.SqlStart start;
    private final PackedPlan firstPlan;
    private final List<String> acceleratorJars;
    private final List<LoggedJob> jobs = new ArrayList<>();

    /** The executions that share its root, itself among them. */
    private final List<LoggedExecution> family;

    private PackedPlan lastPlan;
    private Events.@Nullable SqlEnd end;

    LoggedExecution(
            Events.SqlStart start, PackedPlan plan, List<String> acceleratorJars, @Nullable LoggedExecution root) {
        this.family = root == null ? new ArrayList<>() : root.family;
        this.acceleratorJars = acceleratorJars;
        this.start = start;
        this.firstPlan = plan;
        this.lastPlan = plan;
        family.add(this);
    }

    public long id() {
        return start.executionId();
    }

    /** Whether another execution started it, as CREATE TABLE AS does its write. Its time is then part of that one's. */
    public boolean isNested() {
        return start.rootExecutionId() != null && start.rootExecutionId() != id();
    }

    /** The SQL or the job description if Spark knew one, or else the call, such as "count at Etl.scala:12". */
    public String statement() {
        return Secrets.hide(start.description().strip());
    }

    /** The settings that its session had changed, masked. Spark logs them from 3.3 on. */
    public Map<String, String> sessionSettings() {
        return start.modifiedConfigs();
    }

    public Instant start() {
        return Instant.ofEpochMilli(start.time());
    }

    /** Empty if the log stops before the execution does. */
    public Optional<Duration> time() {
        return Optional.ofNullable(end).map(ended -> Duration.ofMillis(ended.time() - start.time()));
    }

    /** Before Spark 3.4, only an error that failed a job is known. */
    public Optional<QueryError> error() {
        Optional<String> ofAJob = jobs.stream()
                .filter(job -> job.failure() != null && !wasNoLongerNeeded(job))
                .min(Comparator.comparing(job -> Objects.requireNonNullElse(job.end(), Instant.MAX)))
                .map(LoggedJob::failure);
        Optional<String> message = end == null || end.errorMessage() == null
                ? ofAJob
                : Optional.of(end.errorMessage()).filter(text -> !text.isEmpty());
        return message.map(text -> QueryError.logged("Execution " + id() + " of the event log", text));
    }

    /** Spark cancels a job that a new plan does without. A query that is cancelled itself goes no further. */
    private boolean wasNoLongerNeeded(LoggedJob job) {
        LoggedJob last = jobs.get(jobs.size() - 1);
        Instant cancelled = job.end();
        Instant finished = last.end();
        return CANCELLED.matcher(String.valueOf(job.failure())).lookingAt()
                && last.failure() == null
                && cancelled != null
                && finished != null
                && !finished.isBefore(cancelled);
    }

    public List<LoggedJob> jobs() {
        return List.copyOf(jobs);
    }

    public TaskTotals tasks() {
        return jobs.stream().map(LoggedJob::tasks).reduce(TaskTotals.NONE, TaskTotals::plus);
    }

    public List<Stage> stages() {
        return jobs.stream().flatMap(job -> job.stages().stream()).toList();
    }

    /** The last plan that the log has for it, with the reasons for fallbacks if the driver's log is at hand. */
    public Planning finalPlan(Reasons reasons) {
        PackedPlan.Unpacked logged = lastPlan.unpack();
        Planning planning = Planning.of(Plan.parse(Secrets.hide(logged.text())), reasons);
        if (logged.text().isBlank() || TRUNCATED.matcher(logged.text()).find()) {
            return planning.doubting("The log has only part of the plan of execution " + id()
                    + ". Raise spark.sql.maxPlanStringLength.");
        }
        if (logged.root().all().stream()
                .anyMatch(node -> node.name().equals("AdaptiveSparkPlan")
                        && node.details().contains("isFinalPlan=false"))) {
            return planning.doubting("The plan of execution " + id() + ", or of a subquery in it, never became final.");
        }
        if (logged.root().children().isEmpty() && logged.root().name().startsWith("Execute ") && tasks().movedData()) {
            return planning.doubting(
                    "Execution " + id() + ", " + logged.root().name() + ", ran jobs whose plan is not in the log.");
        }
        return time().isEmpty()
                ? planning.doubting("The log stops before execution " + id() + " ends.")
                : planning.doubtingHiddenBridges(acceleratorJars).doubtingShortenedLists(acceleratorJars, start());
    }

    /** As {@code Then} steps judge it. One that has no end has NaN seconds, and a plan that proves nothing. */
    public Execution execution(Reasons reasons) {
        return new Execution(
                        statement(),
                        time().map(time -> time.toMillis() / 1e3).orElse(Double.NaN),
                        error().orElse(null),
                        List.of(),
                        () -> Optional.of(hasWork() ? List.of(finalPlan(reasons)) : List.of()))
                .counting(() ->
                        jobs.isEmpty() || end == null ? List.of() : List.of(LoggedRows.ofAWrite(lastTree(), stages())));
    }

    private boolean hasWork() {
        Events.SqlEnd ended = end;
        return !jobs.isEmpty()
                || ended == null
                || Writers.isOnlySignOfAWrite(
                        lastText(),
                        family.stream()
                                .filter(inner -> inner.id() > id() && inner.start.time() <= ended.time())
                                .map(LoggedExecution::lastText));
    }

    private Plan lastText() {
        return Plan.parse(lastPlan.unpack().text());
    }

    PlanNode firstTree() {
        return firstPlan.unpack().root();
    }

    PlanNode lastTree() {
        return lastPlan.unpack().root();
    }

    void replanned(PackedPlan plan) {
        lastPlan = plan;
    }

    void ended(Events.SqlEnd event) {
        end = event;
    }

    void ran(LoggedJob job) {
        jobs.add(job);
    }
}
