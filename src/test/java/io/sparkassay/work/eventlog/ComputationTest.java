package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Folders;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.testing.TpcDs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComputationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Filter (isnotnull(a#1) AND (a#1 > 5))        | GpuFilter (gpuisnotnull(a#77L) AND (a#77L > 5)), [loreId=3]
            Filter (a#1 > 5)                             | CometFilter [a#9, b#10], (isnotnull(a#9) AND (a#9 > 5))
            Filter (d#1 >= 1999-02-22)                   | GpuFilter (d#1 >= 10644)
            Filter (t#1 < 1970-01-01 00:00:01.5)         | GpuFilter (t#1 < 1500000)
            SortMergeJoin [a#1], [b#2], Inner            | GpuBroadcastHashJoin [b#4], [a#3], Inner, GpuBuildLeft, false, [loreId=37]
            SortMergeJoin [a#1], [b#2], FullOuter        | GpuShuffledSymmetricHashJoin FullOuter, [a#1], [b#2], false, 1073741824, 1.0
            HashAggregate(keys=[k#1], functions=[sum(v#2)]) | GpuHashAggregate (keys=[k#5], functions=[partial_gpubasicsum(v#6, LongType, true)]), filters=List(None))
            HashAggregate(keys=[], functions=[count(1)]) | CometHashAggregate [Partial], [partial_count(1)]
            Range (0, 100, step=1, splits=2)             | GpuRange (0, 100, step=1, splits=16)
            Filter (a.Job$$$Lambda$1503/4436@31f31b20.apply AND (a#1 > 5)) | Filter (a.Job$$$Lambda$98/0x0000a@77aa01.apply AND (a#1 > 5))
            """)
    void theSameWorkMatchesWhateverItsIdsAndEngine(String one, String other) {
        assertThat(facts(one)).isNotEmpty().isEqualTo(facts(other));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Filter (a#1 > 5)                              | GpuFilter (a#1 > 6)
            Filter (a#1 > 5)                              | GpuFilter (a#1 >= 5)
            Filter (a#1 > 5)                              | Filter (a#1 > -5)
            Filter (a#1 = true)                           | Filter (a#1 = false)
            Filter ((a#1 > 5) AND (b#2 > 6))              | Filter ((a#1 > 6) AND (b#2 > 5))
            Filter ((a#1 > 5) AND (b#2 > 6))              | Filter ((a#1 > 5) OR (b#2 > 6))
            Filter (a#1 = Books)                          | Filter NOT (a#1 = Books)
            Filter (d#1 >= 1999-02-22)                    | GpuFilter (d#1 >= 10645)
            Project [(a#1 - b#2) AS c#3]                  | Project [(b#2 - a#1) AS c#3]
            SortMergeJoin [a#1], [b#2], Inner             | SortMergeJoin [a#1], [b#2], LeftOuter
            SortMergeJoin [a#1], [b#2], Inner             | SortMergeJoin [a#1], [c#2], Inner
            HashAggregate(keys=[k#1], functions=[sum(v#2)]) | GpuHashAggregate (keys=[k#1], functions=[gpubasicmax(v#2)])
            HashAggregate(keys=[k#1], functions=[sum(v#2)]) | HashAggregate(keys=[v#2], functions=[sum(k#1)])
            FileScan parquet shop.orders[a#1] Batched: true | FileScan parquet shop.returns[a#1] Batched: true
            TakeOrderedAndProject(limit=10, orderBy=[a#1 ASC NULLS FIRST]) | GpuTopN(limit=10, orderBy=[a#1 DESC NULLS LAST])
            CollectLimit 10                               | CollectLimit 1000
            Range (0, 100, step=1, splits=2)              | Range (0, 1000, step=1, splits=2)
            BatchEvalPython [double_it(a#1)#4], [pythonUDF0#13] | BatchEvalPython [halve_it(a#1)#4], [pythonUDF0#13]
            """)
    void otherWorkDoesNot(String one, String other) {
        assertThat(facts(one)).isNotEqualTo(facts(other));
    }

    @Test
    void plansThatShowNothingAreNotAllTheSameQuery() {
        PlanNode empty = new PlanNode("EMPTY", "", List.of(), List.of());
        assertThat(Computation.of(empty, "load"))
                .isEqualTo(Computation.of(empty, "load"))
                .isNotEqualTo(Computation.of(empty, "report"));
    }

    /** Adaptive execution is off, since under it RAPIDS's first plan is Spark's own and the test would be too easy. */
    @Test
    @Tag("spark")
    @Tag("long-running")
    void tpcDsQueriesMatchThemselvesAcrossEnginesAndNeverAnother(@TempDir Path folder)
            throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);
        List<Set<String>> onCpu = factsOfEachQuery(folder, "Spark 4.1.1");
        assertThat(onCpu).hasSize(103).doesNotHaveDuplicates();
        Map.of(
                        "Spark 4.1.1 with RAPIDS baseline",
                        103,
                        "Spark 4.1.1 with Comet",
                        103,
                        "Spark 3.5.7",
                        102,
                        "Spark 3.5.7 with RAPIDS baseline",
                        102)
                .forEach((engine, expected) -> {
                    List<Integer> matches = factsOfEachQuery(folder, engine).stream()
                            .map(onCpu::indexOf)
                            .toList();
                    assertThat(IntStream.range(0, matches.size()).filter(i -> matches.get(i) >= 0))
                            .as(engine)
                            .hasSize(expected)
                            .allMatch(i -> matches.get(i).equals(i));
                });
    }

    private static List<Set<String>> factsOfEachQuery(Path folder, String words) {
        Engine engine = Engine.parse(words).under(TestSpark.RUN);
        Server server = TestSpark.SERVERS.acquire(TestSpark.RUN, engine);
        try (Session session = Session.open(server)) {
            engine.sessionSettings().forEach(session::set);
            engine.accelerator().switched(false).forEach(session::set);
            session.set("spark.sql.readSideCharPadding", "false");
            session.set("spark.sql.adaptive.enabled", "false");
            session.set("spark.sql.autoBroadcastJoinThreshold", words.equals("Spark 3.5.7") ? "-1" : "10m");
            Sql.statements(TextFile.read(folder.resolve("schema.sql"))).forEach(session::execute);
            engine.accelerator().switched(true).forEach(session::set);
            return Folders.list(folder.resolve("queries")).stream()
                    .map(query -> session.explain(TextFile.read(query), "SIMPLE")
                            .lines()
                            .map(line -> line.replaceFirst("^[ :+*-]*(\\(\\d+\\) )?", ""))
                            .toList())
                    .<Set<String>>map(Computation::factsIn)
                    .toList();
        } finally {
            server.discard();
        }
    }

    private static Set<String> facts(String operator) {
        return Computation.factsIn(List.of(operator));
    }
}
