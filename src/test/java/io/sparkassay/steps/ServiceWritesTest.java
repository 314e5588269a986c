package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.data.Extensions;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.work.stream.LocalBroker;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.h2.tools.Server;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes that no shadow can hold, against a real database, broker and metastore on loopback. */
@Tag("long-running")
class ServiceWritesTest {
    private static final String JOB =
            Path.of("src/test/resources/jobs/Sinks.java").toAbsolutePath().toString();

    @TempDir
    Path folder;

    @Test
    void aJdbcWriteIsRefusedWhereOutputsAreComparedAndNamedAnywhereElse() throws SQLException, URISyntaxException {
        System.setProperty("h2.bindAddress", "127.0.0.1");
        Path driver = Path.of(
                Server.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Server server = Server.createTcpServer("-tcpPort", "0").start();
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:shop")) {
            database.createStatement().execute("CREATE TABLE orders AS SELECT 7 AS id");
            String url = "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/mem:shop";
            String submit = "Given Spark 4.1.1\nWhen both submit \"--driver-class-path %s %s jdbc %s ${output}\"\n"
                    .formatted(driver, JOB, url);

            Scenarios.run(submit + "Then the outputs match")
                    .assertSkipped("stopped before it wrote to the table orders at " + url);
            Scenarios.run("""
                    Given Spark 4.1.1
                    When both run the job:
                      '''
                      CREATE TEMPORARY VIEW t USING jdbc OPTIONS (url '%s', dbtable 'orders');
                      INSERT OVERWRITE t VALUES (1);
                      TABLE t
                      '''
                    Then the results match
                    """.formatted(url))
                    .assertSkipped("\"INSERT OVERWRITE t VALUES (1)\" was not run", "the jdbc source");
            assertThat(rowsIn(database)).isEqualTo(1);

            Outcome uncompared = Scenarios.run(submit
                            + "And both run:\n'''\nSELECT * FROM parquet.`${output}`\n'''\nThen the results match")
                    .assertPassed();
            assertThat(uncompared.on(Topic.QUERY))
                    .anyMatch(note -> note.summary().contains("really changed the table orders at " + url));
            assertThat(rowsIn(database)).isEqualTo(3);
        } finally {
            server.stop();
        }
    }

    @Test
    void aKafkaWriteIsRefusedWhereOutputsAreCompared() throws ExecutionException, InterruptedException {
        try (LocalBroker broker = LocalBroker.start(TestSpark.RUN);
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
            admin.createTopics(List.of(new NewTopic("orders", 1, (short) 1)))
                    .all()
                    .get();
            TopicPartition orders = new TopicPartition("orders", 0);

            Scenarios.run("""
                    Given Spark 4.1.1
                    When both submit "--packages org.apache.spark:spark-sql-kafka-0-10_2.13:4.1.1 %s kafka %s ${output}"
                    Then the outputs match
                    """.formatted(JOB, broker.bootstrapServers()))
                    .assertSkipped("stopped before it wrote to Kafka at " + broker.bootstrapServers());

            assertThat(admin.listOffsets(Map.of(orders, OffsetSpec.latest()))
                            .partitionResult(orders)
                            .get()
                            .offset())
                    .isZero();
        }
    }

