package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.config.Folders;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.testing.Hdfs;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs that write to paths of their own. Every test ends with the user's files byte for byte as they were. */
@Tag("long-running")
class ShadowStepsTest {
    private static final String JOB =
            Path.of("src/test/resources/jobs/Trial.java").toAbsolutePath().toString();

    @TempDir
    Path folder;

    private Path users;
    private Map<String, String> before;

    @BeforeEach
    void makeTheUsersFiles() throws IOException {
        users = folder.resolve("user");
        for (String name : List.of("orders", "totals", "stream/in")) {
            Files.writeString(Files.createDirectories(users.resolve(name)).resolve("part-0.csv"), "1\n2\n");
        }
        before = Snapshot.of(users);
    }

    @AfterEach
    void theUsersFilesAreAsTheyWere() throws IOException {
        assertThat(Snapshot.of(users)).isEqualTo(before);
    }

    @Test
    void eachSideSeesItsOwnWritesOverTheRealFilesAndOverSamples() {
        Outcome outcome = Scenarios.run("""
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                And the path "s3a://lake/orders" is "USER/orders"
                And the path "dbfs:/mnt/orders" is "USER/orders"
                When both submit "%s"
                And both run:
                  '''
                  SELECT sum(int(_c0)) AS total FROM csv.`USER/orders`
                  '''
                Then the candidate returns:
                  | total |
                  | 6     |
                And the reference returns:
                  | total |
                  | 6     |
                When both submit "%s stream:USER/stream"
                Then the outputs match
                """.formatted(
                                job(
                                        "CREATE TABLE orders (id INT) USING csv LOCATION \\\"USER/orders\\\"",
                                        "INSERT INTO orders VALUES (3)",
                                        "SELECT assert_true(count(*) = 3) FROM orders",
                                        "INSERT OVERWRITE DIRECTORY \\\"USER/totals\\\" USING parquet SELECT sum(id) AS total FROM orders",
                                        "INSERT OVERWRITE DIRECTORY \\\"s3a://lake/copy\\\" USING csv SELECT * FROM csv.`dbfs:/mnt/orders`",
                                        "INSERT OVERWRITE DIRECTORY \\\"s3a://lake/orders\\\" USING json SELECT _c0, version() AS v FROM csv.`s3a://lake/copy`",
                                        "INSERT OVERWRITE DIRECTORY \\\"relative/out\\\" USING orc SELECT 1 AS one"),
                                JOB)
                        .replace("USER", users.toString()))
                .assertFailed("5 of 6 outputs match", "s3a://lake/orders");

        assertThat(outputs(outcome))
                .contains(
                        users + "/orders", users + "/totals", users + "/stream/out", "s3a://lake/copy", "relative/out");
        assertThat(Path.of("relative")).doesNotExist();
    }

    @Test
    void everyTimedRunStartsWithWhatEarlierJobsWroteAndNothingOfItsOwn() throws IOException {
        Path config = Files.writeString(folder.resolve("assay.yaml"), "timing: {minRuns: 2, maxRuns: 2}");

        Outcome outcome =
                Scenarios.run("""
                Given Spark 4.1.1
                When both submit "JOB new:USER/first"
                And both submit "JOB 'sql:SELECT * FROM parquet.`USER/first`' new:USER/second"
                And both are timed
                """.replace("JOB", JOB).replace("USER", users.toString()), "assay.config=" + config);

        assertThat(outcome.status()).as(outcome.message()).isEqualTo("skipped");
        assertThat(outcome.on(Topic.TIMING)).isNotEmpty();
        assertThat(outcome.findings().toString()).contains("Whole applications").doesNotContain("javaagent");
    }

