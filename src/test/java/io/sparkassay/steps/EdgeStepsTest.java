package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class EdgeStepsTest {
    /** The sides share a server, and differ as Spark 3 and Spark 4 do. */
    private static final String ANSI = """
            Given Spark 4.1.1
            And the reference has the settings:
              | spark.sql.ansi.enabled | false |
            """;

    private static final String VERSIONS = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String FLAGS = "CREATE TEMPORARY VIEW flags AS SELECT true AS paid";

    @TempDir
    Path folder;

    private String tables(String ddl) throws IOException {
        return "And the tables defined in \"" + Files.writeString(folder.resolve("schema.sql"), ddl) + "\"\n";
    }

    private static String job(String sql) {
        return "When both run the job:\n'''\n" + sql + "\n'''\n";
    }

    private String checking(String what, String query) throws IOException {
        return switch (what) {
            case "results" -> job(query) + "Then the results match on edge cases";
            case "outputs" ->
                job("CREATE TABLE ${workspace}.t USING parquet AS " + query) + "Then the outputs match on edge cases";
            default ->
                "Then every query in \"" + Files.writeString(folder.resolve("q.sql"), query)
                        + "\" has matching results on edge cases";
        };
    }

    private static List<String> said(Outcome outcome) {
        return outcome.findings().stream().map(Finding::summary).toList();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource({"1 / count(*), PROCEED_WITH_CAUTION", "1 + count(paid), PROCEED"})
    void aCountOfZeroIsTriedAsADivisor(String total, Verdict.Recommendation recommendation) throws IOException {
        Outcome outcome = Scenarios.run(
                        ANSI + tables(FLAGS) + checking("results", "SELECT " + total + " AS n FROM flags"))
                .assertPassed();

        assertThat(outcome.verdict().recommendation())
                .as(said(outcome).toString())
                .isEqualTo(recommendation);
        assertThat(said(outcome).stream()
                        .anyMatch(each -> each.contains("empty: the candidate fails with DIVIDE_BY_ZERO")))
                .isEqualTo(total.contains("/"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"results", "outputs", "files"})
    void aValueThatTheSampleLacksFailsUnlessProductionRulesItOut(String what) throws IOException {
        String check = checking(what, "SELECT 1 / CAST(paid AS INT) AS share FROM flags");

        Scenarios.run(ANSI + tables(FLAGS) + check)
                .assertFailed("flags.paid is false", "DIVIDE_BY_ZERO", "SELECT count(*) FROM flags WHERE paid = false");
        Outcome guaranteed =
                Scenarios.run(ANSI + tables(FLAGS) + "And the rows of \"flags\" always satisfy \"paid\"\n" + check);
        assertThat(guaranteed.assertPassed().verdict().recommendation()).isEqualTo(Verdict.Recommendation.PROCEED);
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            t.b is zero  | SELECT sum(a) / sum(b) AS share FROM t
            t.b is zero  | SELECT 1 / min(b) AS share FROM t GROUP BY a > 0
            t.b is zero  | SELECT 1 / n AS share FROM t UNPIVOT (n FOR name IN (a, b)) WHERE name = 'b'
            t.b is zero  | SELECT a FROM t UNION ALL SELECT 1 / nvl(b, 1) FROM t
            fx.n is zero | SELECT a / (SELECT n FROM fx) AS share FROM t
            """)
    void neitherOtherRowsNorTheShapeOfAQueryHidesAValue(String found, String query) throws IOException {
        Scenarios.run(ANSI
                        + tables(
                                "CREATE TEMPORARY VIEW t AS SELECT 1 AS a, 1 AS b; CREATE TEMPORARY VIEW fx AS SELECT 1 AS n")
                        + checking("results", query))
                .assertFailed(found, "DIVIDE_BY_ZERO");
    }

    @ParameterizedTest
    @Tag("long-running")
    @ValueSource(
            strings = {
                "SELECT a / b AS n FROM t WHERE md5(s) = 'x' UNION ALL SELECT a FROM t",
                "SELECT t.a, u.n FROM t LEFT JOIN (SELECT a, a / b AS n FROM t WHERE md5(s) = 'x') u USING (a)",
                "SELECT IF(md5(s) = 'x', a / b, 0) AS n FROM t",
                "SELECT sum(a / b) AS n FROM t WHERE md5(s) = 'x'"
            })
    void whatNoRowReachesIsNoProceed(String query) throws IOException {
        Outcome outcome = Scenarios.run(ANSI
                + tables("CREATE TEMPORARY VIEW t AS SELECT 1 AS a, 1 AS b, 'a' AS s")
                + checking("results", query));

        assertThat(outcome.assertPassed().verdict().recommendation()).isNotEqualTo(Verdict.Recommendation.PROCEED);
    }

    @ParameterizedTest
    @Tag("long-running")
    @ValueSource(ints = {0, 1})
    void aFilterThatRowsPassByChanceHidesNothingInSilence(int half) throws IOException {
        Outcome outcome = Scenarios.run(ANSI
                + tables("CREATE TEMPORARY VIEW t AS SELECT 1 AS b, 'a' AS s")
                + checking("results", "SELECT 1 / b AS n FROM t WHERE crc32(s) % 2 = " + half));

        assertThat(said(outcome)).anyMatch(text -> text.contains("t.b is zero") || text.contains("only by chance"));
        assertThat(outcome.verdict().recommendation()).isNotEqualTo(Verdict.Recommendation.PROCEED);
    }

    @Test
    void aGuaranteeIsOneConditionOnARow() {
        Scenarios.run("Given the rows of \"t\" always satisfy \"true); DROP TABLE t; (1\"")
                .assertBroken("one condition on a row's own columns");
    }

    @Test
    @Tag("long-running")
    void eachDifferenceHasItsCauseAndAReproducerThatFails() throws IOException {
        Outcome outcome = Scenarios.run(
                VERSIONS
                        + tables("CREATE TABLE t (n INT NOT NULL, s STRUCT<tags: ARRAY<INT>> NOT NULL) USING parquet")
                        + checking("results", "SELECT n * 1000 AS grams, s.tags[0] AS first FROM t"),
                "assay.causes.budgetSeconds=300");

        outcome.assertFailed();
        assertThat(said(outcome))
                .anyMatch(
                        text -> text.contains("t.s.tags is an empty array") && text.contains("WHERE size(s.tags) = 0"))
                .anyMatch(
                        text -> text.contains("t.n is the largest INT") && text.contains("n > 1000000 OR n < -1000000"))
                .filteredOn(text -> text.contains("goes away with spark.sql.ansi.enabled=false"))
                .hasSize(2);
        List<String> reproducers = outcome.findings().stream()
                .flatMap(finding -> finding.blocks().stream())
                .filter(block -> block.title().equals("reproducer.feature"))
                .map(block -> ((Block.Attachment) block).text())
                .toList();
        assertThat(reproducers)
                .hasSize(2)
                .allSatisfy(feature -> Scenarios.runFeature(feature).get(0).assertFailed());
    }

    @Test
    @Tag("long-running")
    void loadingAnyTypeMakesNoDifferenceEvenBetweenTimeZones() throws IOException {
        String ddl = """
                CREATE TABLE t (a TINYINT, b FLOAT, c DECIMAL(38, 10), d CHAR(3), e BINARY, f DATE, g TIMESTAMP, h TIMESTAMP_NTZ,
                  i MAP<INT, ARRAY<STRING>>, `odd name` STRUCT<x: BOOLEAN, y: DOUBLE>) USING parquet""";

        Outcome outcome = Scenarios.run(
                VERSIONS + "And the candidate has the settings:\n| spark.sql.session.timeZone | Asia/Tokyo |\n"
                        + tables(ddl) + checking("results", "SELECT * FROM t"));

        assertThat(outcome.assertPassed().verdict().recommendation()).isEqualTo(Verdict.Recommendation.PROCEED);
        assertThat(said(outcome)).noneMatch(text -> text.contains("set aside"));
    }

    @Test
    @Tag("long-running")
    void aDifferenceIsTracedThroughViewsAndEarlierWritesToItsTable() throws IOException {
        String ddl = """
                CREATE DATABASE shop;
                CREATE TABLE shop.orders (paid BOOLEAN, open BOOLEAN) USING parquet;
                CREATE VIEW shop.closed AS SELECT paid AS p FROM shop.orders WHERE NOT open;
                CREATE TABLE staged (n INT) USING parquet""";

        Scenarios.run(VERSIONS + tables(ddl)
                        + job(
                                "INSERT INTO staged SELECT CAST(p AS INT) FROM shop.closed; CREATE TABLE shares USING parquet AS SELECT 1 / n AS s FROM staged")
                        + "Then the outputs match on edge cases")
                .assertFailed("shares: ", "shop.orders.paid is false", "1 of 2 writes");
    }

    @Test
    @Tag("long-running")
    void fillingLeavesAUsersFolderAsItWas() throws IOException {
        Path users = Files.createDirectory(folder.resolve("orders"));
        Map<String, String> before = Snapshot.of(users);
        String given =
                VERSIONS + tables("CREATE TABLE orders (id INT, status STRING) USING parquet LOCATION '" + users + "'")
                        + "And the empty tables are filled with generated rows\n";

        Outcome read =
                Scenarios.run(given + job("SELECT id FROM orders WHERE status = 'paid'") + "Then the results match");
        Scenarios.run(given + job("SELECT id FROM default.orders") + "Then the results match")
                .assertBroken("generated rows may not be written to it");

        assertThat(read.assertPassed().verdict().recommendation()).isEqualTo(Verdict.Recommendation.PROCEED);
        assertThat(said(read)).anyMatch(text -> text.startsWith("The table orders is synthetic"));
        assertThat(Snapshot.of(users)).isEqualTo(before);
    }
}
