package io.sparkassay.compare;

import static io.sparkassay.compare.Route.CRAMPED;
import static io.sparkassay.compare.rows.Rules.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.Comparison.SecondRun;
import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.large.OrderedHash;
import io.sparkassay.compare.large.ResultQuery;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With room for only 200 rows, some thousands take the routes that billions take. */
@Tag("spark")
class LargeResultTest {
    private static final Rules ONE_PERCENT = DEFAULT.withinPercent(1);

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    private static Comparison compare(int rows, String reference, String candidate, Rules rules) {
        String from = " FROM range(" + rows + ")";
        return SPARK.compare("SELECT " + reference + from, "SELECT " + candidate + from, rules, CRAMPED);
    }

    @Test
    void scatteredFaultsAmongNoiseAreNarrowedDownAndCountedExactly() {
        Difference found = compare(
                        400_000,
                        "id, sqrt(id) AS x",
                        "id, sqrt(id) * IF(id % 10000 = 7, 1.5, 1.00000000000003D) AS x",
                        DEFAULT)
                .difference();

        assertThat(found.count()).isEqualTo(new Count(40, 40, null));
        assertThat(found.columns()).containsOnlyKeys("x");
        assertThat(found.largest().relative()).isBetween(0.333, 0.334);
    }

    @Test
    void noiseTooWideForTheGridIsSweptPageByPage() {
        Comparison comparison =
                compare(15_000, "id, sqrt(id) AS x", "14999 - id AS id, sqrt(14999 - id) * 1.009 AS x", ONE_PERCENT);

        assertThat(comparison.difference()).isNull();
        assertThat(comparison.unsteady()).isFalse();
    }

    @Test
    void oneFaultInWideNoiseIsShownWithItsExactCells() {
        Difference found = compare(
                        5_000,
                        "4999 - id AS id, array(sqrt(4999 - id), 1) AS v, FLOAT(4999 - id) AS f",
                        "id, array(sqrt(id) * 1.009, IF(id = 2500, 1.02D, 1)) AS v, FLOAT(id * 0.995) AS f",
                        ONE_PERCENT)
                .difference();

        assertThat(found.count()).isEqualTo(new Count(1, 1, null));
        assertThat(found.sample().get(0).reference()).containsExactly("2500", "[50.0, 1.0]", "2500.0");
        assertThat(found.sample().get(0).differing()).containsExactly(1);
    }

    @Test
    void aRowThatMatchesOnlyThroughAChainOfOthersMatchesAsItDoesOnTheClient() {
        String reference = "SELECT pow(1.002D, id) AS x FROM range(3000)";
        String candidate = "SELECT pow(1.002D, IF(id = 100, 2000, id)) AS x FROM range(3000)";

        assertThat(SPARK.compare(reference, candidate, ONE_PERCENT, CRAMPED).matches())
                .isTrue();
        assertThat(SPARK.compare(reference, candidate, ONE_PERCENT, Route.ON_CLIENT)
                        .matches())
                .isTrue();
    }

    @Test
    void aFaultIsFoundWhenNoExactColumnTellsRowsApart() {
        Difference found = compare(
                        5_000,
                        "DOUBLE(id % 2) AS a, sqrt(id) AS b",
                        "DOUBLE(IF(id = 9, 7, id % 2)) AS a, sqrt(id) AS b",
                        DEFAULT)
                .difference();

        assertThat(found.count()).isEqualTo(new Count(1, 1, null));
        assertThat(found.sample().get(0).candidate()).containsExactly("7.0", "3.0");
    }

    @Test
    void oneChangeAmongManyDuplicatesIsCounted() {
        Difference found = compare(3_000, "id % 2 AS a", "IF(id = 8, 1, id % 2) AS a", DEFAULT)
                .difference();

        assertThat(found.count()).isEqualTo(new Count(1, 1, null));
    }

    @Test
    void whenEveryRowDiffersTheCountIsALowerBoundAndTheColumnIsNamed() {
        Difference found = compare(50_000, "STRING(id) AS name, id", "concat(id, '!') AS name, id", DEFAULT)
                .difference();

        assertThat(found.count().lowerBound()).isTrue();
        assertThat(found.count().rows())
                .isBetween(50L, 200L)
                .isEqualTo(found.count().among());
        assertThat(found.columns()).containsOnlyKeys("name");
    }