    @Test
    void deltaAndIcebergTablesAtFixedPathsAreChangedOnlyInTheShadow() throws IOException {
        String catalog = "--conf spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog"
                + " --conf spark.sql.catalog.lake.type=hadoop --conf spark.sql.catalog.lake.warehouse=" + users
                + "/lake ";
        String delta = "delta.`" + users + "/events`";
        List<List<String>> formats = List.of(
                List.of("Delta Lake", "", delta, "delta", "/events"),
                List.of("Iceberg", catalog, "lake.shop.events", "iceberg", "/lake/shop/events"));
        for (List<String> format : formats) {
            String given = "Given Spark 4.1.1\nAnd " + format.get(0) + "\n";
            String table = format.get(2);
            // A scenario that compares nothing works on the real files.
            Scenarios.run(given + "When the candidate submits \"" + format.get(1)
                    + job("CREATE TABLE " + table + " USING " + format.get(3) + " AS SELECT id FROM range(4)") + "\"");
            assertThat(Path.of(users + format.get(4))).isDirectory();
            before = Snapshot.of(users);

            Outcome outcome = Scenarios.run(given + "When both submit \"" + format.get(1)
                            + job("DELETE FROM " + table + " WHERE id = 1", "INSERT INTO " + table + " VALUES (7), (8)")
                            + "\"\nThen the outputs match")
                    .assertPassed();

            assertThat(outcome.on(Topic.RESULTS))
                    .anyMatch(found -> found.summary().startsWith(users + format.get(4))
                            && found.summary().contains("5 rows"));
            assertThat(Snapshot.of(users)).isEqualTo(before);
        }
    }

    @Test
    void theExecutorsOfAStandaloneClusterWriteOverHdfsInTheSameShadow() throws IOException {
        Path config = Files.writeString(
                folder.resolve("assay.yaml"), "targets: {cluster: {engine: Spark 4.1.1, executors: 1}}");
        try (Hdfs hdfs = new Hdfs(folder.resolve("hdfs"))) {
            FileSystem files = hdfs.files();
            try (OutputStream out = files.create(new org.apache.hadoop.fs.Path("/orders/part-0.csv"))) {
                out.write("1\n2\n".getBytes(StandardCharsets.UTF_8));
            }
            long changes = hdfs.changes();
            String orders = files.getUri() + "/orders";

            Outcome outcome = Scenarios.run(
                            """
                    Given the reference is Spark 3.5.7
                    And the candidate is cluster
                    When both submit "%s"
                    Then the outputs match
                    """.formatted(job(
                                    "CREATE TABLE orders (id INT) USING csv LOCATION \\\"" + orders + "\\\"",
                                    "INSERT INTO orders SELECT id + 2 FROM orders")),
                            "assay.config=" + config)
                    .assertPassed();

            assertThat(outcome.on(Topic.RESULTS))
                    .anyMatch(found -> found.summary().startsWith(orders)
                            && found.summary().contains("4 rows"));
            assertThat(hdfs.changes()).isEqualTo(changes);
        }
    }

    @Test
    void cometsScanSeesWhatTheSideWroteAndItsSamples() {
        String sides = "Given the reference is Spark 4.1.1\nAnd the candidate is Spark 4.1.1 with Comet\n";
        String job = """
                When both submit "JOB new:USER/a new:relative/a 'sql:INSERT OVERWRITE DIRECTORY \\"USER/totals\\" USING parquet SELECT sum(id) AS total FROM parquet.`USER/a` JOIN parquet.`relative/a` USING (id)'"
                Then the outputs match
                """;
        String sql = """
                When both run the job:
                  '''
                  INSERT OVERWRITE DIRECTORY 'USER/totals' USING parquet SELECT id FROM range(4);
                  SELECT sum(id) AS total FROM parquet.`USER/totals`
                  '''
                Then the results match
                And the outputs match
                And the candidate returns:
                  | total |
                  | 6     |
                """;

        assertThat(outputs(Scenarios.run(sides + job.replace("JOB", JOB).replace("USER", users.toString()))
                        .assertPassed()))
                .contains("relative/a", users + "/a", users + "/totals");
        for (String version : List.of("4.1.1", "3.5.7")) {
            Scenarios.run(sides.replace("4.1.1", version) + sql.replace("USER", users.toString())
                            + "When the candidate runs:\n'''\nSELECT sum(id) FROM parquet.`" + users
                            + "/totals`\n'''\nThen the candidate ran entirely on Comet")
                    .assertPassed();
        }
    }

