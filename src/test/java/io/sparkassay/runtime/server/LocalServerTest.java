package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.connect.Endpoint;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.TestSpark;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import oshi.SystemInfo;
import oshi.software.os.InternetProtocolStats;

class LocalServerTest {
    private record Stranger(String name, Endpoint endpoint) implements Session.Host {}

    @Tag("spark")
    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void aServerRefusesAClientWithoutOurToken(String version) {
        int port = TestSpark.server(version).endpoint().port();

        for (Endpoint guess : List.of(
                Endpoint.loopback(port, "not-the-token"), new Endpoint("127.0.0.1", port, false, null, Map.of()))) {
            try (Session session = Session.open(new Stranger("The server", guess))) {
                assertThatThrownBy(session::version).hasMessageContaining("refused us");
            }
        }
    }

    @Tag("spark")
    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void aServerListensOnLoopbackAlone(String version) throws UnknownHostException {
        long pid = TestSpark.server(version).processIds().get(0);

        List<InternetProtocolStats.IPConnection> listening = new SystemInfo()
                .getOperatingSystem().getInternetProtocolStats().getConnections().stream()
                        .filter(socket -> socket.getowningProcessId() == pid)
                        .filter(socket -> socket.getState() == InternetProtocolStats.TcpState.LISTEN)
                        .toList();

        assertThat(listening).isNotEmpty();
        for (InternetProtocolStats.IPConnection socket : listening) {
            assertThat(InetAddress.getByAddress(socket.getLocalAddress())).matches(InetAddress::isLoopbackAddress);
        }
    }

    @Test
    void aChildEndsWhenItsParentIsKilledOutright(@TempDir Path folder) {
        try (Launched parent = Launched.java(folder, Parent.class)) {
            parent.awaitOutput("started");
            ProcessHandle child = parent.handle().children().findFirst().orElseThrow();
            assertThat(Launched.isRunning(child)).isTrue();

            parent.handle().destroyForcibly();

            Launched.await("the child to end", () -> !Launched.isRunning(child));
        }
    }

    public static final class Parent {
        public static void main(String[] args) throws InterruptedException {
            if (args.length == 0) {
                List<String> classPath = List.of(System.getProperty("java.class.path"));
                ChildJvm child = ChildJvm.start(
                        TestSpark.RUN.cache(),
                        "A child",
                        new ChildJvm.Command(List.of(), classPath, Parent.class.getName(), List.of("child"), Map.of()),
                        Path.of("").toAbsolutePath());
                Launched.await("the child", () -> child.log().since(0).contains("started"));
            }
            System.out.println("started");
            Thread.sleep(900_000);
        }
    }
}
