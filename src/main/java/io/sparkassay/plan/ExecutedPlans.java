package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.probe.Job;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The final plans of a statement for which Spark Connect reports none, such as one that writes. Spark's REST API has
 * them, and finds them by a tag on the statement's jobs.
 */
public final class ExecutedPlans {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Server server;
    private final Session session;
    private final String tag = "assay-" + UUID.randomUUID();
    private final long mark;
    private final Map<String, Optional<String>> changed = new HashMap<>();

    private @Nullable List<List<ExecutedOperator>> counted;

    private ExecutedPlans(Server server, Session session) {
        this.server = server;
        this.session = session;
        this.mark = server.log().map(LogFile::end).orElse(0L);
    }

    /** The session settings under which the plans that Spark records show all that they can. */
    public static Map<String, String> revealing(Accelerator accelerator) {
        Map<String, String> settings = Planner.explaining(accelerator);
        settings.put("spark.sql.ui.explainMode", "formatted");
        return settings;
    }

    /** Watches what this thread runs in the session until {@link #end}, which must follow even if that fails. */
    public static ExecutedPlans watch(Server server, Session session) {
        ExecutedPlans watch = new ExecutedPlans(server, session);
        Accelerator accelerator = server.software().accelerator();
        if (server.ui().isPresent() && !accelerator.equals(Accelerator.NONE)) {
            Map<String, String> settings = revealing(accelerator);
            Map<String, String> before = session.settings();
            settings.forEach((key, value) -> {
                watch.changed.put(key, Optional.ofNullable(before.get(key)));
                session.set(key, value);
            });
        }
        session.spark().addTag(watch.tag);
        return watch;
    }

    /** The plan of each SQL execution that did work, in order. They are fetched when first asked for, if they can be. */
    public Supplier<Optional<List<Planning>>> end() {
        Optional<Reasons> reasons = stopWatching();
        AtomicReference<List<Planning>> fetched = new AtomicReference<>();
        return () -> Optional.ofNullable(fetched.get()).or(() -> {
            Optional<List<Planning>> plans = reasons.flatMap(logged -> ask((api, jobs) -> own(api, jobs, logged)));
            plans.ifPresent(fetched::set);
            return plans;
        });
    }

    /**
     * Ends the watch on a stream, whose jobs another thread starts. Spark describes each execution by its micro-batch.
     *
     * @return a call that fetches the plans of the executions that ran a job, by description, as far as Spark still has them
     */
    public Supplier<Map<String, List<Planning>>> endWith(Predicate<String> description) {
        Optional<Reasons> logged = stopWatching();
        return () -> logged.flatMap(reasons -> ask((api, jobs) -> {
                    Map<String, List<Planning>> plans = new LinkedHashMap<>();
                    for (RecordedExecution each : RecordedExecution.all(api)) {
                        if (!each.jobs().isEmpty() && description.test(each.description())) {
                            plans.computeIfAbsent(each.description(), unused -> new ArrayList<>())
                                    .add(microBatch(each, reasons));
                        }
                    }
                    return Optional.of(plans);
                }))
                .orElse(Map.of());
    }

    /** The operators of each watched execution, with their rows. None if Spark cannot tell. */
    public List<List<ExecutedOperator>> counted() {
        counted = Objects.requireNonNullElseGet(
                counted,
                () -> ask((api, jobs) -> {
                            Set<Long> own = ownJobs(jobs);
                            return Optional.of(RecordedExecution.all(api).stream()
                                    .filter(execution -> execution.completed()
                                            && execution.jobs().stream().anyMatch(own::contains))
                                    .map(RecordedExecution::counted)
                                    .toList());
                        })
                        .orElse(List.of()));
        return counted;
    }

    private Set<Long> ownJobs(List<Job> jobs) {
        return jobs.stream()
                .filter(job -> job.tags().stream().anyMatch(each -> each.endsWith(tag)))
                .map(job -> (long) job.id())
                .collect(Collectors.toSet());
    }

