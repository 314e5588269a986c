package io.sparkassay.work.application;

import io.sparkassay.compare.text.Transcript;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Operator;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.Submitted;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.DataSets;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.Traces;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workspace;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedExecution;
import io.sparkassay.work.eventlog.LoggedJob;
import io.sparkassay.work.eventlog.LoggedResources;
import io.sparkassay.work.eventlog.LoggedWrite;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one run of an application left: how it ended, its log, and an event log for each SparkContext that it made. */
public final class ApplicationRun {
    private static final String WHOLE = "the application";
    private static final Pattern DROPPED_EVENTS =
            Pattern.compile("Dropp(ed \\d+ events|ing event) from (queue )?eventLog");

    private final Submitted process;
    private final Submitted.Exit exit;
    private final Server.Software software;
    private final @Nullable QueryError death;
    private final @Nullable ShadowedRun shadowed;
    private final List<EventLog> logs;
    private final List<Execution> failedQueries;
    private final Map<String, List<String>> sideFiles;

    ApplicationRun(
            Submitted process,
            Submitted.Exit exit,
            Server.Software software,
            @Nullable ShadowFolder shadow,
            @Nullable QueryError death) {
        this.process = process;
        this.exit = exit;
        this.software = software;
        this.death = death;
        this.shadowed = shadow == null ? null : ShadowedRun.of(shadow);
        // One that was killed at once leaves an empty file.
        this.logs = process.eventLogs().stream()
                .filter(log -> Folders.bytesIn(log) > 0)
                .map(EventLog::read)
                .toList();
        this.failedQueries = FailedQueries.of(logs, process.refusals());
        this.sideFiles = shadow == null || shadowed == null
                ? Map.of()
                : JobTexts.sideFiles(
                        shadow.changes(),
                        shadowed.outputs().stream().map(DataSet::name).collect(Collectors.toSet()));
    }

    public Optional<QueryError> death() {
        return Optional.ofNullable(death);
    }

    /** Whether its side now has outputs that only a server in the side's shadow can read. */
    public boolean leftOutputsInShadow() {
        return shadowed != null && !shadowed.outputs().isEmpty();
    }

    /** Why it may have read other files than its side sees, so that neither its results nor its errors count. */
    public Optional<Gap> misreading() {
        return Optional.ofNullable(shadowed)
                .flatMap(run -> run.misreading(software.accelerator(), queries().flatMap(ApplicationRun::operatorsOf)));
    }

    /** Names what it is known to have changed for real, in spite of its shadow. */
    public Optional<Finding> realWrites() {
        return Optional.ofNullable(shadowed).flatMap(ShadowedRun::realWrites);
    }

    /** Whether all that it is known to have written is its side's own, so that it may be run again. */
    public boolean changedNothingReal(Path output) {
        return shadowed != null
                && realWrites().isEmpty()
                && writeElsewhere(output).isEmpty();
    }

    /** The queries that failed without ending it. */
    List<Execution> caught() {
        return death == null ? failedQueries : List.of();
    }

    /** From its launch to the end of its process. */
    public double seconds() {
        return exit.seconds();
    }

    /** From its launch to its first query or job, if it had one. */
    public Optional<Double> startUpSeconds() {
        return Stream.concat(queries().map(LoggedExecution::start), jobs().map(LoggedJob::start))
                .min(Comparator.naturalOrder())
                .map(first -> Duration.between(process.started(), first).toMillis() / 1e3);
    }

    public List<EventLog> eventLogs() {
        return logs;
    }

    public LogFile log() {
        return process.log();
    }

    /** Why its event logs may not hold all that it did. */
    public Optional<String> gap() {
        if (logs.isEmpty()) {
            return Optional.of("The application left no event log: it started no Spark, or turned the log off.");
        }
        return DROPPED_EVENTS.matcher(log().since(0)).find()
                ? Optional.of(
                        "Spark dropped events from the application's log. Raise spark.scheduler.listenerbus.eventqueue.capacity.")
                : logs.stream().flatMap(log -> log.gaps().stream()).findFirst();
    }

