package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.ExecutorWait;
import io.sparkassay.runtime.Server;
import java.time.Duration;
import java.util.Optional;

/** Notices, from a target's web UI, that it has tasks to run and has lost every executor. One thread polls it. */
final class Starvation {
    private static final Duration INTERVAL = Duration.ofSeconds(5);

    private final SparkRestApi api;
    private final ExecutorWait wait;
    private long lastAsked = System.nanoTime();
    private long lastFed = lastAsked;
    private boolean announced;

    private Starvation(SparkRestApi api, ExecutorWait wait) {
        this.api = api;
        this.wait = wait;
    }

    static Optional<Starvation> of(Server server) {
        return server.executorWait()
                .flatMap(wait -> server.ui().map(ui -> new Starvation(new SparkRestApi(ui, INTERVAL), wait)));
    }

    /** The error to end the scenario with, once the target has had its time to get new executors. */
    Optional<AssayException> check() {
        if (System.nanoTime() - lastAsked < INTERVAL.toNanos()) {
            return Optional.empty();
        }
        boolean starving = isStarving();
        lastAsked = System.nanoTime();
        if (!starving) {
            lastFed = lastAsked;
            announced = false;
        }
        Duration lasted = Duration.ofNanos(lastAsked - lastFed);
        if (!announced && lasted.compareTo(ExecutorWait.NOTICE) >= 0) {
            announced = true;
            wait.announce();
        }
        return lasted.compareTo(wait.limit()) >= 0 ? Optional.of(wait.giveUp()) : Optional.empty();
    }

    private boolean isStarving() {
        try {
            // A driver has cores only where it runs tasks itself.
            return api.executors().stream().noneMatch(executor -> executor.active() && executor.cores() > 0)
                    && !api.activeStages().isEmpty();
        } catch (AssayException uiIsDown) {
            return false;
        }
    }
}
