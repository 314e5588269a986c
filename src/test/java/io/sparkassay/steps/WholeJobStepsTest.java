package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.verdict.Verdict.Recommendation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job is judged by the errors that it catches, by what it prints, and by whether it agrees with itself. */
@Tag("long-running")
class WholeJobStepsTest {
    private static final String UPGRADE = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";

    @TempDir
    Path folder;

    @Test
    void anOrdinaryJobsLoggingCaughtErrorsAndRunSummaryRaiseNoAlarm() throws IOException {
        Outcome outcome = Scenarios.run(UPGRADE + submit("""
                import datetime, logging, time, uuid
                from pyspark.sql import SQLContext
                logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
                start = time.time()
                logging.info("run %s on %s writes to %s", uuid.uuid4(), spark.version, sys.argv[1])
                own = spark._jvm.org.apache.log4j.LogManager.getLogger("etl " + spark.sparkContext.applicationId)
                own.warn("up and running")
                SQLContext(spark.sparkContext)
                spark.conf.set("spark.sql.ansi.enabled", "true")
                try:
                    spark.read.parquet("no-state-yet")
                except Exception as error:
                    logging.warning("first run: %s", error)
                for sql in ["DROP TABLE absent", "SELECT 1 / 0", "SELECT 1 / id FROM range(1)",
                            "CREATE TABLE t USING parquet AS SELECT 1 / id AS a FROM range(1)"]:
                    try:
                        spark.sql(sql).collect()
                    except Exception:
                        pass
                rows = spark.createDataFrame([1, 2, 3], "long")
                rows.explain()
                rows.show()
                rows.write.parquet(sys.argv[1] + "/rows")
                now = datetime.datetime.now()
                open("summary.txt", "w").write(f"3 rows at {now}")
                open(f"run-{now:%Y%m%d-%H%M%S}.txt", "w").write("3 rows")
                logging.info("finished in %.2f seconds", time.time() - start)
                """)).assertPassed();

        assertThat(outcome.verdict().recommendation())
                .as(summaries(outcome).toString())
                .isEqualTo(Recommendation.PROCEED);
        assertThat(summaries(outcome))
                .contains("The only output matches.")
                .anyMatch(summary -> summary.startsWith("summary.txt is not the same in two runs"))
                .anyMatch(summary -> summary.matches("run-.* is not the same in two runs.*"))
                .anyMatch(summary -> summary.startsWith("Both sides printed the same"));
        assertThat(summaries(outcome))
                .filteredOn(summary -> summary.contains("got over 5 failed queries"))
                .hasSize(2);
    }

    @Test
    void aQueryThatOneSideCannotAnalyseOrOptimiseIsABehaviourChange() throws IOException {
        Scenarios.run(UPGRADE + submit("""
                for sql in ["SELECT CAST(DATE '2024-01-15' AS INT)", "SELECT 1 / 0"]:
                    try:
                        spark.sql(sql).collect()
                    except Exception:
                        pass
                """))
                .assertFailed("the candidate failed with DIVIDE_BY_ZERO", "2 queries failed on one side alone");
    }

    @Test
    void aChangedNumberInALogOrInASideFileKeepsTheRunFromProceed() throws IOException {
        Outcome outcome = Scenarios.run(UPGRADE + submit("""
                import time
                spark.range(3).write.parquet(sys.argv[1] + "/rows")
                size = spark.sql("SELECT size(CAST(NULL AS ARRAY<INT>))").first()[0]
                spark._jvm.org.apache.log4j.LogManager.getLogger("etl").warn(f"size {size}")
                open("summary.txt", "w").write(f"{time.time()} size {size}")
                """)).assertPassed();

        assertThat(outcome.verdict().recommendation()).isEqualTo(Recommendation.PROCEED_WITH_CAUTION);
        assertThat(summaries(outcome))
                .anyMatch(summary -> summary.contains("\"etl WARN: size -1\" where the candidate has"))
                .anyMatch(summary -> summary.startsWith("summary.txt") && summary.contains("size None"));
    }

    @Test
    void everyRunAgainStartsFromWhatEarlierJobsWroteAndNothingOfItsOwn() throws IOException {
        String first =
                submit("spark.range(2).write.parquet(sys.argv[1] + '/first')").replace("Then the outputs match\n", "");
        Outcome outcome = Scenarios.run(UPGRADE + first + submit("""
                rows = spark.read.parquet(sys.argv[1] + "/first")
                rows.selectExpr("size(IF(id < 0, array(id), NULL)) AS size").write.parquet("sizes")
                """), "assay.causes.budgetSeconds=600")
                .assertFailed("sizes", "A second run on the reference agreed with the first");

        assertThat(outcome.on(Finding.Topic.CAUSE))
                .singleElement()
                .extracting(Finding::summary)
                .asString()
                .contains("goes away with spark.sql.ansi.enabled=false");
        assertThat(Path.of("sizes")).doesNotExist();
    }

    @Test
    void afterASideChangesItsTimedJobsOutputsAreThoseOfTheChangedSide() throws IOException {
        Path config = Files.writeString(folder.resolve("assay.yaml"), "timing: {minRuns: 2, maxRuns: 2}");

        Scenarios.run("Given Spark 4.1.1\n" + submit("""
                spark.range(1).write.parquet(sys.argv[1] + "/same")
                spark.sql("SELECT hour(timestamp_seconds(0)) AS hour").write.parquet("hours")
                """) + """
                Given the candidate has the settings:
                  | spark.sql.session.timeZone | Asia/Tokyo |
                When both are timed
                Then the outputs match
                """, "assay.config=" + config)
                .assertFailed("hours: The results do not match", "1 of 2 outputs match");
    }

    private String submit(String code) throws IOException {
        Path job = Files.writeString(
                Files.createTempFile(folder, "job", ".py"),
                "import sys\nfrom pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()\n"
                        + code);
        return "When both submit \"" + job + " ${output}\"\nThen the outputs match\n";
    }

    private static List<String> summaries(Outcome outcome) {
        return outcome.findings().stream().map(Finding::summary).toList();
    }
}
