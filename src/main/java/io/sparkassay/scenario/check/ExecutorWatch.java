package io.sparkassay.scenario.check;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.runtime.server.StandaloneOverlap;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.TimeLimit;
import io.sparkassay.scenario.side.Cluster;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Judges a side's executors, and waits on those of a Spark that is running. */
public final class ExecutorWatch {
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration REGISTRATION = Duration.ofSeconds(60);

    private final Cluster cluster;
    private final Sides sides;
    private final TimeLimit limit;
    private final Findings findings;

    public ExecutorWatch(ScenarioState scenario, Sides sides, Cluster cluster) {
        this.cluster = cluster;
        this.sides = sides;
        this.limit = scenario.limit();
        this.findings = scenario.findings();
    }

    public void requireCount(int expected) {
        findings.unlessLacking(Topic.SETTINGS, () -> {
            List<ResourceUse> latest = latest(sides.candidate());
            latest.stream().filter(use -> !use.isOver()).forEach(use -> awaitExecutors(use, expected));
            new ResourceChecks(Role.CANDIDATE, latest).executorCount(expected).forEach(findings::check);
        });
    }

    public void requireAliveFor(Duration time) {
        findings.unlessLacking(Topic.SETTINGS, () -> {
            ResourceChecks checks = new ResourceChecks(Role.CANDIDATE, latest(sides.candidate()));
            if (checks.uses().stream().anyMatch(ResourceUse::isOver)) {
                throw new Gap(
                                Reason.NO_SOURCE,
                                "The candidate's Spark has stopped, and this step needs a running Spark.")
                        .skip();
            }
            Instant end = Instant.now().plus(time);
            while (Instant.now().isBefore(end)
                    && checks.noExecutorLost().stream().allMatch(ExecutorWatch::mayYetFail)) {
                pause();
            }
            requireAlive(sides.candidate());
            checks.noExecutorLost().forEach(findings::check);
        });
    }

    /** The candidate answers for itself. A reference that runs its tasks in its driver has nothing to add. */
    public void requireNoneLost() {
        List<Finding> ofCandidate = losses(sides.candidate());
        List<Finding> all = Stream.concat(
                        losses(sides.reference()).stream()
                                .filter(found -> ofCandidate.isEmpty() || !hasNoExecutors(found)),
                        ofCandidate.stream())
                .toList();
        if (all.isEmpty()) {
            throw AssayException.badInput("Nothing has run yet, so there are no executors to look at.");
        }
        all.forEach(findings::check);
    }

    public void requireUi() {
        findings.check(Topic.SETTINGS, () -> {
            requireAlive(sides.candidate());
            SparkRestApi api = sides.candidate()
                    .planningConnection()
                    .telemetry()
                    .api()
                    .orElseThrow(() ->
                            new Gap(Reason.NO_SOURCE, "The address of the candidate's Spark UI is not known.").skip());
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
        int atOnce = Math.max(
                        1, awaitExecutors(sides.candidate().planningConnection().resources(), 1))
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

    /** Waits for those that are still starting, and counts them. On a cluster of ours, their processes say how many come. */
    private int awaitExecutors(ResourceUse use, int hopedFor) {
        Instant deadline = Instant.now().plus(REGISTRATION);
        while (true) {
            requireAlive(sides.candidate());
            Seen<ExecutorSpan> seen = use.executors();
            int running = (int) seen.items().stream()
                    .filter(executor -> executor.removed() == null && !executor.isDriver())
                    .count();
            if (seen.gap().isPresent()
                    || running >= cluster.executorProcesses().orElse(hopedFor)
                    || Instant.now().isAfter(deadline)) {
                return running;
            }
            pause();
        }
    }

    /** The Spark of the side's latest work if that has stopped, or else the one that it is on now. */
    private static List<ResourceUse> latest(Side side) {
        boolean over = side.history().find().stream()
                .flatMap(work -> work.record().resources().stream())
                .anyMatch(ResourceUse::isOver);
        return over
                ? side.history().current().record().resources()
                : List.of(side.planningConnection().resources());
    }

    /** A server that has done no work counts only where nothing else has, since it may just hold an application's tables. */
    private static List<Finding> losses(Side side) {
        requireAlive(side);
        List<ResourceUse> used = side.history().resources();
        return new ResourceChecks(
                        side.role(),
                        used.isEmpty() && side.runningServer().isPresent()
                                ? List.of(side.planningConnection().resources())
                                : used)
                .noExecutorLost();
    }

    private static boolean hasNoExecutors(Finding found) {
        return found.evidence(Gap.class)
                .filter(gap -> gap.gap() == Reason.NO_EXECUTORS)
                .isPresent();
    }

    private static boolean mayYetFail(Finding found) {
        return found.upheld() || hasNoExecutors(found);
    }

    private static void requireAlive(Side side) {
        side.runningServer()
                .ifPresent(server -> server.causeOfDeath(false).ifPresent(cause -> {
                    throw AssayException.infrastructure(server.name() + " died. " + cause);
                }));
    }

    private void pause() {
        limit.check("watching the executors");
        LockSupport.parkNanos(POLL.toNanos());
    }
}
