package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Doubt;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.SignOff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way in which an acceptance holds, and each in which it must not. */
class AcceptanceStepsTest {
    private static final String ANSI = "spark.sql.ansi.enabled=false";
    private static final String ZERO = "6 / id AS price";
    private static final String SIZE = "size(IF(id = 0, NULL, array(id))) AS n";
    private static final String ZONE = "hour(timestamp_seconds(id)) AS h";

    @TempDir
    Path folder;

    private static String sides(String rows) {
        return """
                Given Spark 3.5.7
                And the candidate has the settings:
                  | spark.sql.ansi.enabled     | true       |
                  | spark.sql.session.timeZone | Asia/Tokyo |
                And the accepted differences:
                  | query | cause | reason | until |
                """ + rows + "\n";
    }

    private static String row(String query, String cause, String until) {
        return "| " + query + " | " + cause + " | it was agreed | " + until + " |\n";
    }

    private Outcome onFolder(String rows, Map<String, String> files) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(folder.resolve(file.getKey() + ".sql"), file.getValue());
        }
        return Scenarios.run(sides(rows) + "Then every query in \"" + folder + "\" has matching results");
    }

    private static String select(String... columns) {
        return "SELECT id, " + String.join(", ", columns) + " FROM range(3)";
    }

    private static Map<String, String> parts(Outcome outcome) {
        return outcome.result()
                .withParts()
                .skip(1)
                .collect(Collectors.toMap(
                        ScenarioResult::name,
                        part -> part.status() + " " + part.findings().get(0).summary()));
    }

    @Test
    @Tag("spark")
    void eachKindOfCauseIsAcceptedAndARowOfNoUseIsReported() throws IOException {
        Outcome outcome = onFolder(
                        row("s*.sql", ANSI, "2999-01-01")
                                + row("error.sql", "DIVIDE_BY_ZERO", "")
                                + row("column.sql", "h", "")
                                + row("two.sql", ANSI, "")
                                + row("two.sql", "column h", "")
                                + row("fixed.sql", ANSI, ""),
                        Map.of(
                                "setting",
                                select(ZERO),
                                "error",
                                select(ZERO),
                                "column",
                                select(ZONE),
                                "two",
                                select(SIZE, ZONE),
                                "fixed",
                                select("1")))
                .assertPassed();

        assertThat(outcome.verdict().headline())
                .startsWith("PROCEED WITH CAUTION")
                .contains("4 differences were accepted")
                .doesNotContain("match in 5");
        assertThat(outcome.result().keyFinding())
                .contains("1 of 5 queries have matching results. 4 have accepted differences.");
        assertThat(outcome.result().evidence(Accepted.Unused.class))
                .map(unused -> unused.unusedAcceptance().query())
                .containsExactly("fixed.sql");
    }

    @Test
    @Tag("spark")
    void nothingElseIsAcceptedWithIt() throws IOException {
        Map<String, String> files = new TreeMap<>(Map.of(
                "another-cause", select(ZONE),
                "further", select(SIZE, ZONE),
                "another-error", select("cast('x' AS INT)"),
                "behind-the-error", select(ZERO, ZONE),
                "another-column", select(SIZE, ZONE),
                "fewer-rows", "SELECT " + ZONE + " FROM range(3) WHERE id > 0 OR hour(timestamp_seconds(id)) = 9",
                "past", select(ZERO),
                "another-query", select(ZERO)));
        Outcome outcome = onFolder(
                        row("another-cause.sql", ANSI, "")
                                + row("further.sql", ANSI, "")
                                + row("another-error.sql", "DIVIDE_BY_ZERO", "")
                                + row("behind-the-error.sql", "DIVIDE_BY_ZERO", "")
                                + row("another-column.sql", "column h", "")
                                + row("fewer-rows.sql", "column h", "")
                                + row("past.sql", ANSI, "2020-01-31")
                                + row("query.sql", ANSI, ""),
                        files)
                .assertFailed("8 queries differ");

        assertThat(parts(outcome).values()).allMatch(part -> part.startsWith("FAILED"));
        assertThat(parts(outcome).get("further.sql")).contains("It is not accepted as " + ANSI, "a further difference");
        assertThat(parts(outcome).get("behind-the-error.sql")).contains("that error goes, and the sides still differ");
        assertThat(parts(outcome).get("past.sql")).contains("ended on 2020-01-31");
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void afterAnAcceptedErrorWhatItsStatementWritesAndTheRestOfItsFileAreStillCompared() throws IOException {
        String create = "CREATE TABLE ${workspace}.t USING parquet AS ";
        Map<String, String> parts = parts(onFolder(
                row("*", ANSI, ""),
                Map.of(
                        "writes",
                        create + select(ZERO, ZONE),
                        "alone",
                        create + select(ZERO),
                        "rest",
                        create + select(ZERO) + "; SELECT " + ZONE + " FROM ${workspace}.t")));

        assertThat(parts.entrySet())
                .filteredOn(part -> !part.getValue().startsWith("PASSED"))
                .map(part -> part.getKey().replaceFirst(" > .*\\bt$", " > t"))
                .containsExactlyInAnyOrder("writes.sql > t", "rest.sql #2");
        assertThat(parts.get("alone.sql")).contains("Accepted");
        assertThat(parts.keySet()).anyMatch(name -> name.startsWith("alone.sql > "));
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void aFileIsNotVerifiedPastAnAcceptedErrorThatNoSettingAvoids() throws IOException {
        Files.writeString(
                folder.resolve("a.sql"), "CREATE TABLE ${workspace}.t USING parquet AS " + select(ZERO) + "; SELECT 1");

        Scenarios.run("""
        Given Spark 3.5.7
        And the reference has the settings:
          | spark.sql.ansi.enabled | true |
        And the accepted differences:
          | query | cause             | reason |
          | a.sql | TASK_WRITE_FAILED | agreed |
        Then every query in "%s" has matching results
        """.formatted(folder)).assertSkipped("the rest of the file's work was not compared");
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void aJobIsKnownByItsFileAndItsOutputsByTheirNames() throws IOException {
        Path job = Files.writeString(
                folder.resolve("job.sql"), "CREATE TABLE ${workspace}.t USING parquet AS " + select(ZERO, ZONE));
        String steps =
                "And the candidate has the settings:\n| spark.sql.parquet.compression.codec | gzip |\nWhen both run the scripts in \""
                        + job + "\"\nThen the outputs match";

        Scenarios.run(sides(row("job.sql", ANSI, "")) + steps).assertFailed("not accepted");
        Scenarios.run(sides(row("job.sql", ANSI, "") + row("job.sql", "column h", "")) + steps)
                .assertPassed();

        Files.writeString(job, "CREATE TABLE ${workspace}.t USING parquet AS " + select(ZONE));
        Outcome rows = Scenarios.run(sides(row("*t", "column h", "") + row("*t", "zstd", "")) + steps)
                .assertPassed();
        assertThat(rows.result().evidence(Doubt.class)).contains(new Doubt(Doubt.Kind.STORED_DIFFERENTLY));
        Outcome both = Scenarios.run(sides(row("*t", "column h", "") + row("*t", "gzip", "")) + steps)
                .assertPassed();
        assertThat(both.result().evidence(Doubt.class)).isEmpty();
    }

    @Test
    @Tag("spark")
    @Tag("long-running")
    void aFailureOffersItsConfirmedSettingAndEdgeCasesAreAcceptedToo() {
        String query = "When both run:\n'''\n" + select(ZERO) + "\n'''\nThen the results match";
        Outcome failed = Scenarios.run(sides("") + query, "assay.causes.budgetSeconds=120")
                .assertFailed();
        List<String> rows = SignOff.offer(failed.result()).orElseThrow().rowsToAccept();

        assertThat(rows).containsExactly("| A test | " + ANSI + " | why this is intended | |");
        Scenarios.run(sides(rows.get(0)) + query).assertPassed();

        String edges = """
                When both run:
                '''
                CREATE TEMPORARY VIEW t AS SELECT 6 AS a, 3 AS b
                '''
                And both run:
                '''
                SELECT a / b FROM t
                '''
                Then the results match on edge cases""";
        Scenarios.run(sides(row("*", "CAST_OVERFLOW", "")) + edges).assertFailed("DIVIDE_BY_ZERO");
        Scenarios.run(sides(row("*", ANSI, "")) + edges).assertPassed();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '^', textBlock = """
            | a.sql | x | why |;                                                     need the header
            | query | cause | reason | by |;                                         need the header
            | query | cause | reason |~| a.sql | x | |;                              Row 1 of the accepted differences has no reason
            | query | cause | reason |~| a.sql | | why |;                            has no cause
            | query | cause | reason | until |~| a.sql | x | why | 30/06/2027 |;     Write a date such as 2027-06-30
            | query | cause | reason |~| a.sql | spark.sql.ansi.enabled | why |;     without the value
            """)
    void aTableThatCannotBeMeantIsRefused(String table, String complaint) {
        Scenarios.run("Given the accepted differences:\n" + table.replace('~', '\n'))
                .assertBroken(complaint);
    }
}
