package io.sparkassay.work.dbt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.WrittenManifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DbtProjectTest {
    @TempDir
    Path folder;

    private WrittenManifest shop;

    @BeforeEach
    void writeAProject() {
        shop = new WrittenManifest(folder);
        shop.seed("orders", "id\n1");
        shop.model("sales", "SELECT * FROM analytics.orders", "orders");
    }

    @Test
    void modelsComeAfterWhatTheyReadAndAreBuiltOnlyInTheWorkspace() {
        shop.model("hidden", "SELECT * FROM analytics.sales", "sales").put("materialized", "ephemeral");
        shop.model(
                        "a_total",
                        "SELECT 'analytics.sales', Analytics.`sales`.id, x.analytics.sales FROM analytics . sales",
                        "hidden")
                .put("materialized", "table")
                .put("location_root", "/data");
        shop.test("a_test", "SELECT * FROM analytics.a_total", "a_total");

        List<Task> tasks = project().tasks(table -> false);

        assertThat(tasks).extracting(Task::name).containsExactly("seed orders", "sales", "a_total", "test a_test");
        assertThat(tasks.get(2).needs()).containsExactlyInAnyOrder("seed orders", "sales");
        assertThat(sqlOf(tasks.get(2)))
                .isEqualTo(
                        "CREATE TABLE ${workspace}.`a_total` USING parquet AS\n"
                                + "SELECT 'analytics.sales', ${workspace}.`sales`.id, x.analytics.sales FROM ${workspace}.`sales`");
    }

    @Test
    void aSourceIsTheTableOfItsNameWithOrWithoutItsCatalogOrElseASeed() {
        shop.source("visits", "`main`.`raw`.`visits`");
        shop.model("seen", "SELECT * FROM `main`.`raw`.`visits`", "visits");

        assertThat(sqlOf(project().tasks("`raw`.`visits`"::equals).get(2))).endsWith("FROM `raw`.`visits`");
        assertThatThrownBy(() -> project().tasks(table -> false))
                .hasMessageContaining("Given the table \"raw.visits\" from \"data/visits.csv\"");
    }

    @Test
    void aSourceThatNamesAModelIsBuiltFirstAndAGivenTableDoesNotReplaceIt() {
        shop.source("sold", "analytics.sales");
        shop.model("a_report", "SELECT * FROM analytics.sales", "sold");

        Task report = project().tasks(table -> true).get(2);

        assertThat(report.needs()).containsExactlyInAnyOrder("seed orders", "sales");
        assertThat(sqlOf(report)).endsWith("FROM ${workspace}.`sales`");
    }

    @Test
    void whatARealBuildWouldAlsoDoIsADoubt() {
        shop.model("events", "SELECT 1 AS id")
                .put("materialized", "incremental")
                .putArray("post-hook")
                .add("DELETE FROM prod.log");
        shop.model("tuned", "SELECT 1 AS id").putArray("pre-hook").add("SET spark.sql.ansi.enabled=false");
        shop.snapshot("history", "SELECT 1 AS id").put("unique_key", "id");

        assertThat(project().omissions(Finding.Topic.RESULTS))
                .extracting(Finding::summary)
                .satisfiesExactly(
                        said -> assertThat(said).contains("incremental run, of events."),
                        said -> assertThat(said).contains("snapshot history."),
                        said -> assertThat(said).endsWith("those of events."));
        assertThat(project().tasks(table -> false))
                .flatMap(task -> task.work().orElseThrow().before())
                .singleElement()
                .matches(hook -> hook.text().startsWith("SET"));
    }

    @Test
    void aManifestThatIsNotTrueToTheFilesIsNotUsed() throws IOException {
        shop.compile();
        assertThat(staleness()).isEmpty();

        shop.write("models/sales.sql", "SELECT * FROM analytics.orders WHERE id > 1");
        assertThat(staleness()).contains("sales.sql has changed since it was compiled");

        shop.model("sales", "SELECT * FROM analytics.sales").put("materialized", "incremental");
        shop.compile();
        assertThat(staleness()).contains("sales was compiled for an incremental run");

        shop.model("sales", "SELECT 1");
        shop.compile();
        shop.write("models/new.sql", "SELECT 2");
        assertThat(staleness()).contains("new.sql has changed since it was compiled");

        Files.delete(folder.resolve("models/new.sql"));
        assertThat(folder.resolve("dbt_project.yml").toFile().setLastModified(System.currentTimeMillis() + 60_000))
                .isTrue();
        assertThat(staleness()).contains("dbt_project.yml has changed since it was compiled");

        shop.json().putObject("metadata").put("adapter_type", "snowflake");
        shop.compile();
        assertThat(staleness()).contains("it was compiled for snowflake");
    }

    @Test
    void whatCannotBeBuiltIsRefusedWithItsCause() {
        shop.model("sales", "DROP TABLE prod.orders");
        assertThatThrownBy(() -> project().tasks(table -> false)).hasMessageContaining("sales: Its SQL is not a query");

        shop.model("sales", "SELECT 1", "other");
        shop.model("other", "SELECT 1", "sales");
        assertThatThrownBy(() -> project().tasks(table -> false)).hasMessageContaining("in a circle: other, sales");

        assertThatThrownBy(() -> DbtProject.in(Scenarios.runWith(), folder.resolve("models"), Map.of()))
                .hasMessageContaining("has no dbt_project.yml");

        shop.write("target/manifest.json", "{\"nodes\": ");
        assertThatThrownBy(() -> DbtProject.in(Scenarios.runWith(), folder, Map.of()))
                .hasMessageContaining("cannot be read as JSON");
    }

    /** The types are those that dbt 1.11's own reader and dbt-spark give these cells. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            007;2                          | bigint    | [7, 2]
            1.0;null                       | bigint    | [1, null]
            "$1,200.5";15%                 | double    | [1200.5, 15]
            2024-01-15;2024-2-3            | date      | [2024-01-15, 2024-2-3]
            2024-01-15;2024-02-30          | string    | [2024-01-15, 2024-02-30]
            2024-01-15 10:00:00;NULL       | timestamp | [2024-01-15 10:00:00, null]
            2024-01-15T10:00:00Z;""        | timestamp | [2024-01-15T10:00:00Z, null]
            TRUE;false                     | boolean   | [TRUE, false]
            yes;no                         | string    | [yes, no]
            """)
    void aSeedIsTypedAsDbtTypesIt(String cells, String type, String values) throws IOException {
        Path file = Files.writeString(folder.resolve("seed.csv"), "a\n" + cells.replace(';', '\n'));

        Seed.Column column = new Seed(new Node("", JsonNodeFactory.instance.objectNode()), file, "v")
                .columns()
                .get(0);

        assertThat(column.type() + column.cells()).isEqualTo(type + values);
    }

    private DbtProject project() {
        return DbtProject.in(Scenarios.runWith(), shop.compile(), Map.of());
    }

    private Optional<String> staleness() {
        ProjectFiles files = new ProjectFiles(folder);
        return new Staleness(Manifest.read(files.manifest(), Set.of()), files).reason();
    }

    private static String sqlOf(Task task) {
        return task.work().orElseThrow().statement().text();
    }
}
