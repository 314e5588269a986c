package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.data.Extensions;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("spark")
class ScriptStepsTest {
    private static final String VERSIONS = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String TOKYO =
            "Given Spark 4.1.1\nAnd the candidate has the settings:\n| spark.sql.session.timeZone | Asia/Tokyo |\n";
    private static final String HOURS = "SELECT id, hour(timestamp_seconds(id * 3600)) AS h FROM range(5)";

    @TempDir
    Path folder;

    @Test
    void everyOutputThatDiffersOrThatOneSideLacksIsNamedHoweverItWasWritten() {
        Outcome outcome = Scenarios.run(TOKYO
                        + job(
                                "both run",
                                "CREATE DATABASE d; USE d; CREATE TABLE staged USING parquet AS " + HOURS + ";"
                                        + "ALTER TABLE staged RENAME TO swapped; USE default; CREATE TABLE same USING parquet AS SELECT 1 AS a;"
                                        + "CREATE TABLE gone USING parquet AS " + HOURS + "; DROP TABLE gone;"
                                        + "DECLARE target = 'only_' || length(current_timezone()); CREATE TABLE IDENTIFIER(target) USING parquet AS SELECT 1 AS a;"
                                        + "INSERT OVERWRITE DIRECTORY '${output}/csv' USING csv OPTIONS (header true) "
                                        + HOURS)
                        + "Then the outputs match")
                .assertFailed("1 of 5 outputs match");

        assertThat(parts(outcome))
                .containsExactly(
                        "${output}/csv FAILED", "d.swapped FAILED", "only_10 FAILED", "only_3 FAILED", "same PASSED");
        assertThat(outcome.message())
                .startsWith("${output}/csv: The results do not match.")
                .contains("A second run on the reference agreed");
    }

    @Test
    void aTableThatWasOnlyDeclaredOrReadEarnsNoPass() throws IOException {
        write("in.csv", "1");

        Scenarios.run(TOKYO
                        + job(
                                "both run",
                                "CREATE TABLE given (a INT) USING csv LOCATION '" + folder + "'; SELECT * FROM given")
                        + "Then the outputs match")
                .assertSkipped("Neither side wrote");
    }

    @Test
    void columnRulesAndTolerancesServeOutputsThatLackTheColumn() {
        String steps = TOKYO + "And the column \"at\" is ignored\n"
                + job(
                        "both run",
                        "CREATE TABLE ${workspace}.stamped USING parquet AS SELECT 1 AS a, current_timestamp() AS at;"
                                + "CREATE TABLE ${workspace}.fares USING parquet AS SELECT 1000D + hour(timestamp_seconds(0)) AS fare");

        Scenarios.run(steps + "Then the outputs match within 1%").assertPassed();
        Scenarios.run(steps + "Then the outputs match within 0.5%").assertFailed("fares: ");
        Scenarios.run(steps.replace("And the column \"at\" is ignored\n", "") + "Then the outputs match within 1%")
                .assertFailed("not deterministic", "Given the column \"at\" is ignored");
    }

    @Test
    void whatAFileDoesEndsWithItAndABrokenFileStopsNoOther() throws IOException {
        write("1.sql", "SET spark.sql.session.timeZone=UTC; " + HOURS);
        write(
                "2.sql",
                "CREATE TABLE t USING parquet AS SELECT 1 AS a; CREATE OR REPLACE TEMP VIEW given AS SELECT 1 AS h; INSERT INTO t VALUES (2)");
        write("3.sql", "SELECT * FROM x WHERE day = '{{ ds }}'");
        write("4.sql", "SELECT 1 /* never closed");
        write("5.sql", "SELECT * FROM t; SELECT * FROM given");
        write("given.ddl", "CREATE TEMP VIEW given AS " + HOURS);

        Outcome outcome = Scenarios.run(TOKYO + "And the tables defined in \"" + folder
                + "/given.ddl\"\nThen every query in \"" + folder + "\" has matching results");

        assertThat(parts(outcome))
                .containsExactly(
                        "1.sql #2 PASSED",
                        "2.sql > t PASSED",
                        "3.sql BROKEN",
                        "4.sql BROKEN",
                        "5.sql #1 BROKEN",
                        "5.sql #2 FAILED");
        assertThat(outcome.assertFailed().message()).startsWith("5.sql #2: The results do not match");
        assertThat(outcome.findings()).anyMatch(finding -> finding.summary().contains("dbt compile"));
    }

    @Test
    void filesThatBuildOnEachOtherRunAsOneScriptWithPastedAndBoundVariables() throws IOException {
        write("2-load.sql", "CREATE TABLE ${db}.t USING parquet AS SELECT ${hivevar:n} AS n");
        write("10-add.sql", "CREATE TABLE ${db}.u USING parquet AS SELECT n, :name AS name FROM ${db}.t");
        String variables = "And the variables:\n| db | ${workspace} |\n| n | 1 + 1 |\n| name | O'Hara'; -- |\n";

        Scenarios.run(VERSIONS + variables + "When both run the scripts in \"" + folder + "\"\nThen the outputs match\n"
                        + "When both run:\n'''\nSELECT * FROM ${db}.u WHERE name = :name\n'''\n"
                        + "Then the reference returns:\n| n | name |\n| 2 | O'Hara'; -- |\nAnd the results match")
                .assertPassed();
        Scenarios.run(
                        "Given the candidate is Spark 3.5.7 with RAPIDS baseline\n" + variables
                                + "When the candidate plans:\n'''\nSELECT id, :name AS name FROM range(3)\n'''\nThen the plan is entirely on the GPU")
                .assertPassed();
    }

