package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ClusterStepsTest {
    private static final String STARTS =
            "When the candidate starts on a standalone worker with 2 cores, 2 GB and 1 GPU\n";

    private final List<ProcessHandle> others = clusterProcesses(List.of());

    private static String with(String key, String value) {
        return "Given Spark 3.5.7\nAnd the candidate has the settings:\n| " + key + " | " + value + " |\n";
    }

    /** The JVMs below this one, but for the broker, which is shared. */
    private static List<ProcessHandle> clusterProcesses(List<ProcessHandle> except) {
        return ProcessHandle.current()
                .descendants()
                .filter(process -> process.info().command().orElse("").endsWith("java"))
                .filter(process -> !process.info().commandLine().orElse("").contains("kafka.Kafka"))
                .filter(process -> !except.contains(process))
                .toList();
    }

    /** The master, the worker and the driver are our children, and an executor is the worker's. */
    private static boolean isExecutor(ProcessHandle process) {
        return !process.parent().orElseThrow().equals(ProcessHandle.current());
    }

    @AfterEach
    void noProcessIsLeftBehind() {
        assertThat(clusterProcesses(others)).isEmpty();
    }

    @Test
    @Tag("slow")
    void executorsThatKeepExitingFailWithTheCauseFromTheirLog() {
        Scenarios.run(with("spark.executor.extraJavaOptions", "-Dcolour=dark blue") + STARTS)
                .assertBroken("executors keep exiting", "exitStatus 1", "Could not find or load main class blue");
    }

    @Test
    @Tag("long-running")
    void anApplicationThatNoWorkerCanHoldFailsWithTheMastersComplaint() {
        Scenarios.run(with("spark.executor.memory", "8g") + STARTS)
                .assertBroken("requires more resource than any of Workers", "2048 MB", "spark.executor.memory=8g");
    }

    @Test
    @Tag("long-running")
    void anExecutorThatIsKilledInMidStreamIsReportedAndCostsNoEvent() {
        CompletableFuture<List<ProcessHandle>> seen = CompletableFuture.supplyAsync(() -> {
            assertThat(StreamStepsTest.awaitCommit()).isTrue();
            List<ProcessHandle> all = clusterProcesses(others);
            all.stream().filter(ClusterStepsTest::isExecutor).forEach(ProcessHandle::destroyForcibly);
            return all;
        });

        Scenarios.Outcome outcome =
                Scenarios.run("""
                        Given Spark 3.5.7
                        And 4,000 taxi events at 200 a second in 2 partitions
                        """ + STARTS + """
                        And the candidate streams:
                          '''
                          SELECT passenger_count, count(*) FROM events GROUP BY passenger_count
                          '''
                        Then no event was lost or counted twice
                        And no executor was lost
                        """).assertFailed("The candidate lost 1 executor", "executor 0: ");

        assertThat(outcome.on(Finding.Topic.STREAM)).noneMatch(found -> found.outcome() == Finding.Outcome.FAILS);
        assertThat(seen.join()).hasSize(4).noneMatch(ProcessHandle::isAlive);
    }

    @Test
    @Tag("long-running")
    void overlapIsCountedForEachExecutorAndAWrongNumberFails() {
        Scenarios.run(with("spark.executor.cores", "1") + STARTS + """
                        Then the candidate has 2 executors
                        And each executor runs 2 tasks at once
                        """)
                .assertFailed("1 on executor 0, 1 on executor 1; expected 2");
    }

    @Test
    void settingsThatCouldNeverGetAnExecutorFailBeforeAnythingStarts() {
        Scenarios.run(with("spark.executor.resource.gpu.amount", "2") + STARTS)
                .assertFailed("jobs wait for ever", "spark.executor.resource.gpu.amount 1");
    }
}
