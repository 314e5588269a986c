package io.sparkassay.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Session;
import io.sparkassay.finding.CheckFailed;
import io.sparkassay.probe.Pages;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.server.StandaloneServer;
import io.sparkassay.scenario.side.Cluster;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.steps.ClusterSteps;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.testing.ThenLedger;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One real cluster, on which things go wrong between the steps. */
@Tag("spark")
class ExecutorWatchTest {
    private final Parts parts = new Parts(Scenarios.runWith(), TestSpark.SERVICES);
    private final ScenarioState state = parts.state();

    @AfterEach
    void close() {
        state.close(Health.PASSED);
    }

    @Test
    void wrongCountsABusySlotAndAKilledExecutorEachFailTheirStep() {
        parts.get(Sides.class).name(Role.BOTH, Engine.parse("Spark 3.5.7"));
        parts.get(Cluster.class).start(2, 2L << 30, 1);
        StandaloneServer server = parts.get(Cluster.class).started().server();

        assertFails("lists 1 GPU", "registered", 2);
        perform("overlap", 2);
        assertFails("2 on executor 0; expected 3", "overlap", 3);
        perform("noneLost");

        try (Session other = Session.open(server)) {
            CompletableFuture<?> hog = CompletableFuture.runAsync(() -> other.execute(
                    "SELECT java_method('java.lang.Thread', 'sleep', 900000L + id) FROM range(0, 1, 1, 1)"));
            SparkRestApi api = new SparkRestApi(server.ui().orElseThrow());
            Launched.await(
                    "the busy slot",
                    () -> api.jobs().stream().anyMatch(job -> job.belongsTo(other.id()))
                            && api.executors().stream().anyMatch(executor -> executor.activeTasks() > 0));
            assertFails("1 on executor 0; expected 2", "overlapAsPredicted");
            assertThat(hog).isNotDone();
            other.expire(AssayException.timeOut("The test is done with it."));
        }

        server.executorProcessIds().forEach(id -> ProcessHandle.of(id).ifPresent(ProcessHandle::destroyForcibly));
        assertFails("lost 1 executor", "stayAlive", 120);
        assertFails("lost 1 executor", "noneLost");
    }

    @Test
    void aWebPageThatIsNotSparksIsNoAnswer() {
        try (Pages other = new Pages().with("/", "hello");
                ProbeFixture scenario = new ProbeFixture(Optional.of(other.uri("")), Optional.empty())) {
            assertThatThrownBy(() ->
                            ThenLedger.perform(scenario.state, scenario.parts.get(ClusterSteps.class), "uiAnswers"))
                    .isInstanceOf(CheckFailed.class)
                    .hasMessageContaining("does not answer");
        }
    }

    private void perform(String step, Object... arguments) {
        ThenLedger.perform(state, parts.get(ClusterSteps.class), step, arguments);
    }

    private void assertFails(String words, String step, Object... arguments) {
        assertThatThrownBy(() -> perform(step, arguments))
                .isInstanceOf(CheckFailed.class)
                .hasMessageContaining(words);
    }
}
