package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Engine;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class RealKeysTest {
    private static RealKeys of(String engine) {
        return RealKeys.of(TestSpark.RUN, Engine.parse(engine));
    }

    @ParameterizedTest
    @CsvSource({
        "spark.sql.session.timezone, spark.sql.session.timeZone",
        "spark.sql.session.time_zone, spark.sql.session.timeZone",
        "spark.sql.timeZone, spark.sql.session.timeZone",
        "spark.sql.shuffle.partition, spark.sql.shuffle.partitions",
        "spark.slq.shuffle.partitions, spark.sql.shuffle.partitions",
        "spark.shuffle.partitions, spark.sql.shuffle.partitions",
        "sql.shuffle.partitions, spark.sql.shuffle.partitions",
        "spark.sql.ansi, spark.sql.ansi.enabled",
        "spark.sql.ansi.enable, spark.sql.ansi.enabled",
        "spark.sql.adaptative.enabled, spark.sql.adaptive.enabled",
        "spark.sql.caseSensitive.enabled, spark.sql.caseSensitive",
        "spark.sql.legacy.timeParserPolcy, spark.sql.legacy.timeParserPolicy",
        "spark.sql.autoBroadcastJoinTreshold, spark.sql.autoBroadcastJoinThreshold",
        "spark.sql.executor.memory, spark.executor.memory",
        "spark.driver.memroy, spark.driver.memory",
        "spark.serialiser, spark.serializer",
        "spark.memory.offheap.size, spark.memory.offHeap.size",
        "spark.io.compression.codecs, spark.io.compression.codec"
    })
    void aSlipNamesTheRealKey(String written, String real) {
        assertThat(of("Spark 4.1.1").meantBy(written)).contains(real);
        assertThat(of("Spark 3.5.7").meantBy(written)).contains(real);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spark.sql.legacy.timeParserPolicy",
                "spark.sql.codegen.wholeStage",
                "spark.sql.execution.arrow.enabled",
                "spark.yarn.executor.memoryOverhead",
                "spark.shuffle.io.serverThreads",
                "spark.rpc.io.clientThreads",
                "spark.ssl.enabled",
                "spark.ssl.ui.enabled",
                "spark.hadoop.fs.s3a.endpoint",
                "spark.hadoop.validateOutputSpec",
                "spark.sql.catalog.spark_catalog2",
                "spark.sql.catalog.lake.type",
                "spark.executorEnv.PYTHONPATH2",
                "spark.executor.resource.fpga.amount",
                "spark.kubernetes.executor.request.cores",
                "hive.exec.dynamic.partition",
                "spark.myapp.name",
                "spark.app.date",
                "spark.etl.enabled",
                "spark.api.name",
                "spark.etl.shuffle.partitions",
                "run_date"
            })
    void realKeysAndUsersOwnAreLeftAlone(String key) {
        assertThat(of("Spark 4.1.1").meantBy(key)).isEmpty();
        assertThat(of("Spark 3.5.7").meantBy(key)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Spark 4.1.1 with Comet", "Spark 3.5.7 with Comet"})
    void cometsKeysAreKnownThoughItBuildsThemFromParts(String engine) {
        RealKeys keys = of(engine);
        assertThat(keys.meantBy("spark.comet.exec.projet.enabled")).contains("spark.comet.exec.project.enabled");
        assertThat(keys.meantBy("spark.comet.expression.cast.enabled")).contains("spark.comet.expression.Cast.enabled");
        assertThat(keys.meantBy("spark.commet.enabled")).contains("spark.comet.enabled");
        assertThat(keys.meantBy("spark.comet.exec.project.enabled")).isEmpty();
        assertThat(keys.meantBy("spark.comet.expression.Sinh.enabled")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.1.1", "3.5.7"})
    void noKeyThatTheServerListsIsRefused(String version) {
        try (Session session = TestSpark.session(version)) {
            assertThat(session.execute("SET -v"))
                    .hasSizeGreaterThan(150)
                    .allSatisfy(row -> assertThat(of("Spark " + version).meantBy(row.getString(0)))
                            .isEmpty());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "And the candidate has the settings:\n| spark.sql.session.timezone | Asia/Tokyo |\nWhen both run:\n'''\n",
                "And these tuning settings to try:\n| spark.sql.session.timezone | Asia/Tokyo |\nWhen both run:\n'''\n",
                "When both run the job:\n'''\nSET spark.sql.session.timezone = Asia/Tokyo;"
            })
    void aSlipIsBadInputWhereverItIsGiven(String steps) {
        Scenarios.run("Given Spark 4.1.1\n" + steps + "SELECT 1\n'''\nThen the results match")
                .assertBroken("has no setting spark.sql.session.timezone", "The nearest is spark.sql.session.timeZone");
    }

    @Test
    void aUsersOwnKeyReachesTheQuery() {
        Scenarios.run("""
                Given Spark 4.1.1
                When both run the job:
                  '''
                  SET spark.myapp.name = 7;
                  SELECT ${spark.myapp.name} AS n
                  '''
                Then the results match
                """).assertPassed();
    }
}
