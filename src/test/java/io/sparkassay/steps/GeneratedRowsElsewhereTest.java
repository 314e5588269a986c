package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.connect.Session;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.server.Leftovers;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated rows on an accelerator, on a team's own server and in an application. */
@Tag("spark")
@Tag("long-running")
class GeneratedRowsElsewhereTest {
    private static final String FILLED = "And the empty tables are filled with generated rows\n";
    private static final String ON_EDGE_CASES = "Then the results match on edge cases";

    @TempDir
    Path folder;

    private String tables(String ddl) throws IOException {
        return "And the tables defined in \"" + Files.writeString(folder.resolve("schema.sql"), ddl) + "\"\n";
    }

    private static String job(String sql) {
        return "When both run the job:\n'''\n" + sql + "\n'''\n";
    }

    private static void assertProceeds(Outcome outcome) {
        assertThat(outcome.assertPassed().verdict().recommendation())
                .as(outcome.findings().stream().map(Finding::summary).toList().toString())
                .isEqualTo(Verdict.Recommendation.PROCEED);
    }

    @Test
    void cometTakesPartAndItsWrongCastIsFoundFromTheSchema() throws IOException {
        String given = "Given the candidate is Spark 4.1.1 with Comet\n"
                + tables("CREATE TABLE t (n INT, raw BINARY) USING parquet");

        Outcome sound = Scenarios.run(given + job("SELECT n % 7 AS weekday FROM t") + ON_EDGE_CASES);
        Outcome wrong = Scenarios.run(given + job("SELECT CAST(raw AS STRING) AS s FROM t") + ON_EDGE_CASES);

        assertThat(sound.assertPassed().findings()).noneMatch(finding -> finding.has(Doubt.class));
        wrong.assertFailed("t.raw is bytes that are no UTF-8");
        assertThat(wrong.findings().stream().flatMap(finding -> finding.blocks().stream()))
                .filteredOn(block -> block.title().equals("reproducer.feature"))
                .singleElement()
                .satisfies(feature -> Scenarios.runFeature(((Block.Attachment) feature).text())
                        .get(0)
                        .assertFailed());
    }

    @Test
    void aTeamsServerIsTestedAndItsTablesStayAsTheyWere() throws IOException {
        Server server = TestSpark.SERVERS.acquire(TestSpark.RUN, Engine.parse("Spark 4.1.1"));
        try (Session theirs = Session.open(server)) {
            theirs.execute("CREATE TABLE orders (amount INT, quantity INT) USING parquet");
            theirs.execute("CREATE TABLE prices (price DOUBLE) USING parquet");
            String config = "assay.config="
                    + Files.writeString(
                            folder.resolve("assay.yaml"),
                            "targets: {there: {serves: ['*'], url: '%s/;token=%s', scratch: '%s'}}"
                                    .formatted(
                                            server.endpoint(), server.endpoint().token(), folder.resolve("scratch")));
            String given =
                    "Given Spark 4.1.1\nAnd the reference has the settings:\n| spark.sql.ansi.enabled | false |\n";
            String query = "SELECT amount / quantity AS price FROM orders";

            Scenarios.run(given + job(query) + ON_EDGE_CASES, config).assertFailed("orders.quantity is zero");
            assertProceeds(Scenarios.run(given + FILLED + job(query) + "Then the results match", config));
            Scenarios.run(
                            given + FILLED + "When the candidate runs:\n'''\nINSERT INTO prices " + query + "\n'''",
                            config)
                    .assertBroken("could store generated rows in a table or folder of yours");

            assertThat(theirs.execute("SELECT 1 FROM orders UNION ALL SELECT 1 FROM prices"))
                    .isEmpty();
            assertThat(theirs.execute("SHOW TABLES")).hasSize(2);
            assertThat(theirs.execute("SHOW DATABASES")).hasSize(1);
        } finally {
            TestSpark.SERVERS.release(server, Leftovers.CATALOG);
        }
    }

    @Test
    void anApplicationReadsTheGeneratedRows() throws IOException {
        Path script = Files.writeString(folder.resolve("job.py"), """
                import sys
                from pyspark.sql import SparkSession

                orders = SparkSession.builder.getOrCreate().table("orders")
                orders.groupBy("item").sum("amount").toDF("item", "total").write.parquet(sys.argv[1] + "/totals")
                """);

        assertProceeds(Scenarios.run("Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n"
                + tables("CREATE TABLE orders (item STRING, amount DECIMAL(7, 2)) USING parquet") + FILLED
                + "When both submit \"" + script + " ${output}\"\nThen the outputs match"));
    }
}
