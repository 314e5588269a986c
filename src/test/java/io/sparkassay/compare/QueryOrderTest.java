package io.sparkassay.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class QueryOrderTest {
    private static final Rules AS_ORDERED = Rules.DEFAULT.asQueryOrders();
    private static final List<Route> ROUTES = List.of(Route.ON_CLIENT, Route.IN_SPARK);

    /** Keys k and x tie in groups of four. Within tolerance, x is noisy. The rows of "up" and "down" are the same. */
    private static final String ROWS = "SELECT id, id DIV 4 AS k, (id DIV 4 + 1) * (1 + %s * 1e-13D) AS x,"
            + " CAST(id DIV 4 AS DOUBLE) AS exact, map(id, 1) AS m FROM range(%s, 1)";

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    @BeforeAll
    static void createViews() {
        for (String version : List.of(Sessions.OLD, Sessions.NEW)) {
            SPARK.on(version).execute("CREATE TEMP VIEW up AS " + ROWS.formatted("id", "0, 12, 1"));
            SPARK.on(version).execute("CREATE TEMP VIEW down AS " + ROWS.formatted("-id", "11, -1, -1"));
        }
    }

    /** The reference reads "up" for %s, and the candidate "down", so their ties come in opposite orders. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT m FROM %s t ORDER BY t.k DESC",
                "SELECT id, k FROM %s ORDER BY (2) NULLS LAST",
                "SELECT id, -k AS k FROM %s ORDER BY abs(k), id DIV 2 LIMIT 8",
                "WITH w AS (TABLE %s) (SELECT id AS n FROM w ORDER BY k + n DIV 8)",
                "SELECT id FROM %s GROUP BY id ORDER BY sum(x)",
                "SELECT id, x FROM %s ORDER BY x, id"
            })
    void tiesMayComeInAnyOrder(String query) {
        for (Route route : ROUTES) {
            Result reference = SPARK.run(Sessions.OLD, query.formatted("up"), route);
            Result candidate = SPARK.run(Sessions.NEW, query.formatted("down"), route);
            Comparison comparison = Comparer.compare(reference, candidate, AS_ORDERED);

            assertThat(comparison.difference()).as(route.name()).isNull();
            assertThat(comparison.rules().phrases()).containsExactly("in the order of its ORDER BY, ties aside");
            if (route == Route.ON_CLIENT) {
                assertThat(candidate.firstRowsAsText(12).stream()
                                .map(row -> row.get(0))
                                .toList())
                        .isNotEqualTo(reference.firstRowsAsText(12).stream()
                                .map(row -> row.get(0))
                                .toList());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        SELECT id FROM up ORDER BY k                     | SELECT id FROM down ORDER BY k DESC
        SELECT id FROM up ORDER BY k                     | SELECT id FROM down ORDER BY k DIV 9
        SELECT id FROM up ORDER BY k                     | SELECT id FROM down
        SELECT id FROM up ORDER BY x                     | SELECT id FROM down ORDER BY x DESC
        SELECT id, x FROM up ORDER BY 2                  | SELECT id, x FROM down ORDER BY 2 DESC
        SELECT id FROM up ORDER BY exact, id             | SELECT id FROM up ORDER BY exact, id DESC
        SELECT DISTINCT k, id FROM up ORDER BY ALL       | SELECT DISTINCT k, id FROM up ORDER BY k, id DESC
        """)
    void anyOtherOrderIsAMismatch(String reference, String candidate) {
        for (Route route : ROUTES) {
            Comparison comparison = SPARK.compare(reference, candidate, AS_ORDERED, route);

            assertThat(comparison.onlyOrder()).as(route.name()).isTrue();
            assertThat(comparison.matches()).isFalse();
            assertThat(comparison.secondRun()).isEqualTo(Comparison.SecondRun.AGREED);
        }
    }

    @Test
    void nearKeysDoNotChainIntoOneTie() {
        String query = "SELECT id FROM range(60) ORDER BY 100D + id / 2 + ";

        assertThat(SPARK.compare(query + "0", query + "1e-11 DESC", AS_ORDERED.withinPercent(1), Route.ON_CLIENT)
                        .onlyOrder())
                .isTrue();
    }

    @Test
    void keysThatACollationMakesEqualAreTiesOverAUnion() {
        String query =
                "SELECT '%s' COLLATE UTF8_LCASE AS s UNION ALL SELECT col1 COLLATE UTF8_LCASE FROM VALUES ('%s'), ('b') ORDER BY s LIMIT 3";
        Result reference = SPARK.run(Sessions.NEW, query.formatted("a", "A"), Route.ON_CLIENT);
        Result candidate = SPARK.run(Sessions.NEW, query.formatted("A", "a"), Route.ON_CLIENT);

        assertThat(Comparer.compare(reference, candidate, AS_ORDERED).matches()).isTrue();
        assertThat(Comparer.compare(reference, candidate, AS_ORDERED.inOrder()).matches())
                .isFalse();
    }

    @Test
    void aQueryWithoutOrderByMatchesInAnyOrderAndSaysNothingOfIt() {
        Comparison comparison = SPARK.compare("SELECT id FROM up", "SELECT id FROM down", AS_ORDERED, Route.ON_CLIENT);

        assertThat(comparison.matches()).isTrue();
        assertThat(comparison.rules().phrases()).isEmpty();
    }

    @Test
    void rowsInTheSameOrderCostNoFurtherQuery() {
        Session session = SPARK.on(Sessions.NEW);
        session.execute("CREATE TEMP VIEW gone AS TABLE up");
        Result result = SPARK.run(Sessions.NEW, "SELECT id FROM gone ORDER BY k", Route.ON_CLIENT);
        session.execute("DROP VIEW gone");

        assertThat(Comparer.compare(result, result, AS_ORDERED).matches()).isTrue();
    }
}
