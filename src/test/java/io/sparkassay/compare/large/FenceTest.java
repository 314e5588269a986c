package io.sparkassay.compare.large;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Route;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.plan.Operator;
import io.sparkassay.plan.Planning;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.server.Leftovers;
import io.sparkassay.testing.TestSpark;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the real RAPIDS planner, whose server executes on the CPU. */
@Tag("spark")
class FenceTest {
    private static final String SQL =
            "SELECT id % 700 AS k, sum(id / 3) AS x, max(string(id)) AS s FROM range(5000) GROUP BY 1 ORDER BY 1";

    @ParameterizedTest
    @ValueSource(strings = {"4.1.1", "3.5.7"})
    void theGpuIsGivenTheUsersQueryAndNothingOfOurs(String version) {
        Server server =
                TestSpark.SERVERS.acquire(TestSpark.RUN, Engine.parse("Spark " + version + " with RAPIDS optimized"));
        try (Session session = Session.open(server)) {
            session.set("spark.sql.shuffle.partitions", "3");
            Result result = Result.of(session, SQL, Route.CRAMPED.settings);
            ResultQuery source = result.source();
            List<String> alone = onGpu(server, session, session.query(SQL));

            assertThat(alone).contains("GpuHashAggregate", "GpuSort");
            assertThat(onGpu(server, session, source.first(10))).isEqualTo(alone);
            assertThat(FirstPass.Kind.values())
                    .allSatisfy(kind -> assertThat(onGpu(server, session, kind.query(source)))
                            .isEqualTo(alone));
            assertThat(onGpu(server, session, source.hashedWhere("c1 > 0", 10))).isEqualTo(alone);
            Dataset<Row> floats = new SideBySideFloats(
                            new BothSides<>(source, source),
                            source.columns(),
                            new RowBudget(Route.CRAMPED.settings, result.head()))
                    .floatsOf(source);
            assertThat(onGpu(server, session, floats)).isEqualTo(alone);
            for (Dataset<Row> rows : List.of(floats, source.rows())) {
                assertThat(onGpu(server, session, new CachedCopy(source).toStore(rows)))
                        .isEqualTo(alone);
            }
            assertThat(result.executedPlan())
                    .extracting(ExecutedOperator::name)
                    .contains("Sort")
                    .doesNotContain("CollectMetrics");
            assertComparesAsBehindTheUsualFence(result, session);
        } finally {
            TestSpark.SERVERS.release(server, Leftovers.NONE);
        }
    }

    private static void assertComparesAsBehindTheUsualFence(Result result, Session session) {
        try (Session plain = TestSpark.session("4.1.1")) {
            Result reference = Result.of(plain, SQL, Route.CRAMPED.settings);
            assertThat(Comparer.compareOnce(reference, result, Rules.DEFAULT).difference())
                    .isNull();
            Result wrong = Result.of(session, SQL.replace("id / 3", "IF(id = 77, 0, id) / 3"), Route.CRAMPED.settings);
            assertThat(Comparer.compareOnce(reference, wrong, Rules.DEFAULT)
                            .difference()
                            .count()
                            .rows())
                    .isOne();
            String tied = "SELECT id FROM range(700) ORDER BY id % 3";
            Result otherTies =
                    Result.of(session, tied.replace("range(700)", "range(699, -1, -1)"), Route.CRAMPED.settings);
            assertThat(Comparer.compareOnce(Result.of(plain, tied, Route.CRAMPED.settings), otherTies, Rules.DEFAULT)
                            .difference())
                    .isNull();
        }
    }

    private static List<String> onGpu(Server server, Session session, Dataset<Row> query) {
        query.createOrReplaceTempView("planned");
        return Planning.ask(
                        server,
                        session,
                        "SELECT * FROM planned",
                        server.software().accelerator().planning())
                .plan()
                .operators()
                .stream()
                .map(Operator::name)
                .filter(name -> name.startsWith("Gpu"))
                .toList();
    }
}
