package io.sparkassay.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Programs;
import io.sparkassay.runtime.resolve.Artifacts;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the image's download script against a repository on loopback, with Maven's real descriptors and empty jars. */
@Tag("spark")
class ImageJarsTest {
    @TempDir
    Path jars;

    @ParameterizedTest
    @CsvSource({
        "4.1.1, 2.13, kafka-clients-3.9.1 commons-pool2-2.12.1 hadoop-aws-3.4.2 bundle-2.29.52 analyticsaccelerator-s3-1.2.1",
        "3.5.7, 2.12, kafka-clients-3.4.1 commons-pool2-2.11.1 hadoop-aws-3.3.4 aws-java-sdk-bundle-1.12.262"
    })
    void theImageGetsKafkaAndS3InTheVersionsOfItsSpark(String spark, String scala, String expected) throws IOException {
        assumeTrue(Programs.find("wget").isPresent(), "wget is not installed");
        HttpServer repository = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        try (Artifacts maven = Artifacts.open(TestSpark.RUN)) {
            repository.createContext("/", exchange -> {
                byte[] body = answer(maven, Path.of(exchange.getRequestURI().getPath()));
                exchange.sendResponseHeaders(200, body.length == 0 ? -1 : body.length);
                exchange.getResponseBody().write(body);
                exchange.close();
            });
            repository.start();
            Map<String, String> arguments = Map.of(
                    "MAVEN_REPOSITORY",
                    "http://127.0.0.1:" + repository.getAddress().getPort(),
                    "no_proxy",
                    "127.0.0.1",
                    "SPARK_VERSION",
                    spark,
                    "SCALA_VERSION",
                    scala,
                    "RAPIDS_VERSION",
                    "26.08.1",
                    "RAPIDS_CLASSIFIER",
                    "cuda13");
            try (Launched script =
                    Launched.command(Path.of(""), arguments, List.of("bash", "docker/add-jars", jars.toString()))) {
                script.assertExit(0);
            }
        } finally {
            repository.stop(0);
        }
        assertThat(Folders.list(jars))
                .map(jar -> jar.getFileName().toString().replace(".jar", ""))
                .contains(expected.split(" "))
                .contains("spark-sql-kafka-0-10_" + scala + "-" + spark, "rapids-4-spark_" + scala + "-26.08.1-cuda13");
    }

    private static byte[] answer(Artifacts maven, Path path) throws IOException {
        int last = path.getNameCount() - 1;
        if (path.toString().endsWith(".pom")) {
            String group = path.subpath(0, last - 2).toString().replace('/', '.');
            return Files.readAllBytes(maven.jar(group + ":" + path.getName(last - 2) + ":pom:" + path.getName(last - 1))
                    .orElseThrow());
        }
        // The SHA-1 of no bytes.
        return (path.toString().endsWith(".sha1") ? "da39a3ee5e6b4b0d3255bfef95601890afd80709" : "")
                .getBytes(StandardCharsets.UTF_8);
    }
}
