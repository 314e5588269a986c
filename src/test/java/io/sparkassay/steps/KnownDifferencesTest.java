package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.Category;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With the real RAPIDS planner. */
@Tag("spark")
class KnownDifferencesTest {
    private static final String GIVEN = "Given the candidate is Spark 4.1.1 with RAPIDS baseline\n";
    private static final String TABLE = "CREATE TABLE t (n INT, amount DOUBLE, name STRING) USING parquet";
    private static final String NONE = "Then the plan has no known difference from the CPU";

    @TempDir
    Path folder;

    @Test
    void eachQueryIsToldItsOwnDifferencesAndAScreeningDoesNotFailOnThem() throws IOException {
        Map<String, String> expected = new TreeMap<>(Map.of(
                "SELECT round(amount, 2) AS rounded, round(n, -1), upper(name) FROM t", "[Round, Upper]",
                "SELECT name, sum(amount), sum(n) FROM t GROUP BY name", "[Sum]",
                "SELECT CAST(amount AS STRING), CAST(n AS STRING), concat(name, '\\n!') FROM t", "[Cast]",
                "SELECT upper(concat(name, '\\n-')) FROM t", "[Upper]",
                "SELECT sin(amount), row_number() OVER (PARTITION BY n ORDER BY name) FROM t", "[RowNumber, Sin]",
                "SELECT name RLIKE '[0-9]+a$' FROM t", "[RLike]",
                "SELECT name RLIKE '[0-9]+a', n + 1 FROM t", "[]",
                "SELECT corr(round(amount, 2), n) FROM t", "[]"));
        Files.writeString(folder.resolve("all.sql"), TABLE + ";\n" + String.join(";\n", expected.keySet()));
        String every = "Then every query in \"" + folder + "\" has no known difference from the CPU";

        Outcome strict = Scenarios.run(GIVEN + every).assertFailed("2 of 8 queries have no known difference");
        Outcome screened = Scenarios.run(GIVEN + "Then at least 50% of the queries in \"" + folder
                        + "\" are planned entirely on the GPU")
                .assertPassed();
        Scenarios.run(GIVEN + every + " except for Round, Upper, Sum, Cast, Sin, RowNumber and RLike")
                .assertPassed();

        assertThat(strict.result().problem().category()).isEqualTo(Category.KNOWN_DIFFERENCE);
        assertThat(differences(strict)
                        .map(some -> some.stream()
                                .map(KnownDifference::name)
                                .distinct()
                                .sorted()
                                .toList()
                                .toString()))
                .containsExactlyElementsOf(expected.values());
        assertThat(differences(strict)
                        .flatMap(List::stream)
                        .filter(each -> each.name().equals("Round")))
                .containsExactly(new KnownDifference(
                        "Round",
                        "round(amount, 2), for the column rounded",
                        "Rounding floating point numbers may be slightly off compared to Spark's result",
                        "spark.rapids.sql.incompatibleOps.enabled=false",
                        "the expression"));
        assertThat(differences(screened).flatMap(List::stream))
                .containsExactlyElementsOf(
                        differences(strict).flatMap(List::stream).toList());
    }

    @Test
    void anExpressionsOwnKeyHidesNothingAndTheOfferedSettingRemovesTheDifference() {
        String upper = GIVEN + "And the candidate has the settings:\n| spark.rapids.sql.expression.Upper | %s |\n"
                + plans("SELECT upper(name) FROM t") + NONE;

        Scenarios.run(upper.formatted("true"))
                .assertFailed("spark.rapids.sql.expression.Upper=false", "proves no match");
        Scenarios.run(upper.formatted("false")).assertPassed();
    }

    @Test
    void workThatThePlannerCannotShowIsNotVerified() {
        Scenarios.run(GIVEN + plans("EXECUTE IMMEDIATE 'SELECT upper(name) FROM t'") + NONE)
                .assertSkipped("without running it");
    }

    @Test
    void aSettingIsOfferedOnlyIfPlanningWithItRemovesTheFallback() {
        String entirely = "Then the plan is entirely on the GPU";

        Outcome outlasting = Scenarios.run(GIVEN
                        + "And the candidate has the settings:\n| spark.rapids.sql.incompatibleOps.enabled | false |\n"
                        + plans("SELECT approx_percentile(n, 0.5) FROM t") + entirely)
                .assertFailed("ANSI mode not supported", "ApproximatePercentile to true");
        Scenarios.run(GIVEN + "And the candidate has the settings:\n| spark.rapids.sql.expression.Upper | false |\n"
                        + plans("SELECT upper(name) FROM t") + entirely)
                .assertFailed("Fix: Set spark.rapids.sql.expression.Upper=true");

        assertThat(outlasting.message()).doesNotContain("Fix:");
    }

    @Tag("long-running")
    @ParameterizedTest
    @CsvSource({"Hive, STORED AS ORC", "Delta Lake, USING delta", "Iceberg, USING iceberg"})
    void aTableOfEachFormatIsPlanned(String format, String clause) {
        Scenarios.run(GIVEN + "And " + format + "\nWhen the candidate plans:\n'''\nCREATE TABLE t (amount DOUBLE) "
                        + clause + "; SELECT sum(amount) FROM t\n'''\n" + NONE)
                .assertFailed("may differ from the CPU's in Sum");
    }

    @Tag("long-running")
    @Test
    void aScreenedJobIsRunAgainForThem() {
        String job = Path.of("src/test/resources/jobs/Trial.java").toAbsolutePath()
                + " 'sql:SELECT upper(string(id)), sum(id / 3) FROM range(9) GROUP BY 1'";

        Scenarios.run(GIVEN + "When the candidate screens \"" + job + "\"\n" + NONE + " except for Upper and Sum\n"
                        + NONE + " except for Upper")
                .assertFailed("may differ from the CPU's in Sum.");
    }

    private static String plans(String query) {
        return "When the candidate plans:\n'''\n" + TABLE + ";\n" + query + "\n'''\n";
    }

    private static Stream<List<KnownDifference>> differences(Outcome outcome) {
        return outcome.result()
                .evidence(DifferenceFindings.Differences.class)
                .map(DifferenceFindings.Differences::knownDifferences);
    }
}
