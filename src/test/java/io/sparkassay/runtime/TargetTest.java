package io.sparkassay.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TargetTest {
    @TempDir
    Path folder;

    @Test
    @Tag("spark")
    void anEngineThatNoTargetServesRunsInALocalProcess() throws IOException {
        Scenarios.Outcome outcome =
                Anywhere.run(folder, "serves: [Spark 3.5.*], executors: 2").assertPassed();

        assertThat(Anywhere.placeOf(outcome)).startsWith("a local process");
    }

    @Test
    @Tag("spark")
    @Tag("slow")
    void theFeaturePassesOnAStandaloneClusterOfTwoExecutors() throws IOException {
        Scenarios.Outcome outcome =
                Anywhere.run(folder, "serves: ['*'], executors: 2").assertPassed();

        assertThat(Anywhere.placeOf(outcome)).contains("standalone");
    }

    @Test
    @Tag("spark")
    @Tag("slow")
    void anInstallationServesOnlyItsOwnVersion() throws IOException {
        Anywhere.run(folder, "serves: ['*'], home: '" + homeOf("4.1.1") + "'").assertPassed();
        Anywhere.run(folder, "serves: ['*'], home: '" + homeOf("3.5.7") + "'")
                .assertBroken("is Spark 3.5.7", "not the 4.1.1");
        Anywhere.run(folder, "serves: ['*'], home: '" + homeOf("4.1.1") + "', jars: [absent.jar]")
                .assertBroken("absent.jar, which does not exist");
    }

    @Test
    void aFolderThatIsNoInstallationIsNamed() throws IOException {
        Anywhere.run(folder, "serves: ['*'], home: '" + folder + "'").assertBroken("is not a Spark installation");
    }

    @Test
    void anEndpointThatNobodyListensOnIsNamed() throws IOException {
        String url = "sc://127.0.0.1:" + Ports.free();

        Anywhere.run(folder, "serves: ['*'], url: '" + url + "'").assertBroken("there", url, "cannot be reached");
    }

    @Test
    @Tag("long-running")
    void anEndpointThatStaysSilentIsGivenUpOn() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            Anywhere.run(folder, "serves: ['*'], url: 'sc://127.0.0.1:" + silent.getLocalPort() + "'")
                    .assertBroken("did not answer within 20 seconds");
        }
    }

    @Test
    void anUnsetTokenVariableAndAnUnknownTargetAreNamed() throws IOException {
        Anywhere.run(folder, "serves: ['*'], url: 'sc://127.0.0.1:" + Ports.free() + "', tokenEnv: ASSAY_TEST_UNSET")
                .assertBroken("ASSAY_TEST_UNSET, which is not set");
        Scenarios.run("Given the candidate is three", "assay.config=" + folder.resolve("assay.yaml"))
                .assertBroken("no target \"three\"", "Did you mean \"there\"?");
    }

    private static Path homeOf(String version) {
        return SparkDistribution.of(TestSpark.RUN, Engine.parse("Spark " + version))
                .home();
    }
}
