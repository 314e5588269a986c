package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.cli.Main;
import io.sparkassay.config.Secrets;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a real broker that wants TLS, a client certificate and a SASL password. */
@Tag("spark")
@Tag("slow")
class SecureKafkaTest {
    private static final String STORE_PASSWORD = "planted-store";
    private static final String PASSWORD = "planted-word";

    @TempDir
    static Path folder;

    private static Broker broker;

    @BeforeAll
    static void start() throws IOException {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        try (Launched generation = Launched.command(
                folder,
                Map.of(),
                List.of(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        "both.p12",
                        "-storepass",
                        STORE_PASSWORD))) {
            generation.assertExit(0);
        }
        broker = LocalBroker.start(
                TestSpark.RUN,
                properties -> properties.replace("PLAINTEXT://", "SASL_SSL://")
                        + """
                listener.security.protocol.map=SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
                inter.broker.listener.name=SASL_SSL
                sasl.enabled.mechanisms=PLAIN
                sasl.mechanism.inter.broker.protocol=PLAIN
                listener.name.sasl_ssl.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \
                username="qa" password="%3$s" user_qa="%3$s";
                listener.name.sasl_ssl.ssl.client.auth=required
                ssl.keystore.location=%1$s
                ssl.keystore.password=%2$s
                ssl.truststore.location=%1$s
                ssl.truststore.password=%2$s
                """.formatted(folder.resolve("both.p12"), STORE_PASSWORD, PASSWORD));
        Files.writeString(folder.resolve("assay.yaml"), """
                taxi: {rows: 1000}
                spark: {settings: {spark.sql.shuffle.partitions: '2', spark.eventLog.enabled: 'true', spark.eventLog.dir: '%s'}}
                kafka:
                  bootstrapServers: %s
                  settings:
                    security.protocol: SASL_SSL
                    sasl.mechanism: PLAIN
                    sasl.jaas.config: org.apache.kafka.common.security.plain.PlainLoginModule required username="qa" password="${env:KAFKA_WORD}";
                    ssl.truststore.location: both.p12
                    ssl.truststore.password: ${env:STORE_WORD}
                    ssl.keystore.location: both.p12
                    ssl.keystore.password: ${env:STORE_WORD}
                """.formatted(
                        Files.createDirectory(folder.resolve("out-events")), broker.bootstrapServers()));
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void sparkStreamsWithFilesThatItCannotSeeAndNoSecretIsWritten() throws IOException {
        Files.writeString(folder.resolve("a.feature"), """
                Feature: A stream
                  Scenario: Over TLS and SASL
                    Given Spark 4.1.1
                    And the NYC taxi trips
                    And a backlog of 500 taxi events in 1 partitions
                    When the candidate streams:
                      \"""
                      SELECT passenger_count FROM events
                      \"""
                    Then no event was lost or counted twice
                """);
        try (Launched run =
                Launched.java(folder, environment(PASSWORD), Main.class, "run", "a.feature", "--out", "out")) {
            assertThat(run.assertExit(0).output()).contains("1 passed");
        }
        String key = settings(environment(PASSWORD))
                .get("ssl.keystore.key")
                .lines()
                .toList()
                .get(2);
        try (Stream<Path> files =
                Stream.concat(Files.walk(folder.resolve("out")), Files.walk(folder.resolve("out-events")))) {
            List<Path> written = files.filter(Files::isRegularFile).toList();
            assertThat(written).anyMatch(file -> file.startsWith(folder.resolve("out-events")));
            for (Path file : written) {
                String text = Files.readString(file, StandardCharsets.ISO_8859_1);
                assertThat(Stream.of(PASSWORD, STORE_PASSWORD, key)
                                .filter(text::contains)
                                .map(secret -> StringUtils.right(text.substring(0, text.indexOf(secret)), 300)))
                        .as("what comes before a secret in %s", file)
                        .isEmpty();
            }
        }
    }

    @Test
    void aWrongOrMissingCredentialIsNamed() {
        Broker wrong = new Broker() {
            @Override
            public String name() {
                return "Your Kafka";
            }

            @Override
            public String bootstrapServers() {
                return broker.bootstrapServers();
            }

            @Override
            public Duration patience() {
                return broker.patience();
            }

            @Override
            public Map<String, String> clientSettings() {
                return settings(environment("a \"wrong\\ one"));
            }
        };
        assertThatThrownBy(() -> Topic.create(wrong, 1)).hasMessageContaining("Invalid username or password");
        assertThatThrownBy(() -> settings(Map.of())).hasMessageContaining("which is not set");
        assertThatThrownBy(() -> settings(Map.of("KAFKA_WORD", PASSWORD, "STORE_WORD", "not-the-word")))
                .hasMessageContaining("Cannot open");
        assertThat(Secrets.hide(settings(environment(PASSWORD)))).containsEntry("ssl.keystore.key", Secrets.MASK);
    }

    private static Map<String, String> environment(String password) {
        return Map.of("KAFKA_WORD", password, "STORE_WORD", STORE_PASSWORD);
    }

    private static Map<String, String> settings(Map<String, String> environment) {
        Map<String, String> settings = Scenarios.runWith("assay.config=" + folder.resolve("assay.yaml"))
                .settings()
                .kafka()
                .clientSettings(environment);
        settings.replaceAll((key, value) ->
                key.endsWith(".location") ? folder.resolve(value).toString() : value);
        return InlineKeys.of(settings);
    }
}