    @Test
    void aPythonProjectHasItsWorkingFolderToItself() throws IOException {
        Files.writeString(users.resolve("big.txt"), "x".repeat(2 << 20));
        Files.writeString(users.resolve("job.py"), """
                import os, shutil
                import pandas
                from pyspark.sql import SparkSession
                spark = SparkSession.builder.getOrCreate()
                shutil.rmtree("totals")
                pandas.DataFrame({"id": [3]}).to_csv("orders/more.csv", header=False, index=False)
                spark.read.schema("id INT").csv("orders").selectExpr("sum(id) AS total").write.parquet("totals")
                total = pandas.read_parquet("totals").total[0]
                assert total == 6
                open("big.txt", "w").write(spark.version)
                os.remove("stream/in/part-0.csv")
                open("job.log", "w").write(str(os.getpid()))
                """);
        before = Snapshot.of(users);
        Path feature = Files.writeString(folder.resolve("a.feature"), """
                Feature: A
                Scenario: A
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                When both submit "job.py"
                Then the outputs match
                """);

        Path config = Files.writeString(folder.resolve("assay.yaml"), "causes: {budgetSeconds: 0}");

        try (Launched run = Launched.java(
                users, Main.class, "run", feature.toString(), "--out", folder + "/out", "--config=" + config)) {
            assertThat(run.assertExit(1).output()).contains("3 of 4 outputs match", "big.txt");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"When both submit \"JOB slowly:USER/totals\"", """
        When both run:
          ```
          INSERT OVERWRITE DIRECTORY 'USER/totals' USING csv
          SELECT CASE WHEN id = 1000 THEN reflect('java.lang.Thread', 'sleep', 600000L) END FROM range(0, 2000, 1, 1)
          ```
        Then the outputs match
        """})
    void aKillInTheMiddleOfAnOverwriteLosesNothing(String steps) throws IOException {
        Path feature = Files.writeString(
                folder.resolve("a.feature"),
                "Feature: A\nScenario: A\nGiven Spark 4.1.1\n"
                        + steps.replace("JOB", JOB).replace("USER", users.toString()));

        try (Launched run = Launched.java(users, Main.class, "run", feature.toString(), "--out", folder + "/out")) {
            Launched.await(
                    "the write", () -> isWritingInAShadow(run) || !run.handle().isAlive());
            List<ProcessHandle> job = run.handle().descendants().toList();
            assertThat(job).as(run::output).isNotEmpty();
            job.forEach(ProcessHandle::destroyForcibly);
            run.handle().destroyForcibly();
            Launched.await("the job to end", () -> job.stream().noneMatch(Launched::isRunning));
        }
    }

    private boolean isWritingInAShadow(Launched run) {
        return Folders.list(TestSpark.RUN.cache().root().resolve("work")).stream()
                .filter(work ->
                        work.getFileName().toString().startsWith(run.handle().pid() + "-shadow-"))
                .anyMatch(shadow -> !Folders.list(
                                Path.of(shadow + "/files/file" + users, "totals/_temporary/0/_temporary"))
                        .isEmpty());
    }

    @Test
    void sqlIsTimedRunAgainAndSearchedForCausesFromACleanShadow() throws IOException {
        Path config = Files.writeString(folder.resolve("assay.yaml"), "timing: {minRuns: 3, maxRuns: 3}");
        Path schema = Files.writeString(
                folder.resolve("schema.sql"), "CREATE TABLE orders (id INT) USING csv LOCATION '" + users + "/orders'");

        Outcome outcome = Scenarios.run(
                        """
                Given Spark 4.1.1
                And the candidate has the settings:
                  | spark.sql.session.timeZone | Asia/Tokyo |
                And the tables defined in "%s"
                When both are timed on:
                  '''
                  SELECT assert_true(count(*) = 2) FROM orders;
                  INSERT INTO orders SELECT hour(timestamp_seconds(0))
                  '''
                Then the outputs match
                """.formatted(schema), "assay.config=" + config, "assay.causes.budgetSeconds=900")
                .assertFailed("orders");

        assertThat(outcome.on(Topic.TIMING)).isNotEmpty();
        assertThat(outcome.on(Topic.CAUSE)).singleElement().asString().contains("spark.sql.session.timeZone");
    }

