package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real servers that have no executors, or die. */
@Tag("long-running")
class UnwellTargetTest {
    private static final String SLOW =
            "SELECT reflect('java.lang.Thread', 'sleep', 2000 + id) AS n FROM range(0, 99, 1, 99)";

    @TempDir
    Path folder;

    @Test
    void aTargetWithoutExecutorsIsNamedAndIsWaitedForOnlyOnce() throws IOException {
        String scenario = """
                Scenario: %s
                Given the candidate is there
                And the candidate has the settings:
                | spark.sql.ansi.enabled | true |
                When the candidate runs:
                '''
                SELECT 1
                '''
                """;
        try (Deployed idle = Deployed.start(
                "Spark 4.1.1", Map.of("spark.master", "local-cluster[0,1,1024]", "spark.authenticate", "false"))) {
            String config = idle.config(folder, "wakeSeconds: 40");
            List<Scenarios.Outcome> outcomes = assertTimeout(
                    Duration.ofSeconds(120),
                    () -> Scenarios.runFeature(
                            "Feature: F\n" + scenario.formatted("a") + scenario.formatted("b"), config));

            assertInfrastructure(
                    outcomes.get(0).assertBroken("has no executors", "for 40 seconds", "kubectl describe"));
            assertInfrastructure(outcomes.get(1).assertBroken("has no executors", "for 30 seconds"));
        }
    }

    @ParameterizedTest
    @CsvSource({"4.1.1, false", "4.1.1, true", "3.5.7, false", "3.4.1, false"})
    void aServerThatEndsDuringAQueryIsInfrastructure(String version, boolean killed) throws IOException {
        try (Deployed dying = Deployed.start("Spark " + version, Map.of())) {
            CompletableFuture<?> signal = CompletableFuture.runAsync(() -> endDuringSlowQuery(dying.server(), killed));
            Scenarios.Outcome outcome = Scenarios.run(
                    "Given the candidate is there\nWhen the candidate runs:\n'''\n" + SLOW
                            + "\n'''\nThen the candidate returns:\n| n |\n| 99 |",
                    dying.config(folder, ""));
            signal.join();

            assertInfrastructure(outcome.assertBroken("The target there"));
            assertThat(outcome.message()).doesNotContain("\tat ");
        }
    }

    /** Shutting down takes a server through several states, and each must be told from a refusal. */
    @ParameterizedTest
    @CsvSource({"4.1.1", "3.5.7"})
    void aServerThatIsShuttingDownRefusesNoSetting(String version) throws IOException {
        try (Deployed dying = Deployed.start("Spark " + version, Map.of())) {
            Server target = RemoteServer.at(Target.named(Scenarios.runWith(dying.config(folder, "")), "there"));
            ProcessHandle process = process(dying.server());
            process.destroy();
            boolean failed = false;
            while (process.isAlive() || !failed) {
                try (Session session = Session.open(target)) {
                    session.set("spark.sql.ansi.enabled", "true");
                    session.execute("SELECT id FROM range(1)");
                } catch (AssayException e) {
                    failed = true;
                    assertThat(e.kind()).as(e.getMessage()).isEqualTo(AssayException.Kind.INFRASTRUCTURE);
                }
            }
        }
    }

    @Test
    void aPreparationHasALimitOfItsOwn() throws IOException {
        try (Deployed slow = Deployed.start("Spark 4.1.1", Map.of())) {
            String config = slow.config(folder, "");
            Files.writeString(
                    folder.resolve("assay.yaml"),
                    Files.readString(folder.resolve("assay.yaml")).replace("1000", "900000000"));
            String steps =
                    "Given the candidate is there\nAnd the NYC taxi trips\nWhen the candidate runs:\n'''\nTABLE trips\n'''";

            assertTimeout(Duration.ofMinutes(2), () -> Scenarios.run(steps, config, "assay.spark.prepareSeconds=3"))
                    .assertBroken("A preparation took more than 3 seconds", "spark.prepareSeconds");
        }
    }

    private static void assertInfrastructure(Scenarios.Outcome outcome) {
        assertThat(outcome.error())
                .isInstanceOfSatisfying(
                        AssayException.class,
                        e -> assertThat(e.kind()).as(e.getMessage()).isEqualTo(AssayException.Kind.INFRASTRUCTURE));
    }

    private static ProcessHandle process(Server server) {
        return ProcessHandle.of(server.processIds().get(0)).orElseThrow();
    }

    private static void endDuringSlowQuery(Server server, boolean killed) {
        SparkRestApi api = new SparkRestApi(server.ui().orElseThrow());
        while (!api.read("stages?status=active").findValuesAsText("numTasks").contains("99")) {
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        }
        if (killed) {
            process(server).destroyForcibly();
        } else {
            process(server).destroy();
        }
    }
}
