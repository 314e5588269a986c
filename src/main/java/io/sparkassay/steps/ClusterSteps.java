package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.ByteSize;
import io.sparkassay.scenario.check.ExecutorWatch;
import io.sparkassay.scenario.side.Cluster;
import java.time.Duration;

/** Steps about a standalone cluster and about executors. */
public final class ClusterSteps {
    private final Cluster cluster;
    private final ExecutorWatch executors;

    public ClusterSteps(Cluster cluster, ExecutorWatch executors) {
        this.cluster = cluster;
        this.executors = executors;
    }

    @Given("this machine has a GPU")
    @Example(
            does = "Skips the scenario where there is no GPU, so that it does not become a scheduling check.",
            value = "Given this machine has a GPU")
    public void hasGpu() {
        cluster.requireGpu();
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
        cluster.requireRegisteredGpus(expected);
    }

    @Then("the candidate has {int} executor(s)")
    @Example(
            does = "Counts the executors that have registered with the driver.",
            value = "Then the candidate has 1 executor")
    public void executors(int expected) {
        executors.requireCount(expected);
    }

    @Then("the executors stay alive for {int} second(s)")
    @Example(
            does =
                    "Watches the candidate's executors for this long, and fails if it has lost one since the scenario began.",
            value = "Then the executors stay alive for 10 seconds")
    public void stayAlive(int seconds) {
        executors.requireAliveFor(Duration.ofSeconds(seconds));
    }

    @Then("no executor was lost")
    @Example(
            does = "Fails, with Spark's reason, if either side has lost an executor since the scenario began.",
            value = "Then no executor was lost")
    public void noneLost() {
        executors.requireNoneLost();
    }

    @Then("the Spark UI answers")
    @Example(does = "Asks the candidate's web UI for its jobs.", value = "Then the Spark UI answers")
    public void uiAnswers() {
        executors.requireUi();
    }

    @Then("each executor runs {int} task(s) at once")
    @Example(
            does = "Runs more sleeping tasks than fit on the standalone worker, and counts how many really overlap.",
            value = "Then each executor runs 4 tasks at once")
    public void overlap(int expected) {
        executors.requireTasksAtOnce(expected);
    }

    @Then("each executor runs as many tasks at once as the settings predict")
    @Example(
            does =
                    "Counts how many tasks really overlap on the standalone worker, against the task slots that `assay lint` works out.",
            value = "Then each executor runs as many tasks at once as the settings predict")
    public void overlapAsPredicted() {
        executors.requirePredictedTasksAtOnce();
    }
}
