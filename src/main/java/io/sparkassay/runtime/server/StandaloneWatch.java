package io.sparkassay.runtime.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.process.ExitCause;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices that an application will never get its work done, which Spark itself would wait out for ever. */
final class StandaloneWatch {
    private static final Duration RECENT = Duration.ofMinutes(1);
    private static final Duration STARVED = Duration.ofSeconds(5);
    private static final String NO_OFFER = "Initial job has not accepted any resources";
    private static final Pattern MASTER_COMPLAINT = Pattern.compile("App \\S+ requires more resource[^\\n]*");
    private static final Pattern CAUSE = Pattern.compile("(?m)^(Caused by: |Exception in thread |Error: |Unrecognized "
            + "|Invalid |Could not reserve |Terminating due to |[\\w.]+(Exception|Error): ).*");
    private static final List<String> ASKS = List.of(
            "spark.executor.cores",
            "spark.cores.max",
            "spark.executor.memory",
            "spark.executor.resource.gpu.amount",
            "spark.task.cpus",
            "spark.task.resource.gpu.amount");

    private final StandaloneCluster cluster;
    private final String demands;
    private final Map<String, Instant> exits = new HashMap<>();
    private int mostAtOnce = 1;
    private @Nullable Instant waitingSince;
    private long driverLogAtRegistration = -1;

    StandaloneWatch(StandaloneCluster cluster, StandaloneWorker offer, Map<String, String> settings) {
        this.cluster = cluster;
        List<String> asked = ASKS.stream()
                .filter(settings::containsKey)
                .map(key -> key + "=" + settings.get(key))
                .toList();
        this.demands = "The worker offers " + offer + ", and the application has " + String.join(", ", asked) + ".";
    }

    synchronized Optional<String> trouble(LogFile driver) {
        Optional<JsonNode> worker = cluster.workerState();
        return cluster.causeOfDeath()
                .or(() -> worker.flatMap(this::executorsKeepExiting))
                .or(() -> cluster.masterState().flatMap(this::noExecutorFits))
                .or(() -> worker.flatMap(state -> noTaskFits(state, driver)));
    }

    /** One loss for each executor is something that Spark recovers from. More means that replacements die too. */
    private Optional<String> executorsKeepExiting(JsonNode worker) {
        mostAtOnce = Math.max(mostAtOnce, worker.path("executors").size());
        Instant now = Instant.now();
        // An executor that ends as KILLED was stopped by the application itself, so only the others have failed.
        List<JsonNode> failed = worker.path("finishedexecutors")
                .valueStream()
                .filter(executor -> !ending(executor).contains("state KILLED"))
                .toList();
        failed.forEach(executor -> exits.putIfAbsent(executor.path("id").asText(), now));
        long recent =
                exits.values().stream().filter(now.minus(RECENT)::isBefore).count();
        if (recent <= mostAtOnce || failed.isEmpty()) {
            return Optional.empty();
        }
        JsonNode last = failed.get(failed.size() - 1);
        return Optional.of("Its executors keep exiting: " + recent + " within a minute. The worker's log says: "
                + ending(last) + "\nThat executor's log says:\n" + lastWords(last));
    }

    private String ending(JsonNode executor) {
        String name =
                executor.path("appid").asText() + "/" + executor.path("id").asText();
        return matches(Pattern.compile("Executor " + Pattern.quote(name) + " finished[^\\n]*"), cluster.workerLog())
                .stream()
                .findFirst()
                .orElse("");
    }

    private String lastWords(JsonNode executor) {
        LogFile errors = cluster.executorLog(executor, "stderr");
        Optional<String> accelerator = ExitCause.byAccelerator(errors.since(0));
        if (accelerator.isPresent()) {
            return accelerator.get();
        }
        List<String> causes = Stream.of(errors, cluster.executorLog(executor, "stdout"))
                .flatMap(log -> matches(CAUSE, log).stream())
                .distinct()
                .toList();
        return causes.isEmpty()
                ? errors.tail(5)
                : String.join("\n", causes.subList(Math.max(0, causes.size() - 4), causes.size()));
    }

    private Optional<String> noExecutorFits(JsonNode master) {
        JsonNode application = master.path("activeapps").path(0);
        boolean waiting = application.path("state").asText().equals("WAITING")
                && application.path("cores").asInt() == 0;
        Instant since = waitingSince == null ? Instant.now() : waitingSince;
        waitingSince = waiting ? since : null;
        if (!waiting || since.plus(STARVED).isAfter(Instant.now())) {
            return Optional.empty();
        }
        String said = matches(MASTER_COMPLAINT, cluster.masterLog()).stream()
                .findFirst()
                .map(line -> "The master's log says: " + line)
                .orElse("The master keeps it WAITING with 0 cores.");
        return Optional.of("It cannot get an executor. " + said + " " + demands);
    }

    /** The driver complains every 15 seconds, also while executors are merely starting. */
    private Optional<String> noTaskFits(JsonNode worker, LogFile driver) {
        boolean registered = !worker.path("executors").isEmpty()
                && worker.path("executors").valueStream().allMatch(this::hasRegistered);
        if (!registered) {
            driverLogAtRegistration = -1;
            return Optional.empty();
        }
        if (driverLogAtRegistration < 0) {
            driverLogAtRegistration = driver.end();
        }
        boolean starved = driver.since(driverLogAtRegistration)
                        .lines()
                        .filter(line -> line.contains(NO_OFFER))
                        .count()
                > 1;
        return starved
                ? Optional.of("No executor can take its tasks. The driver's log says: " + NO_OFFER + ". " + demands)
                : Optional.empty();
    }

    private boolean hasRegistered(JsonNode executor) {
        return cluster.executorLog(executor, "stderr").since(0).contains("Starting executor ID");
    }

    private static List<String> matches(Pattern pattern, LogFile log) {
        return pattern.matcher(log.since(0)).results().map(MatchResult::group).toList();
    }
}