    @Test
    void aMinorityOfRowsTooLargeToFetchIsStillCountedExactly() {
        Difference found = compare(18_000, "id, 1 AS a", "id, IF(id % 5 < 2, 2, 1) AS a", DEFAULT)
                .difference();

        assertThat(found.count()).isEqualTo(new Count(7_200, 7_200, null));
        assertThat(found.columns()).containsOnlyKeys("a");
    }

    @Test
    void aCrowdTooDenseToPairIsAnErrorUnlessOneColumnAloneDiffers() {
        String crowd = "1 + id % 61 / 2000 AS a, 1 + id % 67 / 2000 AS b";

        assertThatThrownBy(() -> compare(1_500, crowd, "1 + id % 61 / 2000 AS a, 1 + id % 61 / 1820 AS b", ONE_PERCENT))
                .hasMessageContaining("Cannot tell whether the results match");
        assertThat(compare(1_500, crowd, crowd.replace("AS b", "+ 1 AS b"), ONE_PERCENT)
                        .matches())
                .isFalse();
    }

    @Test
    void orderIsComparedAcrossDifferentPartitionings() {
        String sorted = "SELECT id FROM range(0, 9000, 1, 7)";

        assertThat(SPARK.compare(
                                sorted,
                                "SELECT 8999 - id AS id FROM range(9000) ORDER BY 1",
                                DEFAULT.inOrder(),
                                CRAMPED)
                        .matches())
                .isTrue();
        Comparison swapped = SPARK.compare(
                sorted,
                "SELECT IF(id IN (6000, 6001), 12001 - id, id) AS id FROM range(9000)",
                DEFAULT.inOrder(),
                CRAMPED);
        assertThat(swapped.onlyOrder()).isTrue();
        assertThat(swapped.difference().sample())
                .extracting(pair -> pair.reference().get(0))
                .containsExactly("6001", "6002");
    }

    @Test
    void theHashOfAnOrderIgnoresPartitionsAndNothingElse() {
        OrderedHash ascending = orderOf(Sessions.OLD, "SELECT id FROM range(0, 70000, 1, 1)");

        assertThat(orderOf(Sessions.NEW, "SELECT id FROM range(0, 70000, 1, 7)"))
                .isEqualTo(ascending);
        assertThat(orderOf(Sessions.NEW, "SELECT 69999 - id FROM range(70000) ORDER BY 1"))
                .isEqualTo(ascending);
        assertThat(orderOf(Sessions.NEW, "SELECT id FROM range(70000) ORDER BY 1 DESC"))
                .isNotEqualTo(ascending);
        assertThat(orderOf(Sessions.NEW, "SELECT IF(id IN (5, 65541), 65546 - id, id) FROM range(0, 70000, 1, 1)"))
                .isNotEqualTo(ascending);
        // Each value has the same sum of places in both.
        assertThat(orderOf(Sessions.NEW, "SELECT id % 4 IN (0, 3) FROM range(400)"))
                .isNotEqualTo(orderOf(Sessions.NEW, "SELECT id % 4 IN (1, 2) FROM range(400)"));
    }

    private static OrderedHash orderOf(String version, String sql) {
        return OrderedHash.of(SPARK.run(version, sql, CRAMPED).source());
    }

    @Test
    void aLargeMismatchSaysThatTheReferenceAgreesWithItself() {
        assertThat(compare(5_000, "id, 1 AS a", "id, IF(id = 7, 2, 1) AS a", DEFAULT)
                        .secondRun())
                .isEqualTo(SecondRun.AGREED);
    }

    @Test
    void randomValuesAreCalledNotDeterministic() {
        assertThat(compare(50_000, "id, rand() AS x", "id, rand() AS x", DEFAULT)
                        .secondRun())
                .isEqualTo(SecondRun.DISAGREED);
    }

