package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Placement;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedExecution;
import io.sparkassay.work.eventlog.LoggedJob;
import io.sparkassay.work.eventlog.TaskTotals;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Findings that say what an application did. */
public final class ApplicationFindings {
    private static final int LOG_LINES = 1000;
    private static final int MOST_ROWS = 200;

    record Ran(
            Role role,
            String arguments,
            double seconds,
            @Nullable Double startUpSeconds) implements Evidence {}

    private ApplicationFindings() {}

    public static Finding ran(Role role, String arguments, ApplicationRun run) {
        long queries = run.queries().filter(query -> !query.jobs().isEmpty()).count();
        long rddJobs = run.jobs().filter(LoggedJob::isRddWork).count();
        long survived = run.caught().size();
        String summary = "The " + role + "'s application " + (run.death().isPresent() ? "died after " : "took ")
                + Words.seconds(run.seconds())
                + run.startUpSeconds()
                        .map(seconds -> ", of which " + Words.seconds(seconds) + " was start-up")
                        .orElse("")
                + ". "
                + run.gap()
                        .orElse("It ran " + Words.count(queries, "query", "queries") + " and "
                                + Words.count(rddJobs, "RDD job") + ".")
                + (survived == 0
                        ? ""
                        : " It got over " + Words.count(survived, "failed query", "failed queries") + ".");
        List<Block> blocks = new ArrayList<>(List.of(new Block.Code("spark-submit", arguments)));
        if (queries + rddJobs > 0) {
            blocks.add(executions(run));
        }
        blocks.add(attached(role, run.log()));
        return Finding.note(
                        Topic.QUERY,
                        summary,
                        new Ran(
                                role,
                                arguments,
                                run.seconds(),
                                run.startUpSeconds().orElse(null)))
                .showing(blocks);
    }

    /** For one that we had to stop, or that SparkSubmit refused. */
    public static Finding unfinished(Role role, String arguments, LogFile log) {
        return Finding.note(Topic.QUERY, "The " + role + "'s application did not finish. Its log is attached.")
                .showing(new Block.Code("spark-submit", arguments), attached(role, log));
    }

    /** A job's code has the last word on settings, and can so undo what the scenario is about. */
    public static Optional<Finding> overruled(Role role, Engine engine, ApplicationRun run) {
        Stream<Map<String, String>> inForce = Stream.concat(
                run.eventLogs().stream().map(EventLog::settings),
                run.queries().filter(query -> !query.jobs().isEmpty()).map(ApplicationFindings::ofSession));
        Map<String, String> asked = new TreeMap<>(engine.settings());
        asked.keySet()
                .removeIf(key -> Secrets.isSecretKey(key)
                        || SubmitSettings.isList(key)
                        || key.startsWith("spark.pyspark.")
                        || key.contains(".warehouse")
                        || key.startsWith("spark.eventLog."));
        // Any number of local threads is the same place.
        String master = run.process().master();
        if (!master.startsWith("local")
                || run.eventLogs().stream()
                        .anyMatch(log -> !log.settings()
                                .getOrDefault("spark.master", "local")
                                .startsWith("local"))) {
            asked.put("spark.master", master);
        }
        List<String> changed = inForce.flatMap(settings -> settings.entrySet().stream())
                .filter(setting -> asked.containsKey(setting.getKey())
                        && !setting.getValue().equalsIgnoreCase(asked.get(setting.getKey()))
                        && !setting.getValue().contains(Secrets.MASK))
                .map(setting ->
                        setting.getKey() + "=" + setting.getValue() + " in place of " + asked.get(setting.getKey()))
                .distinct()
                .toList();
        return changed.isEmpty()
                ? Optional.empty()
                : Optional.of(Finding.unverified(
                        Topic.SETTINGS,
                        "The job's own code sets " + Words.list(changed) + ", so it did not run as the " + role
                                + " was described."));
    }

    /** A session keeps the master that the job's code asked for, although only the context's counts. */
    private static Map<String, String> ofSession(LoggedExecution query) {
        Map<String, String> settings = new TreeMap<>(query.sessionSettings());
        settings.remove("spark.master");
        return settings;
    }

    /** For a job that runs with other libraries than its project asks for. */
    public static Optional<Finding> departures(Role role, Application application) {
        return Optional.of(application.departures())
                .filter(all -> !all.isEmpty())
                .map(all -> Finding.of(
                        Topic.SETTINGS,
                        Finding.Outcome.CAVEAT,
                        "The " + role + "'s libraries are not as the project asks. " + String.join(" ", all)));
    }

    public static Finding screened(ScreenedQueries screened, Accelerator accelerator) {
        List<List<String>> rows = new ArrayList<>();
        Set<String> names = new HashSet<>();
        Set<String> onCpu = new HashSet<>();
        for (ScreenedQueries.Query query : screened.queries()) {
            Placement placement = query.planning().on(accelerator);
            names.add(query.name());
            placement.unseen().ifPresent(reason -> rows.add(List.of(query.name(), "not known", reason)));
            for (Fallback fallback : placement.fallbacks()) {
                onCpu.add(query.name());
                rows.add(List.of(query.name(), fallback.name(), String.join("; ", fallback.explanations())));
            }
        }
        Finding found = Finding.note(
                Topic.QUERY,
                "The job ran on the CPU under the " + accelerator + " planner, which would leave work on the CPU in "
                        + onCpu.size() + " of its " + Words.count(names.size(), "action") + ".");
        return rows.isEmpty()
                ? found
                : found.showing(new Block.Table(
                        "What would stay on the CPU",
                        List.of("action", "operator", "why"),
                        rows.stream().distinct().toList()));
    }

    private static Block executions(ApplicationRun run) {
        Stream<List<String>> queries = run.queries()
                .filter(query -> !query.jobs().isEmpty())
                .map(query -> row(
                        query.statement(),
                        query.time().map(time -> time.toMillis() / 1e3).orElse(Double.NaN),
                        query.tasks()));
        Stream<List<String>> jobs =
                run.jobs().filter(LoggedJob::isRddWork).map(job -> row(job.description(), job.seconds(), job.tasks()));
        List<List<String>> rows = Stream.concat(queries, jobs).toList();
        List<String> header = List.of("query or RDD job", "time", "tasks", "failed tasks", "spill to disk");
        return rows.size() > MOST_ROWS
                ? new Block.Csv("What it ran", header, rows)
                : new Block.Table("What it ran", header, rows);
    }

    private static List<String> row(String name, double seconds, TaskTotals tasks) {
        return List.of(
                Words.shorten(name, 120),
                Double.isNaN(seconds) ? "did not end" : Words.seconds(seconds),
                Words.grouped(tasks.tasks()),
                Words.grouped(tasks.failedTasks()),
                ByteSize.format((double) tasks.diskSpilledBytes()));
    }

    private static Block attached(Role role, LogFile log) {
        List<String> lines = log.since(0).lines().toList();
        return new Block.Attachment(
                "Log of the " + role + "'s application",
                String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_LINES), lines.size())));
    }
}
