package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.INTEGER;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.Badge;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.work.stream.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StreamStepsTest {
    private static final String SMALL = """
            Given Spark 3.5.7
            And a backlog of 200 taxi events in 1 partition
            And micro-batches of at most 101 events
            """;

    /** It would take a day, so it ends only by the fault that a test brings about. */
    private static final String ENDLESS = """
            Given Spark 3.5.7
            And a time limit of 200 seconds
            And 1,000,000 taxi events at 10 a second in 1 partition
            """ + streams("SELECT event_id FROM events");

    private static String streams(String sql) {
        return "When the candidate streams:\n'''\n" + sql + "\n'''\n";
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"no event was lost or counted twice", "the streamed output equals the query run as a batch"})
    void aWatermarkShorterThanTheLatenessLosesEventsAndTheStepSaysSo(String claim) {
        Scenarios.run(SMALL + """
                        And micro-batches of at most 67 events
                        And 30% of the events are up to 1 hour late
                        """ + streams("""
                        SELECT window.start, count(*) FROM events WATERMARK tpep_pickup_datetime DELAY OF INTERVAL 1 SECOND
                        GROUP BY window(tpep_pickup_datetime, '1 minute')""") + "Then " + claim)
                .assertFailed("differs from the query run as a batch", "lateness of 3600 seconds");
    }

    @Test
    void onTheUsersKafkaALiveAggregationIsMeasuredAndOnlyOurTopicAndFilesAreRemoved() throws Exception {
        String servers = TestSpark.BROKERS.get(TestSpark.RUN).bootstrapServers();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            admin.createTopics(List.of(new NewTopic("spark-assay-theirs", 1, (short) 1)))
                    .all()
                    .get();
            Set<String> before = admin.listTopics().names().get();

            Scenarios.Outcome outcome = Scenarios.run(
                            """
                            Given Spark 3.5.7
                            And 200 taxi events at 1,000 a second in 2 partitions
                            And micro-batches of at most 110 events
                            And 10% of the events are malformed
                            """ + streams("SELECT count(*) AS trips, max(event_id) < 200 AS ours FROM events") + """
                            Then the candidate returns:
                              | trips | ours |
                              | 180   | true |
                            And the candidate streams at least 0.1 events a second
                            And the candidate's median batch duration is at most 900 seconds
                            """,
                            "assay.kafka.bootstrapServers=" + servers)
                    .assertPassed();

            assertThat(StoredData.of(outcome.on(Finding.Topic.STREAM).get(0)).get("candidate"))
                    .asInstanceOf(MAP)
                    .containsKeys("eventsPerSecond", "p95BatchSeconds", "gcSeconds", "spilledBytes")
                    .extractingByKey("shuffleWriteBytes", INTEGER)
                    .isPositive();
            assertThat(admin.listTopics().names().get()).isEqualTo(before);
            assertThat(commits()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            the candidate streams at least 1000000000 events a second       | but must be at least 1000000000
            the candidate's 95th percentile batch duration is at most 0.0001 seconds | but must be at most 0.0001
            the candidate's micro-batches ran partly on the GPU             | No operator
            """)
    void aClaimThatDoesNotHoldFails(String claim, String message) {
        Scenarios.run(SMALL + streams("SELECT event_id FROM events") + "Then " + claim)
                .assertFailed(message);
    }

    @Test
    @Tag("long-running")
    void aQueryOnAStreamsOutputIsTimedOnTheServersThatHoldIt() {
        Scenarios.Outcome outcome =
                Scenarios.run(SMALL + """
                        And the candidate has the settings:
                          | spark.ui.retainedDeadExecutors | 99 |
                        And exactly 0 warm-ups
                        And exactly 2 timed runs
                        When both stream:
                          '''
                          SELECT event_id FROM events
                          '''
                        And both are timed on:
                          '''
                          SELECT count(*) FROM stream_output
                          '''
                        Then the results match
                        """, "assay.timing.maxPairs=3").assertPassed();

        assertThat(outcome.findings())
                .anyMatch(finding -> finding.summary().contains("stream are in its own session alone"));
    }

    @Test
    void cometTakesTheStaticSideOfAJoinAndLeavesTheRestToSpark() {
        Scenarios.Outcome outcome = Scenarios.run(
                        SMALL.replace("Given Spark 3.5.7", "Given the candidate is Spark 3.5.7 with Comet") + """
                When the candidate runs:
                  '''
                  CREATE TABLE ${workspace}.places USING parquet AS SELECT CAST(id AS INT) AS place FROM range(300)
                  '''
                And the candidate runs:
                  '''
                  CREATE TEMP VIEW places AS SELECT * FROM ${workspace}.places
                  '''
                """
                                + streams("SELECT event_id FROM events JOIN places ON PULocationID = place") + """
                Then the candidate's micro-batches ran partly on Comet
                And the candidate's micro-batches ran on Comet except for Project, Filter, BroadcastHashJoin and BroadcastExchange
                And the candidate's micro-batches ran on Comet except for Filter
                """)
                .assertFailed("in 2 micro-batches", "Not allowed on the CPU");

        assertThat(outcome.result().steps())
                .extracting(ScenarioResult.Step::status)
                .endsWith(Status.PASSED, Status.PASSED, Status.FAILED);
        assertThat(Badge.of(outcome.result()))
                .extracting(Badge::text)
                .contains("ran partly on Comet")
                .doesNotContain("ran on Comet");
    }

    @Test
    @Tag("long-running")
    void adaptiveMicroBatchesAreJudgedThoughSparkNeverPrintsTheirFinalPlans() {
        Scenarios.run(SMALL.replace("Given Spark 3.5.7", "Given the candidate is Spark 4.1.1 with Comet")
                        + streams("SELECT /*+ REPARTITION(2) */ event_id FROM events")
                        + "Then the candidate's micro-batches ran on Comet except for Filter and Project")
                .assertFailed("No operator", "Not allowed on the CPU: Exchange.");
    }

    @Test
    void aSpeedUpThatIsNotThereFailsAndOneOverTheSameEngineIsDoubted() {
        Scenarios.Outcome outcome =
                Scenarios.run(SMALL + """
                        When both stream:
                          '''
                          SELECT event_id FROM events
                          '''
                        Then the streamed output equals the query run as a batch
                        And the candidate streams at least 0.00001 times as fast
                        And the candidate streams at least 100000 times as fast
                        """).assertFailed("times the reference's, but must be at least 100000");

        assertThat(outcome.on(Finding.Topic.STREAM))
                .anyMatch(found -> found.evidence(Doubt.class).equals(Optional.of(new Doubt(Doubt.Kind.SAME_ENGINE))));
    }

    @Test
    void aStreamIsNotJudgedOnceItsSideHasChanged() {
        Scenarios.run(SMALL + streams("SELECT event_id FROM events") + """
                Given the candidate has the settings:
                  | spark.sql.shuffle.partitions | 7 |
                Then the candidate streams at least 0.001 events a second
                """)
                .assertBroken("A step changed the candidate");
    }

    @Test
    void aQueryThatIsNoStreamOrThatFailsIsExplained() {
        Scenarios.run(SMALL + streams("SELECT 1")).assertBroken("is not a stream", "events");
        Scenarios.run(SMALL + streams("SELECT assert_true(event_id < 0, 'no such trip') IS NULL FROM events"))
                .assertBroken("no such trip");
    }

    @Test
    void aKafkaThatDoesNotAnswerIsNamed() {
        String nobody = "127.0.0.1:" + Ports.free();

        Scenarios.run(ENDLESS, "assay.kafka.bootstrapServers=" + nobody, "assay.kafka.timeoutSeconds=1")
                .assertBroken("Your Kafka at " + nobody + " did not answer within 1 seconds");
    }

    /** Last, so that the other tests share one broker. */
    @Test
    @Order(Integer.MAX_VALUE)
    void aBrokerThatIsKilledInMidStreamIsNamedAndLeavesNoProcess() {
        ProcessHandle broker = ProcessHandle.of(((LocalBroker) TestSpark.BROKERS.get(TestSpark.RUN)).processId())
                .orElseThrow();
        CompletableFuture<Boolean> killed = killOnceStreaming(broker);

        Scenarios.run(ENDLESS).assertBroken("Kafka 4.1.2 in a local process died during", "killed (signal 9)");

        assertThat(killed).isCompletedWithValue(true);
        assertThat(broker.isAlive()).isFalse();
        assertThat(commits()).isEmpty();
    }

    @Test
    @Tag("long-running")
    void theUsersBrokerFallingSilentInMidStreamIsNamed() {
        try (LocalBroker theirs = LocalBroker.start(TestSpark.RUN)) {
            CompletableFuture<Boolean> killed =
                    killOnceStreaming(ProcessHandle.of(theirs.processId()).orElseThrow());

            Scenarios.run(ENDLESS, "assay.kafka.bootstrapServers=" + theirs.bootstrapServers())
                    .assertBroken("Your Kafka at " + theirs.bootstrapServers() + " did not answer within 20 seconds");

            assertThat(killed).isCompletedWithValue(true);
        }
    }

    static CompletableFuture<Boolean> killOnceStreaming(ProcessHandle victim) {
        return CompletableFuture.supplyAsync(() -> awaitCommit() && victim.destroyForcibly());
    }

    static boolean awaitCommit() {
        for (int tries = 0; tries < 3000 && commits().isEmpty(); tries++) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        return !commits().isEmpty();
    }

    /** The first commit of each checkpoint in this process's scratch folders. */
    private static List<Path> commits() {
        String ours = ProcessHandle.current().pid() + "-scratch-";
        return children(TestSpark.RUN.cache().root().resolve("work"))
                .filter(folder -> folder.getFileName().toString().startsWith(ours))
                .flatMap(folder -> children(folder.resolve("streams")))
                .flatMap(StreamStepsTest::children)
                .map(checkpoint -> checkpoint.resolve("commits/0"))
                .filter(Files::exists)
                .toList();
    }

    private static Stream<Path> children(Path folder) {
        try (Stream<Path> listed = Files.list(folder)) {
            return listed.toList().stream();
        } catch (IOException notThere) {
            return Stream.empty();
        }
    }
}