    @Test
    void aMetastoreThatOnlyTheCodeNamesIsReadAndNeverChanged() throws IOException {
        Path users = Files.createDirectory(folder.resolve("user"));
        int port = Ports.free();
        String address = "thrift://127.0.0.1:" + port;
        String submit =
                "Given Spark 3.5.7\nAnd Hive\nWhen %s \"" + JOB + " hive " + address + " " + users + "/%s '%s'\"\n";
        try (Launched metastore = metastore(port, users)) {
            metastore.awaitOutput("listening");
            // A scenario that compares nothing works on the real files.
            Scenarios.run(submit.formatted(
                    "the candidate submits", "old", "CREATE TABLE orders USING parquet AS SELECT 7 AS id"));
            assertThat(users.resolve("orders")).as(metastore::output).isNotEmptyDirectory();
            Map<String, String> before = Snapshot.of(users);

            Scenarios.run(submit.formatted("both submit", "old", "DROP TABLE orders") + "Then the outputs match")
                    .assertSkipped("stopped before it changed the Hive metastore at " + address, "dropTable");
            Scenarios.run("""
                    Given Spark 3.5.7
                    And Hive
                    And both have the settings:
                      | spark.hadoop.hive.metastore.uris | %s |
                    When both run the job:
                      '''
                      DROP TABLE default.orders;
                      SELECT 1
                      '''
                    Then the results match
                    """.formatted(address)).assertSkipped("\"DROP TABLE default.orders\" was not run", address);
            Outcome read = Scenarios.run(submit.formatted(
                                    "both submit",
                                    "old",
                                    "INSERT OVERWRITE DIRECTORY \\\"" + users + "/copy\\\" USING csv TABLE orders")
                            + "Then the outputs match")
                    .assertPassed();

            String screening =
                    submit.replace("Given Spark 3.5.7", "Given the candidate is Spark 3.5.7 with RAPIDS baseline");
            Scenarios.run(screening.formatted("the candidate screens", "old", "DROP TABLE orders"))
                    .assertSkipped("stopped before it changed", "in the side's settings");
            assertThat(read.on(Topic.RESULTS)).anyMatch(found -> found.summary().startsWith(users + "/copy"));
            assertThat(Snapshot.of(users)).isEqualTo(before);

            // With the metastore in its settings, the user has been told, and a screening may change it as it always
            // could.
            Outcome named = Scenarios.run(screening
                    .formatted("the candidate screens", "old", "DROP TABLE orders")
                    .replace("screens \"", "screens \"--conf spark.hadoop.hive.metastore.uris=" + address + " "));
            assertThat(named.on(Topic.QUERY))
                    .anyMatch(note ->
                            note.summary().contains("cannot run in a shadow, because it changes the Hive metastore"));
            assertThat(users.resolve("orders")).doesNotExist();
        }
    }

    @Test
    void anIcebergCatalogServiceIsNeverChanged() throws IOException, SQLException, URISyntaxException {
        System.setProperty("h2.bindAddress", "127.0.0.1");
        Path users = Files.createDirectory(folder.resolve("user"));
        Path driver = Path.of(
                Server.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Server server = Server.createTcpServer("-tcpPort", "0").start();
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:lake")) {
            String catalog = " --conf spark.sql.catalog.lake";
            String submit = "Given Spark 4.1.1\nAnd Iceberg\nWhen %s \"--driver-class-path " + driver + catalog
                    + "=org.apache.iceberg.spark.SparkCatalog"
                    + catalog + ".type=jdbc" + catalog + ".uri=jdbc:h2:tcp://127.0.0.1:" + server.getPort()
                    + "/mem:lake"
                    + catalog + ".warehouse=" + users + " " + JOB + " sql - ${output} '%s'\"\n";
            Scenarios.run(submit.formatted("the candidate submits", "CREATE TABLE lake.shop.orders AS SELECT 7 AS id"));
            Map<String, String> before = Snapshot.of(users);
            String pointer = first(database, "SELECT metadata_location FROM iceberg_tables");

            for (String change :
                    List.of("INSERT INTO lake.shop.orders VALUES (8)", "DROP TABLE lake.shop.orders PURGE")) {
                Scenarios.run(submit.formatted("both submit", change) + "Then the outputs match")
                        .assertSkipped("stopped before it changed an Iceberg catalog service");
            }

            assertThat(first(database, "SELECT metadata_location FROM iceberg_tables"))
                    .isEqualTo(pointer);
            assertThat(Snapshot.of(users)).isEqualTo(before);
        } finally {
            server.stop();
        }
    }

    private Launched metastore(int port, Path warehouse) {
        SparkDistribution spark = SparkDistribution.of(TestSpark.RUN, Extensions.withHive(Engine.parse("Spark 3.5.7")));
        return Launched.command(
                folder,
                Map.of(),
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        String.join(File.pathSeparator, spark.classPath()),
                        Path.of(JOB).resolveSibling("Metastore.java").toString(),
                        String.valueOf(port),
                        warehouse.toString()));
    }

    private static int rowsIn(Connection database) throws SQLException {
        return Integer.parseInt(first(database, "SELECT count(*) FROM orders"));
    }

    private static String first(Connection database, String query) throws SQLException {
        try (ResultSet rows = database.createStatement().executeQuery(query)) {
            assertThat(rows.next()).isTrue();
            return rows.getString(1);
        }
    }
}
