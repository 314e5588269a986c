package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Secrets;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each secret here holds "zq7" and is used once, so no case is masked because another has taught its value. */
class SecretsTest {
    @TempDir
    Path folder;

    @Test
    void noStepThatIsSkippedShowsItsSecrets() throws IOException {
        SampleRun run = run("""
                Scenario Outline: skipped
                  * a sample lack of a GPU
                  * the variables:
                    | db_pwd | zq7-variable |
                    | db_pass | zq7a |
                    | opaque | zq7-indirect |
                    | url    | jdbc:postgresql://db/shop?user=ann&password=zq7-in-a-cell&ssl=true |
                    | region | north-west |
                  * both have the settings:
                    | spark.hadoop.fs.s3a.secret.key  | zq7-setting            |
                    | spark.driver.extraJavaOptions   | -Ddb.password=zq7-java |
                  * both submit "etl.jar --db-password zq7-argument --token=zq7-equals --api-key zq7b --day 2024-01-15"
                  * both submit "--conf spark.x.secret=zq7-conf etl.jar --password 'zq7 two zq7' --pwd \\"zq7\\'s zq7\\""
                  * both submit "etl.jar --from jdbc:oracle:thin:ann/zq7-oracle@db mysql://ann:zq7-address@db/shop"
                  * both run the job:
                    '''
                    SET fs.s3a.secret.key=<key>;
                    CREATE TABLE t USING jdbc OPTIONS (password '${opaque}');
                    SELECT * FROM words WHERE token = 'ordinary'
                    '''
                  * the candidate returns:
                    | token    | weight |
                    | ordinary | 1      |
                  Examples:
                    | key         |
                    | zq7-example |
                Scenario: undefined
                  * nobody wrote a step for --password zq7-undefined
                """);

        assertNoSecretIn(run);
        assertThat(String.join("\n", outputsOf(run).values()))
                .contains("--db-password [hidden] --token=[hidden] --api-key [hidden] --day 2024-01-15")
                .contains("password=[hidden]&ssl=true", "north-west", "ordinary", "weight");
    }

    @Test
    void theSecretsOfTheFilesThatAScenarioNamesAreKnownBeforeItsFirstStep() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("sql")).resolve("a.sql"), """
                -- It's the old address: jdbc:mysql://db?password=zq7-comment
                SET fs.s3a.secret.key = zq7/set+file;
                SET hivevar:db_pwd='zq7-quoted';
                DECLARE OR REPLACE VARIABLE api_token STRING DEFAULT 'zq7-declared';
                CREATE TABLE t USING jdbc OPTIONS (url 'jdbc:sqlserver://db;password={zq7;braced};a=b', password "zq7-option");
                CREATE TABLE u USING csv TBLPROPERTIES ('fs.azure.account.key' = 'zq7-property', fs.secret.key 'zq7-dotted')
                """);
        Files.writeString(folder.resolve("job.py"), "df.option('password', 'zq7-python')\nDB_PWD = \"zq7-constant\"");

        SampleRun run = run("""
                Scenario: echoes them
                  * a sample error that says zq7-comment zq7/set+file zq7-quoted zq7-declared zq7;braced zq7-option
                  * a sample error that says zq7-property zq7-dotted zq7-python zq7-constant
                  * both run the scripts in "FOLDER/sql"
                  * both submit "FOLDER/job.py"
                """);

        assertNoSecretIn(run);
        assertThat(run.console()).contains("[hidden] ".repeat(5) + "[hidden]");
    }

    @Test
    void aSecretIsMaskedWhereTextWasCutThroughIt() {
        Secrets.remember("zq7-cut-through-the-middle");

        assertThat(Secrets.hide("SET key=zq7-cut-th... and ...the-middle; more... of the middle"))
                .isEqualTo("SET key=[hidden]... and ...[hidden]; more... of the middle");
    }

    @Test
    void rowsOfExamplesThatDifferOnlyInASecretStayApart() throws IOException {
        SampleRun run = run("""
                Scenario Outline: twins
                  * a sample error that says --token <it>
                  Examples:
                    | it           |
                    | zq7-twin-one |
                    | zq7-twin-two |
                """);

        assertThat(run.result().scenarios())
                .extracting(ScenarioResult::id)
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    @Tag("spark")
    void workThatReallyRunsShowsNoSecretInItsStatementsErrorsOrLogs() throws IOException {
        Files.writeString(folder.resolve("job.sql"), """
                SET fs.s3a.secret.key=zq7-really-set;
                SELECT '${db_pwd}' AS given, '${fs.s3a.secret.key}' AS kept
                """);
        Files.writeString(folder.resolve("Job.java"), """
                public class Job {
                    public static void main(String[] arguments) {
                        throw new IllegalStateException("Refused " + arguments[1] + " and " + arguments[2].substring(8));
                    }
                }
                """);

        SampleRun run = run("""
                Background:
                  * Spark 3.5.7
                Scenario: a script
                  * the variables:
                    | db_pwd | zq7-really-given |
                  * the candidate runs the scripts in "FOLDER/job.sql"
                  * the candidate returns:
                    | given | kept |
                    | a     | b    |
                Scenario: JDBC
                  * the candidate runs the job:
                    '''
                    CREATE TEMPORARY VIEW t USING jdbc
                    OPTIONS (url 'jdbc:none:shop?password=zq7-really-in-url', dbtable 't', password 'zq7-really-option')
                    '''
                Scenario: an error that quotes a part of its statement
                  * the candidate runs:
                    '''
                    SELECT 'jdbc:none:shop?password=zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7-zq7', raise_error('No')
                    '''
                  * the candidate returns:
                    | a |
                Scenario: an application
                  * the candidate submits "FOLDER/Job.java --db-password zq7-really-passed --token=zq7-really-joined"
                """);

        assertNoSecretIn(run);
        assertThat(run.result().scenarios().get(0).status()).as(run.console()).isEqualTo(Status.FAILED);
        assertThat(run.console()).contains("No suitable driver", "Refused [hidden] and [hidden]");
    }

    private SampleRun run(String scenarios) throws IOException {
        return SampleRun.of(
                folder, "Feature: F\n" + scenarios.replace("'''", "\"\"\"").replace("FOLDER", folder.toString()));
    }

    private static void assertNoSecretIn(SampleRun run) throws IOException {
        Map<String, String> outputs = outputsOf(run);
        assertThat(outputs).containsKeys("results.json", "console", "data/suites.json");
        assertThat(outputs.keySet()).anyMatch(name -> name.endsWith("-result.json"));
        assertThat(outputs.entrySet().stream()
                        .flatMap(output -> output.getValue()
                                .lines()
                                .filter(line -> line.contains("zq7"))
                                .map(line ->
                                        output.getKey() + ": " + line.replaceFirst(".*?(.{0,60}zq7.{0,30}).*", "$1"))))
                .isEmpty();
    }

    /** The console, each file that the run wrote, and each that is packed inside the page. */
    private static Map<String, String> outputsOf(SampleRun run) throws IOException {
        Map<String, String> outputs = new TreeMap<>(run.packed());
        // Allure's own scripts, fonts and pictures hold any three letters somewhere.
        outputs.keySet().removeIf(name -> !name.matches("(data|widgets|history|export)/.*"));
        outputs.put("console", run.console());
        try (Stream<Path> tree = Files.walk(run.out())) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                outputs.put(
                        run.out().relativize(file).toString(),
                        Files.readString(file).replaceAll("[A-Za-z0-9+/]{64,}+", ""));
            }
        }
        return outputs;
    }
}
