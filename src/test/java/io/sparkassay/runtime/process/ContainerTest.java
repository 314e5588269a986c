package io.sparkassay.runtime.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.github.dockerjava.api.DockerClient;
import io.sparkassay.finding.Finding;
import io.sparkassay.runtime.Anywhere;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;

/** .ci/containers builds the image and names it in -Dtest.image. */
class ContainerTest {
    private static final String IMAGE = System.getProperty("test.image", "spark-assay-test:local");

    @TempDir
    static Path folder;

    @Test
    void withoutAnEngineTheScenarioSaysWhatIsMissing() throws IOException {
        assumeFalse(Container.engineAvailable(), "an engine answers here");

        Anywhere.run(folder, "serves: ['*'], image: '" + IMAGE + "'").assertSkipped("no container engine answers");
    }

    @Test
    @Tag("spark")
    @EnabledIfSystemProperty(named = "test.image", matches = ".+")
    void theFeaturePassesInAContainerThatHasItsMemoryLimitAndOurFiles() throws IOException {
        Path table = Files.writeString(folder.resolve("t.json"), "{\"a\": 7}");

        assertThat(Anywhere.placeOf(Anywhere.run(folder, target()).assertPassed()))
                .isEqualTo("a container of " + IMAGE);
        Scenarios.Outcome failed = Scenarios.run("""
                        Given Spark 4.1.1
                        And the table "t" from "%s"
                        When the candidate runs:
                          '''
                          SELECT a, reflect('java.lang.System', 'getenv', 'SPARK_HOME') AS home FROM t
                          '''
                        Then the candidate returns:
                          | a | home       |
                          | 7 | /opt/spark |
                        And the candidate returns:
                          | a | home |
                        """.formatted(table), "assay.config=" + folder.resolve("assay.yaml"))
                .assertFailed("expected rows");
        assertThat(failed.on(Finding.Topic.RESULTS).get(0).outcome()).isEqualTo(Finding.Outcome.HOLDS);
        assertThat(failed.findings()).anyMatch(finding -> finding.summary().startsWith("The log of"));
        DockerClient engine = DockerClientFactory.instance().client();
        assertThat(engine.listContainersCmd().exec())
                .map(running -> engine.inspectContainerCmd(running.getId()).exec())
                .anyMatch(running ->
                        Long.valueOf(3L << 30).equals(running.getHostConfig().getMemory()));
    }

    @Test
    @Tag("spark")
    @EnabledIfSystemProperty(named = "test.image", matches = ".+")
    void aStreamRunsBetweenAKafkaContainerAndASparkContainer() throws IOException {
        Path config = Anywhere.config(folder, target());

        Scenarios.Outcome outcome = Scenarios.run("""
                        Given Spark 4.1.1
                        And a backlog of 200 taxi events in 1 partition
                        When the candidate streams:
                          '''
                          SELECT event_id FROM events
                          '''
                        Then no event was lost or counted twice
                        """, "assay.config=" + config, "assay.kafka.image=" + IMAGE)
                .assertPassed();

        assertThat(outcome.findings().toString()).contains("Kafka in a container of " + IMAGE);
    }

    @Test
    @Tag("spark")
    @EnabledIfSystemProperty(named = "test.image", matches = ".+")
    void anApplicationRunsInAContainerAndItsDeathIsSeen() throws IOException {
        Scenarios.Outcome outcome = Scenarios.run("""
                Given Spark 4.1.1
                When the candidate submits "src/test/resources/jobs/Trial.java rdd 'sql:SELECT raise_error(reflect(\\"java.lang.System\\", \\"getenv\\", \\"SPARK_HOME\\"))'"
                Then the candidate fails with "/opt/spark"
                And the candidate spilled at most 0 MB to disk
                """, "assay.config=" + Anywhere.config(folder, target()))
                .assertPassed();

        assertThat(outcome.findings().toString()).contains("in a container of " + IMAGE, "1 RDD job");
    }

    /** The same for every test, so that they share a container. */
    private static String target() {
        return "serves: ['*'], image: '" + IMAGE + "', memory: 3g, mounts: ['" + folder + "']";
    }

    @Test
    @Tag("spark")
    @EnabledIfSystemProperty(named = "test.image", matches = ".+")
    void anImageWithoutSparkWhereItWasExpectedFailsWithItsLog() throws IOException {
        Anywhere.run(folder, "serves: ['*'], image: '" + IMAGE + "', imageHome: /elsewhere")
                .assertBroken("did not start", "SparkSubmit");
    }

    @Test
    @Tag("spark")
    @EnabledIfSystemProperty(named = "test.image", matches = ".+")
    void aRapidsSideAsksTheEngineForGpus() throws IOException {
        assumeFalse(Gpu.onThisMachine(TestSpark.RUN).present(), "the engine would grant them here");
        Path config = Anywhere.config(folder, "serves: ['*'], image: '" + IMAGE + "', jars: []");

        Scenarios.run(
                        "Given the candidate is Spark 4.1.1 with RAPIDS baseline\nWhen the candidate runs:\n'''\nSELECT 1\n'''",
                        "assay.config=" + config,
                        "assay.spark.gpu=present")
                .assertBroken("did not start", "[[gpu]]");
    }
}
