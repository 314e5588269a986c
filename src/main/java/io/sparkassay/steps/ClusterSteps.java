package io.sparkassay.steps;

import com.fasterxml.jackson.databind.JsonNode;
import io.cucumber.java.After;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Unavailable;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.report.ClusterFindings;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.StandaloneOverlap;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** Steps about a standalone cluster and about executors. */
public final class ClusterSteps {
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration REGISTRATION = Duration.ofSeconds(60);

    private final Cluster cluster;
    private final Sides sides;
    private final TimeLimit limit;
    private final Findings findings;
    private final Instant scenarioStart = Instant.now();

    public ClusterSteps(Cluster cluster, Sides sides, TimeLimit limit, Findings findings) {
        this.cluster = cluster;
        this.sides = sides;
        this.limit = limit;
        this.findings = findings;
    }

    @Given("this machine has a GPU")
    @Example(
            does = "Skips the scenario where there is no GPU, so that it does not become a scheduling check.",
            value = "Given this machine has a GPU")
    public void hasGpu() {
        Gpu gpu = Gpu.onThisMachine(Current.run());
        if (!gpu.present()) {
            throw Unavailable.skip(
                    Unavailable.Want.GPU,
                    "No GPU for a standalone worker (" + gpu.evidence() + "), so it did not run.");
        }
    }

    @When("^the candidate starts on a standalone worker with (\\d+) cores?, ([\\d.]+ ?[MGT]i?B) and (\\d+) GPUs?$")
    @Example(
            does = "Starts a real master and worker, and the candidate on them. GPUs that this machine lacks are "
                    + "declared and RAPIDS is left out, which makes the scenario a scheduling check.",
            value = "When the candidate starts on a standalone worker with 4 cores, 16 GB and 1 GPU")
    public void starts(int cores, String memory, int gpus) {
        cluster.start(cores, ByteSize.parse(memory).bytes(), gpus);
    }

    @Then("the worker has registered {int} GPU(s)")
    @Example(does = "Asks the master which GPUs the worker offers.", value = "Then the worker has registered 1 GPU")
    public void registered(int expected) {
        Cluster.Started started = cluster.started();
        findings.check(ClusterFindings.gpus(started.server().registeredGpus(), expected, started.declaredGpus()));
    }

    @Then("the candidate has {int} executor(s)")
    @Example(
            does = "Counts the executors that have registered with the driver.",
            value = "Then the candidate has 1 executor")
    public void executors(int expected) {
        findings.check(ClusterFindings.executors(sides.candidate().role(), settledExecutors(expected), expected));
    }

    @Then("the executors stay alive for {int} second(s)")
    @Example(
            does =
                    "Watches the candidate's executors for this long, and fails if it has lost one since the scenario began.",
            value = "Then the executors stay alive for 10 seconds")
    public void stayAlive(int seconds) {
        Instant end = Instant.now().plusSeconds(seconds);
        while (Instant.now().isBefore(end) && lost(sides.candidate()).isEmpty()) {
            pause();
        }
        checkLosses(sides.candidate());
    }

    @Then("no executor was lost")
    @Example(
            does = "Fails, with Spark's reason, if either side has lost an executor since the scenario began.",
            value = "Then no executor was lost")
    public void noneLost() {
        List<Side> started = sides.both().stream()
                .filter(side -> side.runningServer().isPresent())
                .toList();
        if (started.isEmpty()) {
            throw AssayException.badInput("Nothing has run yet, so there are no executors to look at.");
        }
        started.forEach(this::checkLosses);
    }

    @Then("the Spark UI answers")
    @Example(does = "Asks the candidate's web UI for its jobs.", value = "Then the Spark UI answers")
    public void uiAnswers() {
        SparkRestApi api = api(sides.candidate());
        try {
            findings.check(ClusterFindings.ui(
                    true, "its list of jobs has " + api.jobs().size() + "."));
        } catch (AssayException e) {
            findings.check(ClusterFindings.ui(false, String.valueOf(e.getMessage())));
        }
    }

    @Then("each executor runs {int} task(s) at once")
    @Example(
            does = "Runs more sleeping tasks than fit on the standalone worker, and counts how many really overlap.",
            value = "Then each executor runs 4 tasks at once")
    public void overlap(int expected) {
        Cluster.Started started = cluster.started();
        int executors = Math.max(1, settledExecutors(1).size());
        int atOnce = executors * Math.max(expected, started.slots().count().orElse(1));
        StandaloneOverlap overlap = StandaloneOverlap.measure(sides.candidate().session(), atOnce);
        findings.check(ClusterFindings.overlap(overlap, expected, started.slots()));
    }

    @Then("each executor runs as many tasks at once as the settings predict")
    @Example(
            does = "The same, against the task slots that `assay lint` works out.",
            value = "Then each executor runs as many tasks at once as the settings predict")
    public void overlapAsPredicted() {
        overlap(cluster.started()
                .slots()
                .count()
                .orElseThrow(
                        () -> AssayException.badInput("The settings predict no number. Set spark.executor.cores.")));
    }

    @After(order = EngineSteps.CLOSING_ORDER - 1)
    public void stop() {
        cluster.stop();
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

    private void checkLosses(Side side) {
        findings.check(
                ClusterFindings.losses(side.role(), lost(side), running(side).size()));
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
