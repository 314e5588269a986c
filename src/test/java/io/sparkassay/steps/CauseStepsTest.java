package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.report.Results;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.Remark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

@Tag("spark")
class CauseStepsTest {
    private static final String VERSIONS = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String SEARCH = "assay.causes.budgetSeconds=600";
    private static final String NO_REPRODUCER = "assay.causes.reproducer=false";

    @ParameterizedTest
    @CsvFileSource(resources = "/cases/migration.tsv", delimiter = '\t', quoteCharacter = '~')
    void aChangeInTheMigrationGuideGetsItsOwnSettingAndNoOther(String setting, String script) {
        Finding cause = causeOf(Scenarios.run(VERSIONS + job(script), SEARCH, NO_REPRODUCER));

        CauseEvidence found = cause.evidence(CauseEvidence.class).orElseThrow();
        System.out.println(setting + ": " + found.reruns() + " reruns");
        assertThat(found.restoredBy()).as(cause.summary()).containsExactly("spark.sql." + setting);
        assertThat(cause.blocks()).isEmpty();
    }

    @Test
    void aWrongAnswerOfCometIsShrunkToAFeatureThatShowsItAlone() {
        Finding cause = causeOf(Scenarios.run(
                "Given the candidate is Spark 4.1.1 with Comet\n"
                        + job(
                                "CREATE TABLE ${workspace}.b USING parquet AS SELECT id, 'unused' AS note, IF(id = 12345, X'FE', X'41') AS raw FROM range(20000);"
                                        + "SELECT id + 1 AS n, abs(id) AS m, CAST(raw AS STRING) AS s FROM ${workspace}.b"),
                SEARCH));

        System.out.println(StoredData.of(cause));
        assertThat(cause.summary())
                .contains("| spark.comet.expression.Cast.enabled | false |", "Spark's own engine")
                .doesNotContain("Abs", "Add");
        assertThat(StoredData.of(cause)).containsEntry("reproducerRows", 1);
        String feature = attachment(cause, "reproducer.feature");
        assertThat(feature).contains("12345").doesNotContain("unused");
        assertThat(attachment(cause, "reproducer.sql"))
                .contains("--conf spark.plugins=")
                .doesNotContain("${");
        Scenarios.runFeature(feature).get(0).assertFailed("1 of 1");
    }

    @Test
    void aFolderTriesKnownCausesFirstAndIsGroupedByCause(@TempDir Path folder) throws IOException {
        List<String> queries = List.of(
                "SELECT 1 / 0 AS a",
                "SELECT CAST('x' AS INT) AS a",
                "SELECT version() AS a",
                "SELECT uuid() AS a",
                "SELECT 1 AS a");
        for (int i = 0; i < queries.size(); i++) {
            Files.writeString(folder.resolve(i + ".sql"), queries.get(i));
        }

        Outcome outcome = Scenarios.run(
                        VERSIONS + "Then every query in \"" + folder + "\" has matching results", SEARCH)
                .assertFailed();

        List<Finding> causes = outcome.on(Finding.Topic.CAUSE);
        assertThat(causes.get(1).evidence(CauseEvidence.class).orElseThrow().reruns())
                .isLessThanOrEqualTo(4);
        assertThat(causes.get(2).summary()).startsWith("2.sql: No cause was confirmed: none of");
        assertThat(causes.get(3).summary()).contains("not deterministic");
        assertThat(Remark.causes(Results.run(outcome.result())))
                .extracting(Remark::text)
                .containsExactly(
                        "2 of 4 differences go away with spark.sql.ansi.enabled=false.",
                        "2 of 4 differences have no confirmed cause.");
    }

    @Test
    void workThatMayChangeACatalogOfTheUsersIsNotRunAgain(@TempDir Path folder) {
        Outcome outcome = Scenarios.run(
                VERSIONS + "When the reference runs:\n'''\nSELECT 1 AS a\n'''\nAnd the candidate runs the job:\n'''\n"
                        + "SET spark.sql.catalog.theirs=org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog;"
                        + "CREATE TABLE log (a INT) USING csv LOCATION '" + folder
                        + "'; INSERT INTO log VALUES (2); SELECT * FROM log\n'''\nThen the results match",
                SEARCH);

        assertThat(causeOf(outcome).summary()).contains("nothing was tried");
        assertThat(folder).isEmptyDirectory();
    }

    private static String job(String script) {
        return "When both run the job:\n'''\n" + script + "\n'''\nThen the results match";
    }

    private static Finding causeOf(Outcome outcome) {
        return outcome.assertFailed().on(Finding.Topic.CAUSE).get(0);
    }

    private static String attachment(Finding cause, String title) {
        return cause.blocks().stream()
                .filter(block -> block.title().equals(title))
                .map(block -> ((Block.Attachment) block).text())
                .findFirst()
                .orElseThrow();
    }
}
