package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.testing.WrittenManifest;
import io.sparkassay.verdict.Verdict.Recommendation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class DbtStepsTest {
    private static final String VERSIONS = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String NO_SEARCH = "assay.causes.budgetSeconds=0";

    @TempDir
    Path folder;

    @Test
    void aModelThatFailsHidesNothingAboutTheOthersAndAPassedTestIsNoResult() {
        WrittenManifest shop = new WrittenManifest(folder);
        shop.seed("orders", "item,quantity\ntea,2\n\"it's ${x}\",0");
        shop.model("a_lenient", "SELECT item, 4 / quantity AS price FROM analytics.orders", "orders")
                .putArray("pre-hook")
                .add("SET spark.sql.ansi.enabled=false");
        shop.model("prices", "SELECT 4 / quantity AS price FROM analytics.orders", "orders");
        shop.model("report", "SELECT * FROM analytics.prices", "prices");
        shop.test("named", "SELECT * FROM analytics.orders WHERE item IS NULL", "orders");
        shop.test("lenient", "SELECT 1 WHERE try_cast(split_part(version(), '.', 1) AS INT) > 3");

        Outcome outcome =
                Scenarios.run(VERSIONS + build(shop.compile()), NO_SEARCH).assertFailed("1 of 4 outputs match");

        assertThat(results(outcome))
                .containsExactly("a_lenient HOLDS", "prices FAILS", "report NOT_VERIFIED", "test lenient FAILS");
        assertThat(outcome.on(Finding.Topic.BEHAVIOUR).toString()).contains("DIVIDE_BY_ZERO");
    }

    @Test
    @Tag("long-running")
    void aDifferenceInAModelHasItsCause() {
        WrittenManifest shop = new WrittenManifest(folder);
        shop.seed("orders", "quantity\n0");
        shop.model("prices", "SELECT 4 / quantity AS price FROM analytics.orders", "orders");

        Outcome outcome = Scenarios.run(VERSIONS + build(shop.compile()), "assay.causes.budgetSeconds=600");

        assertThat(outcome.assertFailed().on(Finding.Topic.CAUSE).toString()).contains("spark.sql.ansi.enabled=false");
    }

    @Test
    @Tag("long-running")
    void theRealDbtCompilesAProjectThatHasNoManifestAndItsFilesStayAsTheyWere() throws IOException {
        Path csv = Files.writeString(folder.resolve("raw.csv"), "id,changed\n1,2024-01-15\n2,2024-01-16\n");
        WrittenManifest shop = new WrittenManifest(folder);
        shop.write(
                "models/sources.yml",
                "{version: 2, sources: [{name: analytics, database: main, tables: [{name: raw_orders}]}]}");
        shop.write(
                "models/inner.sql",
                "{{ config(materialized='ephemeral') }} SELECT * FROM {{ source('analytics', 'raw_orders') }}");
        shop.write("models/events.sql", """
                {{ config(materialized='incremental', post_hook='DROP TABLE analytics.raw_orders') }}
                SELECT * FROM {{ ref('inner') }} WHERE id >= {{ var('least') }}
                {% if is_incremental() %} AND id > (SELECT max(id) FROM {{ this }}) {% endif %}""");
        shop.write("snapshots/history.sql", """
                {% snapshot history %}
                {{ config(unique_key='id', strategy='timestamp', updated_at='changed', target_schema='old') }}
                SELECT * FROM {{ ref('events') }}
                {% endsnapshot %}""");
        shop.write(
                "models/live.sql", "SELECT id, NULL AS nothing FROM {{ ref('history') }} WHERE dbt_valid_to IS NULL");
        Map<String, String> before = Snapshot.of(folder);
        String steps = VERSIONS + "Given the table \"analytics.raw_orders\" from \"" + csv + "\"\n"
                + "And the variables:\n| least | 2 |\n" + build(folder);

        Outcome outcome = Scenarios.run(steps).assertPassed();

        assertThat(results(outcome)).containsExactly("events HOLDS", "history HOLDS", "live HOLDS");
        assertThat(outcome.verdict().recommendation()).isNotEqualTo(Recommendation.PROCEED);
        assertThat(Snapshot.of(folder)).isEqualTo(before);

        shop.write("models/asking.sql", "{% do run_query('SELECT 1') %} SELECT 1 AS a");
        Scenarios.run(steps).assertSkipped("asking: Its macros query the warehouse.");
    }

    @Test
    @Tag("long-running")
    void aProjectIsTimedAndItsModelsArePlanned() {
        WrittenManifest shop = new WrittenManifest(folder);
        shop.seed("orders", "item,quantity\ntea,2");
        shop.model("totals", "SELECT sum(quantity) AS total FROM analytics.orders", "orders")
                .put("materialized", "table");
        shop.model("words", "SELECT sentences(item) AS words FROM analytics.orders", "orders");
        String path = "\"" + shop.compile() + "\"";
        String gpu = "Given the candidate is Spark 4.1.1 with RAPIDS optimized\n";

        assertThat(results(Scenarios.run(gpu + "Then every query in " + path + " is planned entirely on the GPU")))
                .containsExactly("totals HOLDS", "words FAILS");
        Scenarios.run(gpu + "When the candidate plans the dbt project " + path
                        + "\nThen the plan is entirely on the GPU")
                .assertFailed();
        assertThat(Scenarios.run(VERSIONS + build(folder) + "When both are timed", "assay.timing.maxPairs=0")
                        .assertPassed()
                        .on(Finding.Topic.TIMING))
                .isNotEmpty();
    }

    @Test
    @Tag("long-running")
    void theShippedProjectsPass() {
        assertThat(Scenarios.runFiles("features/projects", "")).hasSize(3).allSatisfy(Outcome::assertPassed);
    }

    private static String build(Path project) {
        return "When both build the dbt project \"" + project + "\"\nThen the outputs match\n";
    }

    private static List<String> results(Outcome outcome) {
        return outcome.findings().stream()
                .filter(finding -> finding.topic() != Finding.Topic.CAUSE)
                .flatMap(finding -> finding.evidence(Screening.Query.class).stream()
                        .map(name -> name.query() + " " + finding.outcome()))
                .toList();
    }
}
