package io.sparkassay.scenario.side;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.connect.Statement;
import io.sparkassay.work.Scripts;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FootprintTest {
    private static final String EXTERNAL = "CREATE TABLE ev (a INT) USING delta LOCATION '/data/ev';";

    @ParameterizedTest
    @ValueSource(
            strings = {
                EXTERNAL + "INSERT INTO ev VALUES (1)",
                EXTERNAL + "SET t=ev; INSERT INTO ${t} VALUES (1)",
                EXTERNAL + "INSERT OVERWRITE IDENTIFIER(:t) SELECT 1",
                "CREATE DATABASE d LOCATION '/data/d'; CREATE TABLE d.t USING parquet AS SELECT 1",
                "CREATE TABLE t USING jdbc OPTIONS (url 'x'); INSERT OVERWRITE t SELECT 1",
                "CREATE TEMP VIEW t USING org.example.Store; INSERT INTO t SELECT 1",
                "SET output=/data; INSERT OVERWRITE DIRECTORY '${output}/x' USING csv SELECT 1"
            })
    void aWriteThatMayLandOutsideTheSidesOwnSpaceIsNeverRepeated(String script) {
        assertThat(after(script).isRepeatable(true)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                EXTERNAL + "CREATE TABLE t USING parquet AS SELECT * FROM ev a JOIN ev b USING (a)",
                EXTERNAL + "CREATE TABLE ${workspace}.t AS SELECT * FROM ev a JOIN ev b USING (a)",
                "INSERT OVERWRITE DIRECTORY '${output}/x' USING csv SELECT 1"
            })
    void oneThatOnlyReadsFromOutsideCanBe(String script) {
        assertThat(after(script).isRepeatable(true)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CREATE OR REPLACE TABLE ev USING delta AS SELECT 1   | true
            ALTER TABLE delta.`/data/other` ADD COLUMNS (b INT)  | true
            CREATE TABLE t USING jdbc AS SELECT 1                | true
            CREATE OR REPLACE TABLE t USING delta AS SELECT 1    | false
            """)
    void screeningKnowsWhichStatementsWouldChangeTheUsersFiles(String sql, boolean outside) {
        assertThat(after(EXTERNAL).touchesOutside(Statement.of(sql))).isEqualTo(outside);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            INSERT INTO ev VALUES (1)                                        | true
            ALTER TABLE ev RENAME TO other                                   | true
            TRUNCATE TABLE ev                                                | true
            CREATE OR REPLACE TABLE ev (a INT) USING delta                   | true
            ALTER TABLE t ADD PARTITION (p = 1) LOCATION '/data/p'           | true
            CREATE DATABASE d LOCATION '/data/d'; USE d; INSERT INTO t TABLE u | true
            INSERT OVERWRITE DIRECTORY 's3a://lake/x' USING csv SELECT 1     | true
            INSERT OVERWRITE DIRECTORY '${output}/x' USING csv TABLE ev      | false
            CREATE TABLE t USING parquet AS SELECT * FROM ev                 | false
            CREATE TABLE t (a INT) USING csv LOCATION '/data/t'; CACHE TABLE t | false
            """)
    void onlyWhatMayChangeTheUsersFilesNeedsAShadow(String script, boolean needed) {
        assertThat(after(EXTERNAL).mayChangeFilesBy(Scripts.in(script))).isEqualTo(needed);
    }

    private static Footprint after(String script) {
        Footprint footprint = new Footprint();
        Scripts.in(script).forEach(footprint::add);
        return footprint;
    }
}
