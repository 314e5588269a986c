package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Run;
import io.sparkassay.connect.Session;
import io.sparkassay.data.Extensions;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one user of a server leaves for the next. */
@Tag("spark")
class ServersTest {
    private static final Servers SERVERS = TestSpark.SERVERS;
    private static final Engine SPARK_3 = Engine.parse("Spark 3.5.7");
    private static final String CACHED = "SELECT id * 7 AS n FROM range(3)";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"Spark 3.5.7", "Spark 4.1.1"})
    void nothingOfOneUserIsSeenByTheNext(String words) throws IOException {
        Engine engine = Engine.parse(words);
        Path users = Files.writeString(folder.resolve("rows.csv"), "1\n");
        Server first = SERVERS.acquire(TestSpark.RUN, engine);
        Path warehouse = first.warehouse().orElseThrow();
        execute(
                first,
                "CACHE TABLE cached AS " + CACHED,
                "CREATE DATABASE shop",
                "CREATE TABLE shop.orders USING parquet AS SELECT 1 AS id",
                "CREATE FUNCTION shop.f AS 'example.F'",
                "CREATE TABLE t USING parquet PARTITIONED BY (p, q) AS SELECT 1 AS id, 'a/b=c+d\\'%' AS p, CAST(NULL AS INT) AS q",
                "CREATE TABLE theirs (id INT) USING csv LOCATION '" + folder + "'",
                "CREATE VIEW v AS SELECT * FROM shop.orders",
                "CREATE GLOBAL TEMPORARY VIEW g AS SELECT 1",
                engine.version().major() < 4
                        ? "CREATE FUNCTION f AS 'example.F'"
                        : "CREATE FUNCTION f(x INT) RETURNS INT RETURN x + 1");
        Files.createDirectories(warehouse.resolve("left_by_a_failed_write"));
        SERVERS.release(first, Leftovers.CATALOG);

        Server next = SERVERS.acquire(TestSpark.RUN, engine);
        try (Session session = Session.open(next)) {
            assertThat(next).as("it was scrubbed, not replaced").isSameAs(first);
            assertThat(session.explain(CACHED, "")).doesNotContain("InMemory");
            assertThat(session.execute("SHOW DATABASES")).hasSize(1);
            assertThat(session.execute("SHOW TABLES IN default")).isEmpty();
            assertThat(session.execute("SHOW TABLES IN global_temp")).isEmpty();
            assertThat(session.execute("SHOW USER FUNCTIONS")).isEmpty();
            assertThat(warehouse).isEmptyDirectory();
            assertThat(users).exists();
        } finally {
            SERVERS.release(next, Leftovers.NONE);
        }
    }

    @Test
    @Tag("slow")
    void twoUsersAtOnceGetTwoServersAndTheMoreUsedOneServesTheNext() {
        Server usual = TestSpark.server("3.5.7");
        assertThat(SERVERS.acquire(TestSpark.RUN, SPARK_3)).isSameAs(usual);
        Server second = SERVERS.acquire(TestSpark.RUN, SPARK_3);
        SERVERS.release(usual, Leftovers.NONE);
        SERVERS.release(second, Leftovers.NONE);

        assertThat(second.endpoint()).isNotEqualTo(usual.endpoint());
        assertThat(TestSpark.server("3.5.7")).isSameAs(usual);
    }

    @Test
    @Tag("slow")
    void aServerWithLastingLeftoversIsStopped() {
        Server worn = SERVERS.acquire(TestSpark.RUN, SPARK_3);

        SERVERS.release(worn, Leftovers.LASTING);

        assertThat(worn.isAlive()).isFalse();
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE DATABASE d LOCATION '%s'",
                "CREATE TABLE t (id INT) USING csv; ALTER TABLE t SET LOCATION '%s'",
                "CREATE TABLE t (id INT, p INT) USING csv PARTITIONED BY (p);"
                        + "ALTER TABLE t ADD PARTITION (p = 1) LOCATION '%s'",
                "ALTER DATABASE default SET DBPROPERTIES (folder = '%s')"
            })
    void aServerIsStoppedWhereDroppingWouldDeleteTheUsersFilesOrLeaveATrace(String script) throws IOException {
        Path users = Files.writeString(folder.resolve("rows.csv"), "1\n");
        Server server = SERVERS.acquire(TestSpark.RUN, SPARK_3);
        execute(server, script.formatted(folder).split(";"));

        SERVERS.release(server, Leftovers.CATALOG);

        assertThat(users).exists();
        assertThat(server.isAlive()).isFalse();
    }

    @Test
    @Tag("slow")
    void theUsersOwnWarehouseIsNeverScrubbed() {
        Engine engine = SPARK_3.withSettings(Map.of("spark.sql.warehouse.dir", folder.toString()));
        Server server = SERVERS.acquire(TestSpark.RUN, engine);
        execute(server, "CREATE TABLE t USING parquet AS SELECT 1 AS id");

        SERVERS.release(server, Leftovers.CATALOG);

        assertThat(folder.resolve("t")).isNotEmptyDirectory();
        assertThat(server.isAlive()).isFalse();
    }

    @Test
    @Tag("slow")
    void aDeltaTableIsScrubbedLikeAnyOther() {
        Server server = SERVERS.acquire(TestSpark.RUN, Extensions.withDeltaLake(SPARK_3));
        String create = "CREATE TABLE t USING delta PARTITIONED BY (p) AS SELECT 1 AS id, 2 AS p";
        execute(server, create);
        SERVERS.release(server, Leftovers.CATALOG);

        assertThat(SERVERS.acquire(TestSpark.RUN, Extensions.withDeltaLake(SPARK_3)))
                .isSameAs(server);
        execute(server, create);
        SERVERS.release(server, Leftovers.LASTING);
    }

    @Test
    @Tag("slow")
    void aKeptServerServesOneRunAtATimeAndIsScrubbedForTheNext() {
        // A cache of its own, so that the test adopts no server of the user's.
        Run run = Scenarios.runWith("assay.keep-servers=true", "assay.cache=" + folder, "assay.spark.idleMinutes=2");
        try {
            Server first;
            try (Servers one = new Servers();
                    Servers atOnce = new Servers()) {
                first = one.acquire(run, SPARK_3);
                execute(first, "CREATE DATABASE shop");
                one.release(first, Leftovers.NONE);
                assertThat(atOnce.acquire(run, SPARK_3).endpoint()).isNotEqualTo(first.endpoint());
            }
            assertThat(KeptServers.count(run.cache()))
                    .as("the one that was never released is gone")
                    .isOne();

            try (Servers later = new Servers();
                    Session session = Session.open(later.acquire(run, SPARK_3))) {
                assertThat(first.isAlive()).isTrue();
                assertThat(KeptServers.count(run.cache())).isOne();
                assertThat(session.execute("SHOW DATABASES")).hasSize(1);
            }
        } finally {
            KeptServers.stopAll(run.cache());
        }
    }

    private static void execute(Server server, String... statements) {
        try (Session session = Session.open(server)) {
            Stream.of(statements).forEach(session::execute);
        }
    }
}