    /** What it left on a side. It wrote under {@code output}, and the host monitor may have sampled it. */
    public WorkRecord asWork(Role role, Engine engine, String arguments, Path output, Seen<Timeline> samples) {
        LoggedResources used = new LoggedResources(
                "The " + role + "'s application",
                "the event log",
                "",
                logs,
                Optional.of(log()),
                samples,
                gap().map(why -> new Gap(logs.isEmpty() ? Reason.NO_SOURCE : Reason.PARTIAL_LOG, why)).stream()
                        .toList());
        return WorkRecord.of(engine, arguments, executions(), written(output))
                .withResources(List.of(used))
                .withGpu(used.gpu(engine.accelerator()))
                .with(traces(engine));
    }

    private Traces traces(Engine engine) {
        Transcript.Origin origin = new Transcript.Origin(
                process.started(),
                process.started().plusMillis((long) (seconds() * 1e3)),
                logs.isEmpty() ? engine.version().text() : logs.get(0).sparkVersion(),
                caught().stream()
                        .flatMap(each -> Stream.ofNullable(each.error()))
                        .flatMap(error -> error.errorClass().stream())
                        .collect(Collectors.toSet()));
        Map<String, Transcript> files = new TreeMap<>();
        sideFiles.forEach((name, lines) -> files.put(name, new Transcript(lines, true, origin)));
        return new Traces(caught(), () -> JobTexts.printed(process, origin), files);
    }

    /** Only its death fails the work, so the error of any one query counts as caught. */
    private List<Execution> executions() {
        Reasons reasons = Reasons.inLog(new LogFile(process.plannerLog()).since(0) + log().since(0));
        List<Execution> all = logs.stream()
                .flatMap(log -> log.asExecutions(reasons).stream())
                .map(each -> new Execution(
                        each.statement(),
                        each.seconds(),
                        each.error(),
                        each.operators(),
                        () -> each.finalPlans()
                                .get()
                                .map(plans -> plans.stream()
                                        .map(plan -> plan.doubtingHiddenBridges(software.components()))
                                        .toList()),
                        true,
                        each.counted()))
                .collect(Collectors.toCollection(ArrayList::new));
        all.add(ending());
        return all;
    }

    /** The application as a whole, which has no plan of its own. */
    public Execution ending() {
        return new Execution(
                WHOLE, seconds(), death, List.of(), () -> gap().isEmpty() ? Optional.of(List.of()) : Optional.empty());
    }

    /** The data sets under <code>${output}</code>, the tables in its warehouse, and all that is in its shadow. */
    private Output.Written written(Path output) {
        Stream<DataSet> files = DataSets.under(output).stream()
                .map(found -> found.named(Workspace.OUTPUT + (found.name().equals(".") ? "" : "/" + found.name())));
        List<DataSet> all = Stream.concat(files, DataSets.under(process.warehouse()).stream())
                .collect(Collectors.toCollection(ArrayList::new));
        for (DataSet path : shadowed == null ? List.<DataSet>of() : shadowed.outputs()) {
            // Outputs are paired by name, so a folder must not hide a table.
            boolean taken = all.stream().anyMatch(table -> table.name().equals(path.name()));
            all.add(taken ? path.named("./" + path.name()) : path);
        }
        List<LoggedWrite> writes = writes();
        all.replaceAll(found -> found.writtenBy(path -> LoggedWrite.to(path, writes)));
        return new Output.Written(all, null, writeElsewhere(output).orElse(null));
    }

    private List<LoggedWrite> writes() {
        return queries().flatMap(query -> LoggedWrite.in(query).stream()).toList();
    }

    private Optional<String> writeElsewhere(Path output) {
        return writes().stream()
                .filter(write -> shadowed == null || !write.storesFiles())
                .filter(write -> Stream.of(output, process.warehouse())
                        .noneMatch(own -> write.target().contains(own.toString())))
                .map(write -> "The job also wrote to " + Words.shorten(write.target(), 200) + " (" + write.statement()
                        + "), which is not the side's own and was not compared. Have it write under "
                        + Workspace.OUTPUT + ".")
                .findFirst();
    }

    private static Stream<Operator> operatorsOf(LoggedExecution query) {
        return query.finalPlan(Reasons.UNKNOWN).plan().operators().stream();
    }

    Stream<LoggedExecution> queries() {
        return logs.stream().flatMap(log -> log.executions().stream());
    }

    Stream<LoggedJob> jobs() {
        return logs.stream().flatMap(log -> log.jobs().stream());
    }

    Submitted process() {
        return process;
    }
}