    @Test
    void planningScriptsWritesNoRowAndDestroysNone() throws IOException {
        Path data = Files.createDirectories(folder.resolve("data/t"));
        Files.writeString(data.resolve("part-0.csv"), "1\n");
        write(
                "1.sql",
                "CREATE TABLE a USING parquet AS SELECT id, raise_error('ran') IS NULL AS b FROM range(3);"
                        + "CREATE DATABASE d LOCATION '" + data.getParent() + "'; DROP DATABASE d CASCADE;"
                        + "CREATE TABLE c USING parquet LOCATION '" + folder.resolve("new") + "' AS SELECT id FROM a");
        write("2.sql", "SELECT corr(id, id) FROM c");

        Scenarios.run(
                        "Given the candidate is Spark 4.1.1 with RAPIDS baseline\nWhen the candidate plans the scripts in \""
                                + folder + "\"\nThen the plan is entirely on the GPU")
                .assertFailed("Corr");
        assertThat(data.resolve("part-0.csv")).exists();
        assertThat(folder.resolve("new")).doesNotExist();
    }

    @Test
    void everyFolderThatALoopOrADroppedTableLeavesIsCompared() {
        String export = "INSERT OVERWRITE DIRECTORY '${output}/${d}' USING parquet ";

        Outcome outcome = Scenarios.run(TOKYO
                + job(
                        "both run",
                        "SET d=1;" + export + HOURS + "; SET d=2;" + export + "SELECT 1 AS a;"
                                + "CREATE TABLE ${workspace}.x USING parquet LOCATION '${output}/x' AS " + HOURS
                                + "; DROP TABLE ${workspace}.x")
                + "Then the outputs match");

        assertThat(parts(outcome))
                .as(outcome.message())
                .containsExactly("${output}/1 FAILED", "${output}/2 PASSED", "${output}/x FAILED");
    }

    @Test
    void aQueryInsideABlockIsNotLeftOutOfAScreening() throws IOException {
        write("1.sql", "SELECT id + 1 FROM range(3); BEGIN SELECT corr(id, id) FROM range(3); END");

        Scenarios.run("Given the candidate is Spark 4.1.1 with RAPIDS baseline\nThen every query in \"" + folder
                        + "\" is planned entirely on the GPU")
                .assertSkipped("1 of 2 queries");
    }

    @Test
    void aLoadThatWouldMoveTheUsersFilesIsRefused() {
        Scenarios.run(TOKYO + job("both run", "LOAD DATA INPATH '" + folder + "' INTO TABLE t"))
                .assertBroken("would move your files");
    }

    @ParameterizedTest
    @CsvSource({"STORED AS ORC, Given Hive", "USING iceberg, Given Iceberg", "USING delta, Given Delta Lake"})
    void aScriptThatNeedsMoreSaysWhichStepToAdd(String format, String step) {
        Scenarios.run(VERSIONS + job("both run", "CREATE TABLE t " + format + " AS SELECT 1 AS a")
                        + "Then the outputs match")
                .assertBroken("add the step: " + step);
    }

    @Test
    void aHiveFunctionComesFromTheUsersJarAndEachSideHasItsOwnMetastore() throws IOException {
        String source =
                "public class Twice extends org.apache.hadoop.hive.ql.exec.UDF { public int evaluate(int n) { return 2 * n; } }";
        write("Twice.java", source);
        Engine withHive = Extensions.withHive(Engine.parse("Spark 3.5.7"));
        String classPath =
                String.join(":", SparkDistribution.of(TestSpark.RUN, withHive).classPath());
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-nowarn", "-cp", classPath, folder + "/Twice.java"))
                .isZero();
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve("udfs.jar")))) {
            jar.putNextEntry(new JarEntry("Twice.class"));
            jar.write(Files.readAllBytes(folder.resolve("Twice.class")));
        }
        write(
                "1.sql",
                "CREATE FUNCTION twice AS 'Twice'; CREATE TABLE t STORED AS PARQUET AS SELECT twice(h) AS h FROM ("
                        + HOURS + ")");
        write(
                "2.sql",
                "CREATE TABLE t (a INT) PARTITIONED BY (p STRING) STORED AS TEXTFILE; INSERT INTO t PARTITION (p = '007') VALUES (1)");

        Outcome outcome = Scenarios.run(TOKYO + "And Hive\nAnd the jar \"" + folder
                + "/udfs.jar\"\nThen every query in \"" + folder + "\" has matching results");

        assertThat(parts(outcome)).as(outcome.message()).containsExactly("1.sql > t FAILED", "2.sql > t PASSED");
        Scenarios.run(TOKYO + "And the jar \"" + folder + "/1.sql\"").assertBroken("is not a jar");
    }

    private static List<String> parts(Outcome outcome) {
        return outcome.result()
                .withParts()
                .skip(1)
                .map(part -> part.name() + " " + part.status())
                .toList();
    }

    private static String job(String who, String script) {
        return "When " + who + " the job:\n'''\n" + script + "\n'''\n";
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }
}
