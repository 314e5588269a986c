package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.probe.Eventually;
import io.sparkassay.runtime.Anywhere;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Against a server started as an administrator would, with Spark's own token check and none of our code in its way. */
@Tag("spark")
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RemoteServerTest {
    private static final String TOKEN_CORE = "cGxhbnRlZA";
    private static final String TOKEN = TOKEN_CORE + "=x==";
    private static final String QUERY = "When the candidate runs:\n'''\nSELECT 1\n'''\n";
    private static final int PORT = Ports.free();

    @TempDir
    static Path serverFolder;

    private static ChildJvm server;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        SparkDistribution spark = SparkDistribution.of(TestSpark.RUN, Engine.parse("Spark 4.1.1"));
        Map<String, String> environment = new HashMap<>(spark.environment());
        environment.put("SPARK_CONNECT_AUTHENTICATE_TOKEN", TOKEN);
        List<String> options = new ArrayList<>(SparkDistribution.jvmOptions());
        options.add("-XX:TieredStopAtLevel=1");
        List<String> arguments = List.of(
                "--master=local[2]",
                "--conf=spark.ui.enabled=false",
                "--conf=spark.connect.grpc.binding.address=127.0.0.1",
                "--conf=spark.connect.grpc.binding.port=" + PORT,
                "--class=" + Launch.SERVER_CLASS,
                "spark-internal");
        server = ChildJvm.start(
                TestSpark.RUN.cache(),
                "The test's server",
                new ChildJvm.Command(
                        options, spark.classPath(), "org.apache.spark.deploy.SparkSubmit", arguments, environment),
                serverFolder);
        server.await("listen", Duration.ofMinutes(5), () -> Ports.isListening(PORT));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void theFeaturePassesOverTlsAndThePlantedTokenIsInNoOutput() throws IOException, GeneralSecurityException {
        Path leak = Files.writeString(folder.resolve("leak.feature"), """
                Feature: A careless query
                  Scenario: Spark echoes the token
                    Given the candidate is there
                    And the candidate has the settings:
                      | spark.sql.example.password | %1$s |
                    When the candidate runs:
                      \"""
                      SELECT raise_error('%1$s')
                      \"""
                """.formatted(TOKEN));
        try (TlsProxy proxy = new TlsProxy(folder, PORT)) {
            Anywhere.config(
                    folder,
                    "serves: ['*'], url: 'sc://127.0.0.1:" + proxy.port() + "/;use_ssl=true', tokenEnv: PLANTED, "
                            + "headers: {x-cluster-id: '7'}, scratch: '" + serverFolder.resolve("scratch") + "'");
            Map<String, String> environment = Map.of("PLANTED", TOKEN, "JAVA_TOOL_OPTIONS", proxy.trustOptions());
            try (Launched run = Launched.java(
                    folder, environment, Main.class, "run", Anywhere.FEATURE, leak.toString(), "--out", "out")) {
                assertThat(run.assertExit(1).output())
                        .contains("1 passed, 0 failed, 1 broken", "[hidden]")
                        .doesNotContain(TOKEN_CORE);
            }
        }
        assertThat(serverFolder.resolve("scratch/data")).isNotEmptyDirectory();
        assertThat(everythingIn(folder.resolve("out"))).contains("raise_error").doesNotContain(TOKEN_CORE);
    }

    @Test
    void aWrongTokenIsRefused() throws IOException {
        Anywhere.run(folder, "serves: ['*'], url: 'sc://127.0.0.1:" + PORT + "/;token=some-other-token'")
                .assertBroken("The target there", "refused us");
    }

    @Test
    void theVersionAndPluginThatAreReallyThereAreChecked() throws IOException {
        String config = config();

        Scenarios.run("Given Spark 4.1.0\n" + QUERY, config).assertBroken("is Spark 4.1.1, not the 4.1.0");
        Scenarios.run("Given the candidate is Spark 4.1.1 with RAPIDS baseline\n" + QUERY, config)
                .assertBroken("does not load RAPIDS");
        Scenarios.run("Given Spark 4.1.1\nAnd both have the settings:\n| spark.driver.memory | 9g |\n" + QUERY, config)
                .assertBroken("reads only at start-up");
        Scenarios.run("Given Spark 4.1.1\nAnd the NYC taxi trips\n" + QUERY, config)
                .assertBroken("scratch folder");
    }

    @Test
    void theServerSaysWhichKeysAreReal() throws IOException {
        String given = "Given Spark 4.1.1\nAnd both have the settings:\n| %s | %s |\n" + QUERY
                + "Then the candidate returns:\n| 1 |\n| 1 |";
        Scenarios.run(given.formatted("spark.sql.session.timezone", "UTC"), config())
                .assertBroken("The nearest is spark.sql.session.timeZone");
        Scenarios.run(given.formatted("spark.sql.codegen.wholeStage", "false"), config())
                .assertPassed();
    }

    @Test
    void aSchemaFileIsNotRunOnTheRealTablesOfAServerThatBothSidesShare() throws IOException {
        String onCandidate = "Given the candidate is there\nWhen the candidate runs:\n'''\n%s\n'''\n";
        Scenarios.run(onCandidate.formatted("CREATE TABLE orders USING parquet AS SELECT 7 AS id"), config());
        Path schema = Files.writeString(
                folder.resolve("schema.sql"),
                "DROP TABLE IF EXISTS orders; CREATE TABLE orders (id INT) USING parquet");

        Scenarios.run(
                        "Given Spark 4.1.1\nAnd the tables defined in \"" + schema
                                + "\"\nWhen both run:\n'''\nTABLE orders\n'''\nThen the results match",
                        config())
                .assertSkipped("\"DROP TABLE IF EXISTS orders\" was not run", "${workspace}");

        Files.writeString(folder.resolve("a.sql"), "SELECT hour(timestamp_seconds(0)) AS h");
        Scenarios.run(
                        "Given Spark 4.1.1\nAnd the candidate has the settings:\n| spark.sql.session.timeZone | Asia/Tokyo |\nThen every query in \""
                                + folder + "\" has matching results",
                        config())
                .assertFailed("a.sql");

        Scenarios.run(onCandidate.formatted("TABLE orders") + "Then the candidate returns:\n| id |\n| 7 |", config())
                .assertPassed();
    }

    @Test
    void aWriteToAPlaceThatTwoServersShareIsNotRun() throws IOException {
        Path orders = Files.createDirectory(folder.resolve("orders"));
        Files.writeString(orders.resolve("part-0.csv"), "7\n");
        Map<String, String> before = Snapshot.of(orders);
        String onCandidate = "Given the candidate is there\nWhen the candidate runs:\n'''\n%s\n'''\n";
        Scenarios.run(
                onCandidate.formatted("CREATE TABLE shared (id INT) USING csv LOCATION '" + orders + "'"), config());
        // One server under two addresses is like two that have one metastore.
        Path two = Files.writeString(folder.resolve("two.yaml"), """
                targets:
                  old: {url: 'sc://127.0.0.1:%1$d/;token=%2$s'}
                  new: {url: 'sc://localhost:%1$d/;token=%2$s'}
                """.formatted(PORT, TOKEN));

        for (String write : List.of(
                "INSERT OVERWRITE shared VALUES (1)",
                "INSERT OVERWRITE DIRECTORY '" + orders + "' USING csv VALUES (1)")) {
            Scenarios.run(
                            "Given the reference is old\nAnd the candidate is new\nWhen both run:\n'''\n" + write
                                    + "\n'''\nThen the outputs match",
                            "assay.config=" + two)
                    .assertSkipped("was not run", orders.toString());
        }

        assertThat(Snapshot.of(orders)).isEqualTo(before);
    }

    @Test
    void pathsAreTheServers() throws IOException {
        Files.writeString(serverFolder.resolve("only here.csv"), "a,b\n1,x\n");

        Scenarios.run("""
                        Given the candidate is there
                        And the table "t" from "only*.csv"
                        When the candidate runs:
                          '''
                          SELECT * FROM t
                          '''
                        Then the candidate returns:
                          | a | b |
                          | 1 | x |
                        """, config()).assertPassed();
    }

    @Test
    void nanosecondsAreConvertedInTheScratchFolder() throws IOException {
        Path file = Path.of("src/test/resources/io/sparkassay/data/nanoseconds.parquet")
                .toAbsolutePath();
        Path config = Anywhere.config(
                folder, "url: 'sc://127.0.0.1:" + PORT + "/;token=" + TOKEN + "', scratch: '" + folder + "'");

        Scenarios.run("""
                        Given the candidate is there
                        And the table "t" from "%s"
                        When the candidate runs:
                          '''
                          SELECT year(whole) AS year, number FROM t
                          '''
                        Then the candidate returns:
                          | year | number |
                          | 2024 | 5      |
                        """.formatted(file), "assay.config=" + config).assertPassed();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aServerKilledInMidQueryGivesAClearFailure() throws IOException {
        long mark = server.log().end();
        CompletableFuture<?> killer = CompletableFuture.runAsync(() -> {
            // Small jobs of ours come first, and only the query's tasks never finish.
            Launched.await("the query", () -> {
                String before = server.log().since(mark);
                Eventually.pause(2);
                return before.lastIndexOf("Running task") > before.lastIndexOf("Finished task")
                        && !server.log().since(mark).substring(before.length()).contains("Finished task");
            });
            server.close();
        });

        Scenarios.run(
                        "Given the candidate is there\nAnd a time limit of 120 seconds\nWhen the candidate runs:\n'''\n"
                                + "SELECT sum(hash(id)) AS endless FROM range(9000000000000)\n'''",
                        config())
                .assertBroken("The target there", "cannot be reached", "AS endless");
        killer.join();
    }

    private String config() throws IOException {
        return "assay.config="
                + Anywhere.config(folder, "serves: ['*'], url: 'sc://127.0.0.1:" + PORT + "/;token=" + TOKEN + "'");
    }

    /** The one-file report keeps its data in base 64. */
    private static String everythingIn(Path out) throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> files = Files.walk(out)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String text = Files.readString(file, StandardCharsets.ISO_8859_1);
                all.append(text);
                Pattern.compile("[A-Za-z0-9+/]{40,}+")
                        .matcher(text)
                        .results()
                        .map(found -> found.group().substring(0, found.group().length() / 4 * 4))
                        .forEach(encoded -> all.append(
                                new String(Base64.getDecoder().decode(encoded), StandardCharsets.ISO_8859_1)));
            }
        }
        return all.toString();
    }
}
