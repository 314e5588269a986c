package io.sparkassay.compare;

import static io.sparkassay.compare.rows.Rules.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.explain.ColumnDifferences;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.finding.Finding;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tolerances of DECIMALs and timestamps, and the columns that differ, on the client and in Spark. */
@Tag("spark")
class WiderRulesTest {
    /** Each steps by ten times its tolerance, and is off by so many hundredths or seconds. */
    private static final Map<String, String> VALUES = Map.of(
            "decimal", "CAST((id * 10 + (%s)) * 0.01 AS DECIMAL(12, 2))",
            "wide", "CAST(1000000000000000000000000000 + (INT(id) * 10 + INT(%s)) * 0.01 AS DECIMAL(38, 2))",
            "timestamp", "timestamp_seconds(id * 10 - 5000 + (%s))",
            "local", "CAST(timestamp_seconds(id * 10 - 5000 + (%s)) AS TIMESTAMP_NTZ)");

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    private static BothSides<Result> results(String reference, String candidate, String rest, Route route) {
        return new BothSides<>(
                SPARK.run(Sessions.OLD, "SELECT " + reference + " FROM " + rest, route),
                SPARK.run(Sessions.NEW, "SELECT " + candidate + " FROM " + rest, route));
    }

    private static Finding compared(BothSides<Result> results, Rules rules) {
        return ComparisonFindings.of(Comparer.withEveryColumn(
                Comparer.compareOnce(results.reference(), results.candidate(), rules), results));
    }

    private static ColumnDifferences columns(Finding finding) {
        return finding.evidence(ColumnDifferences.class).orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"local, id % 2, CRAMPED"})
    void noiseMatchesAndOneValueBeyondItDoesNot(String kind, String other, Route route) {
        Rules rules = kind.matches("decimal|wide") ? DEFAULT.withinAmount("v", 0.01) : DEFAULT.withinSeconds("v", 1);
        String row = other + " AS k, " + VALUES.get(kind) + " AS v";
        String exact = row.replace("%s", "0");

        Finding noisy = compared(results(exact, row.replace("%s", "id % 3 - 1"), "range(1000)", route), rules);
        Finding wrong =
                compared(results(exact, row.replace("%s", "IF(id = 77, 2, id % 3 - 1)"), "range(1000)", route), rules);

        assertThat(noisy.outcome()).as(noisy.summary()).isEqualTo(Finding.Outcome.HOLDS);
        assertThat(columns(wrong)).as(wrong.summary()).isEqualTo(new ColumnDifferences(Map.of("v", 1L), false, true));
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource({
        "decimal, id % 2, CRAMPED",
        "wide, id, CRAMPED",
        "timestamp, id % 2, CRAMPED",
        "timestamp, id, IN_SPARK",
        "wide, id % 2, IN_SPARK",
        "wide, id % 2, ON_CLIENT"
    })
    void soItIsForEachTypeAndRoute(String kind, String other, Route route) {
        noiseMatchesAndOneValueBeyondItDoesNot(kind, other, route);
    }

    @Test
    void aRareDifferenceIsFoundBehindOneInEveryRow() {
        Finding found = compared(
                results(
                        "id, id AS a, id AS b",
                        "id, id + 1 AS a, IF(id = 7, 0, id) AS b",
                        "range(5000)",
                        Route.CRAMPED),
                DEFAULT.keyedBy(List.of("id")));

        assertThat(columns(found).differingRowsByColumn()).containsOnlyKeys("a", "b");
        assertThat(columns(found).otherColumnsMatch()).isTrue();
        assertThat(found.summary()).contains("b (at least 1 row). The other columns match in every row.");
    }

    @Test
    void neitherALostRowNorAnotherOrderHidesBehindAColumn() {
        String rows = "range(5)";
        Finding counted = compared(
                results("id, 0 AS a, 0 AS b", "id, INT(id % 2) AS a, INT(id = 4) AS b", rows, Route.ON_CLIENT),
                DEFAULT);
        Finding lost = compared(
                new BothSides<>(
                        SPARK.run(Sessions.OLD, "SELECT id, 0 AS a FROM range(5)", Route.ON_CLIENT),
                        SPARK.run(Sessions.NEW, "SELECT id, 1 AS a FROM range(4)", Route.ON_CLIENT)),
                DEFAULT);
        BothSides<Result> reversed = results("id, 0 AS a", "4 - id AS id, 1 AS a", rows, Route.ON_CLIENT);

        assertThat(counted.summary()).contains("The columns that differ are a (2 rows) and b (1 row).");
        assertThat(columns(lost).otherColumnsMatch()).isFalse();
        assertThat(columns(compared(reversed, DEFAULT)).otherColumnsMatch()).isTrue();
        assertThat(columns(compared(reversed, DEFAULT.inOrder())).otherColumnsMatch())
                .isFalse();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource({"ON_CLIENT", "IN_SPARK"})
    void rowsMayChangePlacesWhereTheirSortKeysAreWithinTheMargin(Route route) {
        BothSides<Result> swapped = results(
                "id, timestamp_millis(id * 100) AS t",
                "id, timestamp_millis((id ^ 1) * 100) AS t",
                "range(4) ORDER BY t",
                route);
        Rules rules = DEFAULT.withinSeconds("t", 0.1);

        assertThat(compared(swapped, rules.asQueryOrders()).upheld()).isTrue();
        assertThat(compared(swapped, rules.inOrder()).upheld()).isFalse();
    }
}