    @Test
    void noiseThatChangesWithEachExecutionMatchesOnAStoredOne() {
        String jitter = "id, sqrt(id) * (1 + rand() * 1e-11) AS x";

        Comparison comparison = compare(3_000, jitter, jitter, DEFAULT);

        assertThat(comparison.matches()).isTrue();
        assertThat(comparison.unsteady()).isTrue();
    }

    @Test
    void aDifferenceThatHasGoneByTheSecondLookStillFails() {
        Session session = SPARK.on(Sessions.NEW);
        session.execute("CREATE OR REPLACE TEMP VIEW moving AS SELECT id FROM range(100)");
        Result before = SPARK.run(Sessions.NEW, "SELECT * FROM moving", CRAMPED);
        session.execute("CREATE OR REPLACE TEMP VIEW moving AS SELECT id + 1 AS id FROM range(100)");
        Result after = SPARK.run(Sessions.NEW, "SELECT id FROM moving", CRAMPED);

        Comparison comparison = Comparer.compare(before, after, DEFAULT);

        assertThat(comparison.matches()).isFalse();
        assertThat(comparison.unsteady()).isTrue();
    }

    @Test
    void floatsThatHaveChangedByTheSecondLookMatchOnlyWithACaveat() {
        Session session = SPARK.on(Sessions.NEW);
        session.execute("CREATE OR REPLACE TEMP VIEW drifting AS SELECT id, id + 0.5D AS x FROM range(100)");
        Result before = SPARK.run(Sessions.NEW, "SELECT * FROM drifting", CRAMPED);
        session.execute("CREATE OR REPLACE TEMP VIEW drifting AS SELECT id, id + 0.25D AS x FROM range(100)");
        Result after = SPARK.run(Sessions.NEW, "SELECT * FROM drifting", CRAMPED);

        assertThat(Comparer.compare(before, after, DEFAULT).unsteady()).isTrue();
    }

    @Test
    void onlyAQueryWithAShuffleTakesItsBucketsInTheFirstPass() {
        ResultQuery scan =
                SPARK.run(Sessions.OLD, "SELECT id FROM range(99)", CRAMPED).source();
        ResultQuery grouped = SPARK.run(Sessions.OLD, "SELECT DISTINCT 98 - id AS id FROM range(99)", CRAMPED)
                .source();

        QueryRun ofScan = QueryRun.of(scan, false, false);
        QueryRun ofGrouped = QueryRun.of(grouped, false, false);

        assertThat(ofScan.pass().buckets()).isEmpty();
        assertThat(ofGrouped.pass().buckets().orElseThrow().buckets()).hasSizeGreaterThan(90);
        assertThat(ofScan.total()).isEqualTo(ofGrouped.total());
    }

    @Test
    void aCandidateThatIsExpectedToBeLargeButIsEmptyDiffers() {
        SPARK.on(Sessions.OLD).execute("CREATE OR REPLACE TEMP VIEW emptied AS SELECT id FROM range(100)");
        SPARK.on(Sessions.NEW).execute("CREATE OR REPLACE TEMP VIEW emptied AS SELECT id FROM range(0)");

        Comparison comparison = SPARK.compare("TABLE emptied", "TABLE emptied", DEFAULT, CRAMPED);

        assertThat(comparison.difference().count().rows()).isEqualTo(100);
    }

    @Test
    void anErrorInTheLastRowSurfacesWhenTheQueryRuns() {
        assertThatThrownBy(() -> SPARK.run(Sessions.NEW, "SELECT id, 1 / (id - 49999) FROM range(50000)", CRAMPED))
                .isInstanceOf(QueryError.class)
                .hasMessageContaining("DIVIDE_BY_ZERO");
    }

    @Test
    void aFewRowsThatAreTooWideToHoldStayInSpark() {
        Result wide = Result.of(
                SPARK.on(Sessions.NEW),
                "SELECT id, repeat('x', 100000) FROM range(40)",
                new CompareSettings(10_000, 100_000, 1, 1, 10));

        assertThat(wide.rows()).isEqualTo(40);
        assertThat(wide.head()).hasSizeLessThan(10);
    }
}
