package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class PlanStepsTest {
    private static final String RAPIDS = "Given the candidate is Spark 4.1.1 with RAPIDS baseline\n";
    private static final String COMET = "Given the candidate is Spark 4.1.1 with Comet\n";
    private static final String ENTIRELY = "Then the plan is entirely on the GPU\n";

    @Test
    void aFallbackInASubqueryFailsWithRapidsOwnReason() {
        Scenarios.run(RAPIDS + plans("SELECT id + (SELECT corr(id, id) FROM range(3)) FROM range(9)") + ENTIRELY)
                .assertFailed("HashAggregate in a subquery", "GPU does not currently support", "Corr");
    }

    @Test
    void aBridgedExpressionFailsUnlessItIsAllowed() {
        String bridged = RAPIDS + plans("SELECT soundex(CAST(id AS STRING)) FROM range(9)");

        Scenarios.run(bridged + ENTIRELY).assertFailed("GpuProject (GpuCpuBridge)", "SoundEx");
        Scenarios.run(bridged + "Then the plan is on the GPU except for GpuCpuBridge")
                .assertPassed();
    }

    @Test
    void onlyTheNamedOperatorsAreAllowed() {
        String limited = RAPIDS + plans("SELECT id + 1 FROM range(9) LIMIT 3");

        Scenarios.run(limited + "Then the plan is on the GPU except for Sort and CollectLimit")
                .assertPassed();
        Scenarios.run(limited + "Then the plan is on the GPU except for Sort").assertFailed("CollectLimit");
    }

    @Test
    void timestampsWithoutAZoneGetTheKnownFix() {
        Scenarios.run(RAPIDS
                        + """
                        And both have the settings:
                          | spark.sql.parquet.inferTimestampNTZ.enabled | true |
                        And the table "trips" from "%s"
                        """.formatted(SharedData.resolve("nyc-taxi/green_tripdata_2023-01.parquet"))
                        + plans("SELECT lpep_pickup_datetime FROM trips")
                        + ENTIRELY)
                .assertFailed("Scan parquet", "TimestampNTZ", "Fix:", "inferTimestampNTZ.enabled=false");
    }

    @Test
    void planningAStatementDoesNotRunIt() {
        Scenarios.run(RAPIDS
                        + plans("CREATE TABLE planned USING parquet AS SELECT 1 AS a")
                        + plans("SELECT * FROM planned"))
                .assertBroken("TABLE_OR_VIEW_NOT_FOUND");
    }

    @Test
    void aCandidateWithoutThePluginIsNotAccelerated() {
        Scenarios.run("Given Spark 4.1.1\n" + plans("SELECT id FROM range(9)") + ENTIRELY)
                .assertFailed("has no RAPIDS plugin");
        Scenarios.run("Given Spark 4.1.1\n" + runs("SELECT id FROM range(9)")
                        + "Then the candidate ran entirely on Comet")
                .assertFailed("has no Comet plugin");
    }

    @Test
    void cometIsNeverTakenForAGpu() {
        Scenarios.run(COMET + runs("SELECT id FROM range(9)") + "Then the candidate ran entirely on the GPU")
                .assertFailed("has no RAPIDS plugin");
    }

    @Test
    void anExecutedFallbackFailsUnlessItIsAllowed() {
        String partly = COMET + "And the NYC taxi trips\n"
                + runs("SELECT reflect('java.lang.String', 'valueOf', Zone) FROM zones WHERE LocationID < 3");

        Scenarios.run(partly + "Then the candidate ran entirely on Comet").assertFailed("Project");
        Scenarios.run(partly + "Then the candidate ran on Comet except for Sort")
                .assertFailed("Project");
        Scenarios.run(partly + "Then the candidate ran on Comet except for Project")
                .assertPassed();
    }

    @Test
    void cpuWorkThatFilledACacheFailsAQueryThatReadsIt() {
        Scenarios.run(COMET
                        + runs(
                                "CACHE TABLE hex AS SELECT reflect('java.lang.Long', 'toHexString', id) AS h FROM range(3)")
                        + runs("SELECT h FROM hex")
                        + "Then the candidate ran on Comet except for Scan and Range")
                .assertFailed("Project in a cached plan");
    }

    @Test
    void aQueryWhoseRowsAJobDiscardsWritesNothing() {
        Scenarios.run(COMET + """
                        And the NYC taxi trips
                        When the candidate runs the job:
                          '''
                          SELECT LocationID + 1 FROM zones;
                          SELECT LocationID + 2 FROM zones
                          '''
                        Then the candidate ran entirely on Comet
                        """).assertPassed();
    }

    @Test
    @Tag("long-running")
    void aDeltaWriteIsSparksOwnThoughNoPlanWithAJobShowsIt() {
        Scenarios.run(COMET + """
                        And Delta Lake
                        And the NYC taxi trips
                        When the candidate runs the job:
                          '''
                          CREATE TABLE places (id BIGINT) USING delta;
                          INSERT INTO places SELECT LocationID + 1 FROM zones
                          '''
                        Then the candidate ran entirely on Comet
                        """).assertFailed("AppendDataExecV1: Spark's own writer");
    }

    @Test
    void aPlannedWriteThatMayBeSparksOwnIsNotVerified() {
        Scenarios.run(RAPIDS + plans("CREATE TABLE ids USING csv AS SELECT id FROM range(3)") + ENTIRELY)
                .assertSkipped("who writes the rows");
    }

    @Test
    void aFolderOfSqlGivesOneResultForEachQuery(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("schema.ddl"), "CREATE TABLE t (a INT) USING parquet;");
        Files.writeString(folder.resolve("ready.sql"), "-- two\nSELECT a + 1 FROM t;\nSELECT max(a) FROM t;");
        Files.writeString(folder.resolve("corr.sql"), "SELECT corr(a, a) FROM t");
        Files.writeString(folder.resolve("wrong.sql"), "SELECT b FROM t");
        String given = RAPIDS + "And the tables defined in \"" + folder.resolve("schema.ddl") + "\"\n";
        String share = "Then at least %d%% of the queries in \"" + folder + "\" are planned entirely on the GPU";

        Scenarios.Outcome every = Scenarios.run(
                        given + "Then every query in \"" + folder + "\" is planned entirely on the GPU")
                .assertFailed("2 of 4 queries", "1 fails the check: corr.sql", "1 ended in an error: wrong.sql");

        assertThat(every.findings())
                .extracting(finding -> StoredData.of(finding).get("query"))
                .contains("ready.sql #1", "ready.sql #2", "corr.sql", "wrong.sql");
        Scenarios.run(given + share.formatted(50)).assertPassed();
        Scenarios.run(given + share.formatted(51)).assertFailed("2 of 4");
    }

    @Test
    void aFolderOfSqlIsComparedQueryByQuery(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("same.sql"), "SELECT 1 AS a");
        Files.writeString(folder.resolve("version.sql"), "SELECT version() AS a");

        Scenarios.run("Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\nThen every query in \""
                        + folder + "\" has matching results")
                .assertFailed("1 of 2 queries", "version.sql");
    }

    private static String plans(String sql) {
        return "When the candidate plans:\n'''\n" + sql + "\n'''\n";
    }

    private static String runs(String sql) {
        return "When the candidate runs:\n'''\n" + sql + "\n'''\n";
    }
}
