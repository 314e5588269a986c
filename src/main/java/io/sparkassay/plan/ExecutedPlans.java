package io.sparkassay.plan;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.Session;
import io.sparkassay.probe.Job;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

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

    /** The plan of each SQL execution that ran a job, in order. They are fetched when first asked for, if they can be. */
    public Supplier<Optional<List<Planning>>> end() {
        session.spark().removeTag(tag);
        String log = changed.isEmpty()
                ? ""
                : server.log().map(file -> file.since(mark)).orElse("");
        try {
            changed.forEach((key, value) -> value.ifPresentOrElse(
                    old -> session.set(key, old),
                    () -> session.perform(
                            "unsetting " + key, () -> session.spark().conf().unset(key))));
        } catch (AssayException e) {
            // The session is lost, and the statement's own error says why.
            return Optional::empty;
        }
        AtomicReference<List<Planning>> fetched = new AtomicReference<>();
        return () -> Optional.ofNullable(fetched.get()).or(() -> {
            Optional<List<Planning>> plans = server.ui().flatMap(ui -> fetch(new SparkRestApi(ui), Reasons.inLog(log)));
            plans.ifPresent(fetched::set);
            return plans;
        });
    }

    private Optional<List<Planning>> fetch(SparkRestApi api, Reasons reasons) {
        try {
            return caughtUp(api)
                    .flatMap(jobs -> executions(api, jobs))
                    .map(ids -> ids.stream()
                            .map(id -> api.read("sql/" + id + "?details=false&planDescription=true"))
                            .map(execution ->
                                    planning(execution.path("planDescription").asText(), reasons))
                            .toList());
        } catch (AssayException e) {
            return Optional.empty();
        }
    }

    /** Spark records events late but in order, so once it shows a later job it shows all of the statement's. */
    private Optional<List<Job>> caughtUp(SparkRestApi api) {
        try (Session later = Session.open(server)) {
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

    /** Empty if Spark, which forgets the oldest first, may have forgotten some. */
    private Optional<List<Long>> executions(SparkRestApi api, List<Job> jobs) {
        Set<Long> own = jobs.stream()
                .filter(job -> job.tags().stream().anyMatch(each -> each.endsWith(tag)))
                .map(job -> (long) job.id())
                .collect(Collectors.toSet());
        List<JsonNode> all = api.read("sql?details=false&planDescription=false&length=100000")
                .valueStream()
                .toList();
        List<Long> ids = all.stream()
                .filter(execution -> Stream.of("successJobIds", "failedJobIds", "runningJobIds")
                        .flatMap(field -> execution.path(field).valueStream())
                        .anyMatch(job -> own.contains(job.asLong())))
                .map(execution -> execution.path("id").asLong())
                .sorted()
                .toList();
        boolean whole = isWhole(own, jobs.stream().mapToLong(Job::id))
                && (own.isEmpty()
                        || isWhole(
                                ids,
                                all.stream()
                                        .mapToLong(execution ->
                                                execution.path("id").asLong())));
        return whole ? Optional.of(ids) : Optional.empty();
    }

    private static boolean isWhole(Collection<Long> own, LongStream remembered) {
        long oldest = remembered.min().orElse(Long.MAX_VALUE);
        return oldest == 0 || (!own.isEmpty() && !own.contains(oldest));
    }

    private Planning planning(String description, Reasons reasons) {
        return recordedBy(server.software(), Planning.of(Plan.parse(Secrets.hide(description)), reasons));
    }

    /** The plan, in doubt if this software leaves work out of what it records. */
    private static Planning recordedBy(Server.Software software, Planning planning) {
        return software.accelerator()
                .plans()
                .bridge()
                .filter(bridge -> bridge.mayHide(planning.plan().isAnnotated(), software.components()))
                .map(bridge -> planning.doubting("This server's plans do not show " + bridge.name() + "."))
                .orElse(planning);
    }
}
