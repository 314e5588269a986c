package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.data.DataFiles;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Reasons;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Version;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * The event logs of one job on one engine: a single run, or repeated ones.
 *
 * @param name the file, folder or glob, as the user wrote it
 */
public record LoggedRuns(String name, List<EventLog> logs, Engine engine) {
    private static final int MOST_RUNS = 100;
    private static final Pattern RELEASE = Pattern.compile("\\d+\\.\\d+\\.\\d+");

    public static LoggedRuns read(String name) {
        List<EventLog> logs = locations(name).stream().map(EventLog::read).toList();
        Engine engine = engineOf(logs.get(0));
        Map<String, Path> seen = new HashMap<>();
        for (EventLog log : logs) {
            Path twin = seen.put(identity(log), log.location());
            if (twin != null) {
                throw AssayException.badInput(twin + " and " + log.location()
                        + " are logs of the same run, which must not count twice. Leave one out.");
            }
        }
        logs.stream()
                .skip(1)
                .filter(log -> !engineOf(log).equals(engine))
                .findFirst()
                .ifPresent(other -> {
                    throw AssayException.badInput("\"" + name + "\" must match repeated runs on one engine, but "
                            + logs.get(0).location().getFileName() + " is " + engine + " and "
                            + other.location().getFileName() + " is " + engineOf(other) + ".");
                });
        return new LoggedRuns(
                name,
                logs.stream()
                        .sorted(Comparator.comparing(log -> Objects.requireNonNullElse(log.start(), Instant.EPOCH)))
                        .toList(),
                engine);
    }

    /** What they left on a side, for the steps that judge any work. */
    public WorkRecord asWork(Role role) {
        Execution whole = new Execution(name, Double.NaN, null, List.of(), () -> Optional.of(List.of()));
        List<LoggedResources> runs =
                logs.stream().map(log -> LoggedResources.of(role, log)).toList();
        return WorkRecord.of(
                        engine,
                        name,
                        Stream.concat(
                                        logs.stream().flatMap(log -> log.asExecutions(Reasons.UNKNOWN).stream()),
                                        Stream.of(whole))
                                .toList(),
                        new Output.None("an event log holds no rows."))
                .withResources(List.copyOf(runs))
                .withGpu(Seen.together(runs.stream().map(run -> run.gpu(engine.accelerator()))));
    }

    public boolean sharesARunWith(LoggedRuns other) {
        return logs.stream()
                .map(LoggedRuns::identity)
                .anyMatch(other.logs.stream().map(LoggedRuns::identity).toList()::contains);
    }

    private static String identity(EventLog log) {
        return log.start() == null ? log.location().toString() : log.applicationId() + "@" + log.start();
    }

    private static List<Path> locations(String name) {
        if (name.isBlank() || DataFiles.isUrl(name)) {
            throw AssayException.badInput("\"" + name
                    + "\" is not a path. An event log is read from this machine, so copy it here and name the copy.");
        }
        List<Path> found;
        try {
            found = DataFiles.named(name);
        } catch (IOException | UncheckedIOException | PatternSyntaxException | InvalidPathException e) {
            throw AssayException.badInput("Cannot read \"" + name + "\": " + e.getMessage());
        }
        if (found.isEmpty()) {
            throw AssayException.badInput("There is no event log at \"" + name + "\". A relative path starts from "
                    + Path.of("").toAbsolutePath() + ".");
        }
        List<Path> logs = found.size() == 1
                ? found
                : found.stream().map(LogFiles::wholeOf).distinct().toList();
        if (logs.size() > MOST_RUNS) {
            throw AssayException.badInput(
                    "\"" + name + "\" matches " + logs.size() + " logs, and the limit is " + MOST_RUNS + ".");
        }
        return logs;
    }

    private static Engine engineOf(EventLog log) {
        Matcher release = RELEASE.matcher(log.sparkVersion());
        Version version = (release.lookingAt() ? Version.parse(release.group()) : Optional.<Version>empty())
                .orElseThrow(() -> AssayException.badInput(log.location()
                        + " does not say which Spark wrote it, as the first line of an event log does."));
        if (version.major() < 3) {
            throw AssayException.badInput(
                    log.location() + " is from Spark " + version + ". Event logs are read from Spark 3.0 on.");
        }
        return new Engine(version, acceleratorOf(log), "(event log)", Map.of(), Map.of(), List.of(), null);
    }

    /** The one in its plans, or else one that should have been. A CPU run often has the plugin loaded and switched off. */
    private static Accelerator acceleratorOf(EventLog log) {
        Accelerator loaded = Accelerator.loadedBy(log.settings());
        return log.executions().stream()
                .filter(execution -> !execution.jobs().isEmpty())
                .map(execution -> execution.lastTree().all())
                .map(nodes -> Accelerator.all().stream()
                        .filter(each ->
                                nodes.stream().anyMatch(node -> each.plans().runs(node.name(), "")))
                        .findFirst())
                .filter(Optional::isPresent)
                .map(Optional::get)
                .findFirst()
                .orElseGet(() -> loaded.onlyPlansUnder(log.settings()) || isSwitchedOff(loaded, log)
                        ? Accelerator.NONE
                        : loaded);
    }

    private static boolean isSwitchedOff(Accelerator loaded, EventLog log) {
        return loaded.switched(false).entrySet().stream()
                .allMatch(off -> log.executions().stream()
                        .filter(execution -> !execution.jobs().isEmpty())
                        .allMatch(execution -> off.getValue()
                                .equalsIgnoreCase(execution
                                        .sessionSettings()
                                        .getOrDefault(
                                                off.getKey(), log.settings().get(off.getKey())))));
    }
}