    @Test
    void eachFileOfAFolderStartsFromACleanShadowAndAWarehouseOfTheUsersIsShadowed() throws IOException {
        Path scripts = Files.createDirectory(folder.resolve("sql"));
        for (String name : List.of("a.sql", "b.sql")) {
            Files.writeString(
                    scripts.resolve(name),
                    "CREATE TABLE orders (id INT) USING csv LOCATION '" + users
                            + "/orders'; INSERT INTO orders VALUES (3); SELECT count(*) AS n, assert_true(count(*) = 3) IS NULL AS once FROM orders");
        }

        Scenarios.run("Given Spark 4.1.1\nThen every query in \"" + scripts + "\" has matching results")
                .assertPassed();
        Scenarios.run("""
                Given Spark 4.1.1
                And both have the settings:
                  | spark.sql.warehouse.dir | %s |
                When both run the job:
                  '''
                  CREATE DATABASE shop;
                  CREATE TABLE shop.totals USING parquet AS SELECT 1 AS id
                  '''
                Then the outputs match
                """.formatted(users)).assertPassed();
    }

    @Test
    void aTableThatAStepGaveIsNotWrittenTo() {
        Scenarios.run("""
                Given Spark 4.1.1
                And the table "orders" from "%s/orders", read with:
                  | header row | none |
                When both run:
                  '''
                  INSERT OVERWRITE orders VALUES (3)
                  '''
                Then the outputs match
                """.formatted(users)).assertBroken("UNSUPPORTED_INSERT");
    }

    @Test
    void sqlThatWritesToATableWithALocationIsAppliedOnceAndCompared() throws IOException {
        Path schema = Files.writeString(folder.resolve("schema.sql"), """
                CREATE TABLE orders (id INT) USING csv LOCATION 'USER/orders';
                CREATE TABLE totals (total BIGINT) USING csv LOCATION 'USER/totals'
                """.replace("USER", users.toString()));

        Outcome outcome =
                Scenarios.run("""
                Given Spark 4.1.1
                And the candidate has the settings:
                  | spark.sql.session.timeZone | Asia/Tokyo |
                And the tables defined in "%s"
                When both run the job:
                  '''
                  ALTER TABLE orders RENAME TO sales;
                  INSERT INTO sales VALUES (3);
                  INSERT OVERWRITE totals SELECT sum(id) FROM sales;
                  INSERT OVERWRITE DIRECTORY '%s/hours' USING parquet SELECT hour(timestamp_seconds(0)) AS h;
                  SELECT * FROM totals
                  '''
                Then the candidate returns:
                  | total |
                  | 6     |
                And the results match
                And the outputs match
                """.formatted(schema, users)).assertFailed("2 of 3 outputs match", users + "/hours");

        assertThat(outputs(outcome)).contains("sales", "totals");
    }

    @Test
    void screeningAScriptThatDropsATableLeavesItsPartitionsFolder() throws IOException {
        Path schema = Files.writeString(
                folder.resolve("schema.sql"),
                "CREATE TABLE t (id INT, p INT) USING csv PARTITIONED BY (p); ALTER TABLE t ADD PARTITION (p = 1) LOCATION '"
                        + users + "/orders'");
        Path script = Files.writeString(folder.resolve("script.sql"), "DROP TABLE t; SELECT id + 1 FROM range(3)");

        Scenarios.run("""
                Given the candidate is Spark 4.1.1 with RAPIDS baseline
                And the tables defined in "%s"
                Then every query in "%s" is planned entirely on the GPU
                """.formatted(schema, script)).assertPassed();
    }

    private static String job(String... statements) {
        return JOB + Stream.of(statements).map(sql -> " 'sql:" + sql + "'").collect(Collectors.joining());
    }

    private static List<String> outputs(Outcome outcome) {
        return outcome.on(Topic.RESULTS).stream()
                .map(Finding::summary)
                .map(summary -> summary.split(": ", 2)[0])
                .toList();
    }
}
