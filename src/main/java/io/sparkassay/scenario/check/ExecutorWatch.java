package io.sparkassay.scenario.check;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.server.StandaloneOverlap;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.TimeLimit;
import io.sparkassay.scenario.side.Cluster;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.eventlog.LogFindings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges a side's executors by what its driver says of them. */
public final class ExecutorWatch {
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration REGISTRATION = Duration.ofSeconds(60);

    private final Cluster cluster;
    private final Sides sides;
    private final TimeLimit limit;
    private final Findings findings;
    private final Instant scenarioStart = Instant.now();

    public ExecutorWatch(Context context, Sides sides, Cluster cluster) {
        this.cluster = cluster;
        this.sides = sides;
        this.limit = context.limit();
        this.findings = context.findings();
    }

    public void requireCount(int expected) {
        if (sides.candidate().checkedInLogs(log -> log.executorCount(expected))) {
            return;
        }
        findings.check(
                Topic.SETTINGS, () -> ClusterFindings.executors(Role.CANDIDATE, settledExecutors(expected), expected));
    }

    public void requireAliveFor(Duration time) {
        findings.check(Topic.SETTINGS, () -> {
            Instant end = Instant.now().plus(time);
            while (Instant.now().isBefore(end) && lost(sides.candidate()).isEmpty()) {
                pause();
            }
            return losses(sides.candidate());
        });
    }

    /** A side with no executors has none to lose, and counts only if the other has none either. */
    public void requireNoneLost() {
        List<Side> started = sides.both().stream()
                .filter(side -> side.runningServer().isPresent())
                .toList();
        List<Side> logged = sides.both().stream()
                .filter(side -> !side.submitted().isEmpty())
                .toList();
        // A candidate that is a log answers for itself, whatever the reference shows.
        boolean ofCandidate = sides.candidate().checkedInLogs(LogFindings::noExecutorLost);
        boolean onCluster = sides.reference().logged().stream()
                .flatMap(runs -> runs.logs().stream())
                .flatMap(log -> log.executors().stream())
                .anyMatch(each -> !each.isDriver());
        if (onCluster) {
            sides.reference().checkedInLogs(LogFindings::noExecutorLost);
        }
        if (started.isEmpty() && logged.isEmpty()) {
            if (ofCandidate || onCluster) {
                return;
            }
            throw AssayException.badInput("Nothing has run yet, so there are no executors to look at.");
        }
        findings.unlessLacking(Topic.SETTINGS, () -> {
            // A server that only holds an application's tables must not vouch for that application.
            List<Finding> each = Stream.concat(
                            started.stream()
                                    .filter(side -> logged.isEmpty()
                                            || !side.footprint().statements().isEmpty())
                                    .map(this::losses),
                            logged.stream().map(side -> side.submitted().losses(side.role())))
                    .toList();
            List<Finding> judged = each.stream()
                    .filter(found -> found.outcome() != Outcome.NOT_VERIFIED)
                    .toList();
            (judged.isEmpty() ? List.of(each.get(each.size() - 1)) : judged).forEach(findings::check);
        });
    }

    public void requireUi() {
        findings.check(Topic.SETTINGS, () -> {
            SparkRestApi api = api(sides.candidate());
            try {
                return ClusterFindings.ui(
                        true, "its list of jobs has " + api.jobs().size() + ".");
            } catch (AssayException e) {
                return ClusterFindings.ui(false, String.valueOf(e.getMessage()));
            }
        });
    }

    public void requireTasksAtOnce(int expected) {
        TaskSlots slots = cluster.started().slots();
        int atOnce = Math.max(1, settledExecutors(1).size())
                * Math.max(expected, slots.count().orElse(1));
        findings.check(ClusterFindings.overlap(
                StandaloneOverlap.measure(sides.candidate().session(), atOnce), expected, slots));
    }

    public void requirePredictedTasksAtOnce() {
        requireTasksAtOnce(cluster.started()
                .slots()
                .count()
                .orElseThrow(
                        () -> AssayException.badInput("The settings predict no number. Set spark.executor.cores.")));
    }

    /** Waits for those that are still starting. On a cluster of ours, their processes say how many are coming. */
    private List<Executor> settledExecutors(int hopedFor) {
        Instant deadline = Instant.now().plus(REGISTRATION);
        while (true) {
            List<Executor> running = running(sides.candidate());
            int coming = cluster.executorProcesses().orElse(hopedFor);
            if (running.size() >= coming || Instant.now().isAfter(deadline)) {
                return running;
            }
            pause();
        }
    }

    private Finding losses(Side side) {
        return ClusterFindings.losses(side.role(), lost(side), running(side).size());
    }

    private static List<Executor> running(Side side) {
        return api(side).executors().stream()
                .filter(executor -> executor.active() && !executor.isDriver())
                .toList();
    }

    /** A shared server remembers earlier scenarios' losses, and dynamic allocation retires executors on purpose. */
    private List<Executor> lost(Side side) {
        SparkRestApi api = api(side);
        Set<String> ids = api.read("allexecutors")
                .valueStream()
                .filter(executor ->
                        executor.hasNonNull("removeTime") && removedAt(executor).isAfter(scenarioStart))
                .filter(executor -> !executor.path("removeReason").asText().startsWith("Executor killed by driver"))
                .map(executor -> executor.path("id").asText())
                .collect(Collectors.toSet());
        return api.executors().stream()
                .filter(executor -> ids.contains(executor.id()))
                .toList();
    }

    private static Instant removedAt(JsonNode executor) {
        return Instant.parse(executor.path("removeTime").asText().replace("GMT", "Z"));
    }

    private static SparkRestApi api(Side side) {
        side.server().causeOfDeath(false).ifPresent(cause -> {
            throw AssayException.infrastructure(side.server().name() + " died. " + cause);
        });
        return new SparkRestApi(side.server()
                .ui()
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT,
                        "The address of the " + side.role() + "'s Spark UI is not known.")));
    }

    private void pause() {
        limit.check("watching the executors");
        LockSupport.parkNanos(POLL.toNanos());
    }
}
