package io.sparkassay.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.connect.Endpoint;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.testing.TestSpark;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The 3.5 chart's nginx configuration, in a real nginx on loopback in front of a real Spark 3.5. */
@Tag("spark")
class TokenProxyTest {
    private record Proxy(String name, Endpoint endpoint) implements Session.Host {}

    @Test
    void onlyTheTokenGetsThrough(@TempDir Path folder) throws Exception {
        Optional<File> nginx = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(place -> new File(place, "nginx"))
                .filter(File::canExecute)
                .findFirst();
        assumeTrue(nginx.isPresent(), "nginx is not installed");
        Endpoint spark = TestSpark.server("3.5.7").endpoint();
        String token = "c2VjcmV0+/token==";
        int port = Ports.free();
        // Our local servers demand a token of their own. The proxy supplies it, so any refusal here is the proxy's.
        String config = Chart.at(Path.of("charts/spark-3.5"), "cpu")
                .render()
                .file("nginx.conf")
                .orElseThrow()
                .replace("/tmp/", folder + "/")
                .replace("${TOKEN}", token)
                .replace("listen 15002", "listen 127.0.0.1:" + port)
                .replace(
                        "grpc_pass 127.0.0.1:15003",
                        "grpc_set_header authorization \"Bearer " + spark.token() + "\"; grpc_pass 127.0.0.1:"
                                + spark.port());
        assertThat(config).contains("listen 127.0.0.1:", "grpc_set_header");
        Path log = folder.resolve("log");
        Process proxy = new ProcessBuilder(
                        nginx.get().toString(),
                        "-e",
                        "stderr",
                        "-c",
                        Files.writeString(folder.resolve("nginx.conf"), config).toString())
                .redirectError(log.toFile())
                .start();
        try {
            while (proxy.isAlive() && !Ports.isListening(port)) {
                Thread.sleep(20);
            }
            assertThat(proxy.isAlive()).as(Files.readString(log)).isTrue();

            assertThat(ask(port, token, "SELECT 6 * 7")).isEqualTo(42);
            assertThatThrownBy(() -> ask(port, token, "SELECT nothing"))
                    .isInstanceOf(QueryError.class)
                    .hasMessageContaining("UNRESOLVED_COLUMN");
            assertThatThrownBy(() -> ask(port, "another", "SELECT 1")).hasMessageContaining("UNAUTHENTICATED");
            assertThatThrownBy(() -> ask(port, null, "SELECT 1")).hasMessageContaining("UNAUTHENTICATED");
        } finally {
            proxy.destroy();
            proxy.waitFor();
        }
    }

    private static int ask(int port, @Nullable String token, String sql) {
        try (Session session =
                Session.open(new Proxy("The proxy", new Endpoint("127.0.0.1", port, false, token, Map.of())))) {
            return session.execute(sql).get(0).getInt(0);
        }
    }
}