    /** Spark 4.1 never prints the final plan of an adaptive micro-batch, though its web UI draws it. */
    private Planning microBatch(RecordedExecution execution, Reasons reasons) {
        Planning printed = planning(execution, reasons);
        if (printed.plan().settled() || !execution.completed()) {
            return printed;
        }
        List<String> components = server.software().components();
        return Planning.of(execution.graph(), reasons)
                .doubtingBridge(
                        bridge ->
                                bridge.mayHide(false, components) || bridge.mayBeInArguments(components, Instant.now()),
                        (name, dialect) -> "Spark does not record the expressions of an adaptive micro-batch, so a "
                                + name + " would not show. It does with spark.sql.adaptive.enabled=false.");
    }

    /** Puts the session's settings back, and gives the reasons that were logged. Empty if the session is lost. */
    private Optional<Reasons> stopWatching() {
        session.spark().removeTag(tag);
        String log = changed.isEmpty()
                ? ""
                : server.log().map(file -> file.since(mark)).orElse("");
        try {
            changed.forEach((key, value) -> value.ifPresentOrElse(
                    old -> session.set(key, old),
                    () -> session.perform(
                            "unsetting " + key, () -> session.spark().conf().unset(key))));
            return Optional.of(Reasons.inLog(log));
        } catch (AssayException e) {
            // The statement's own error says why.
            return Optional.empty();
        }
    }

    private <T> Optional<T> ask(BiFunction<SparkRestApi, List<Job>, Optional<T>> question) {
        try {
            return server.ui()
                    .filter(ui -> !server.hasFirstConnect())
                    .map(SparkRestApi::new)
                    .flatMap(api -> caughtUp(api).flatMap(jobs -> question.apply(api, jobs)));
        } catch (AssayException e) {
            return Optional.empty();
        }
    }

    /** Spark records events late but in order, so once it shows a later job it shows all of the statement's. */
    private Optional<List<Job>> caughtUp(SparkRestApi api) {
        try (Session later = Session.open(server, Session.HOUSEKEEPING)) {
            server.software().accelerator().switched(false).forEach(later::set);
            later.execute("SELECT id FROM range(0, 1, 1, 1)");
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (System.nanoTime() - deadline < 0) {
                List<Job> jobs = api.jobs();
                if (jobs.stream().anyMatch(job -> job.belongsTo(later.id()) && job.finished())) {
                    return Optional.of(jobs);
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
            return Optional.empty();
        }
    }

    /** The plans of the watched work. Empty if Spark, which forgets the oldest first, may have forgotten some. */
    private Optional<List<Planning>> own(SparkRestApi api, List<Job> jobs, Reasons reasons) {
        Set<Long> own = ownJobs(jobs);
        List<RecordedExecution> all = RecordedExecution.all(api);
        List<RecordedExecution> ran = all.stream()
                .filter(execution -> execution.jobs().stream().anyMatch(own::contains))
                .toList();
        List<Long> ids = ran.stream().map(RecordedExecution::id).toList();
        if (!isWhole(own, jobs.stream().mapToLong(Job::id))
                || !(own.isEmpty() || isWhole(ids, all.stream().mapToLong(RecordedExecution::id)))) {
            return Optional.empty();
        }
        List<Planning> plans = ran.stream().map(each -> planning(each, reasons)).toList();
        Stream<Planning> commands = all.stream()
                .filter(outer -> outer.jobs().isEmpty() && ran.stream().anyMatch(outer::encloses))
                .map(each -> planning(each, reasons))
                .filter(command -> Writers.isOnlySignOfAWrite(
                        command.plan(), plans.stream().map(Planning::plan)));
        return Optional.of(Stream.concat(commands, plans.stream()).toList());
    }

    private static boolean isWhole(Collection<Long> own, LongStream remembered) {
        long oldest = remembered.min().orElse(Long.MAX_VALUE);
        return oldest == 0 || (!own.isEmpty() && !own.contains(oldest));
    }

    /** The execution's plan, in doubt if the server's software leaves work out of what it records. */
    private Planning planning(RecordedExecution execution, Reasons reasons) {
        Plan plan = execution.text();
        return Planning.of(plan, reasons)
                .doubtingBridge(
                        bridge -> bridge.mayHide(
                                plan.isAnnotated(), server.software().components()),
                        (name, dialect) -> "This server's plans do not show " + name + ".");
    }
}
