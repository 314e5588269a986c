package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.sparkassay.testing.TestSpark;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("spark")
class QueryErrorTest {
    private static final Map<String, Session> SESSIONS = new LinkedHashMap<>();

    @BeforeAll
    static void open() {
        for (String version : List.of("3.5.7", "4.1.1")) {
            Session session = TestSpark.session(version);
            session.set("spark.sql.ansi.enabled", "true");
            session.execute("CREATE TEMP VIEW taken AS SELECT 1 AS overflowing, named_struct('inner_field', 1) AS s");
            SESSIONS.put(version, session);
        }
    }

    @AfterAll
    static void close() {
        SESSIONS.values().forEach(Session::close);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '§', textBlock = """
        SELEC 1                                          ~ PARSE_SYNTAX_ERROR                 ~ Syntax error at or near
        SELECT CAST(1 AS nothing)                        ~ UNSUPPORTED_DATATYPE               ~ Unsupported data type
        SELECT DATE'never'                               ~ INVALID_TYPED_LITERAL              ~ is invalid
        CREATE TABLE nowhere.t (a INT) USING parquet     ~ SCHEMA_NOT_FOUND                   ~ cannot be found
        USE nowhere                                      ~ SCHEMA_NOT_FOUND                   ~ cannot be found
        SELECT * FROM nothing                            ~ TABLE_OR_VIEW_NOT_FOUND            ~ `nothing` cannot be found
        DROP TABLE nothing                               ~ TABLE_OR_VIEW_NOT_FOUND            ~ cannot be found
        SELECT nothing(1)                                ~ UNRESOLVED_ROUTINE                 ~ Cannot resolve
        SELECT x FROM range(1)                           ~ UNRESOLVED_COLUMN.WITH_SUGGESTION  ~ `x` cannot be resolved
        CREATE DATABASE default                          ~ SCHEMA_ALREADY_EXISTS              ~ already exists
        CREATE TEMP VIEW taken AS SELECT 1               ~ TEMP_TABLE_OR_VIEW_ALREADY_EXISTS  ~ already exists
        SELECT 1 / 0                                     ~ DIVIDE_BY_ZERO                     ~ try_divide
        SELECT 1 / id FROM range(3)                      ~ DIVIDE_BY_ZERO                     ~ spark.sql.ansi.enabled
        SELECT 2147483647 + 1 AS overflow                ~ ARITHMETIC_OVERFLOW                ~ overflow
        SELECT CAST('x' AS INT)                          ~ CAST_INVALID_INPUT                 ~ cannot be cast
        SELECT array(1)[5]                               ~ INVALID_ARRAY_INDEX                ~ out of bounds
        SELECT map(1, 1, 1, 2)                           ~ DUPLICATED_MAP_KEY                 ~ Duplicate map key
        SELECT (SELECT id FROM range(2))                 ~ SCALAR_SUBQUERY_TOO_MANY_ROWS      ~ More than one row
        SELECT to_timestamp('x', 'yyyy')                 ~ CANNOT_PARSE_TIMESTAMP             ~ could not be parsed
        """)
    void everyVersionGivesItsOwnClassAndWords(String sql, String errorClass, String words) {
        SESSIONS.forEach((version, session) -> {
            QueryError error = errorOf(session, sql);

            assertThat(error.errorClass()).as(error.getMessage()).contains(errorClass);
            assertThat(error.sparkMessage()).contains("[" + errorClass + "]");
            assertThat(List.of(errorClass, errorClass.replaceFirst("\\..*", ""), words))
                    .as(error.getMessage())
                    .allMatch(expected -> error.says(expected, sql));
            assertThat(error.says(errorClass.substring(0, 5), sql)).isFalse();
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '§', textBlock = """
        SELECT overflow FROM range(1)                          ~ overflow        ~ false
        SELECT overflow FROM range(1)                          ~ `overflow`      ~ false
        SELECT x, 'overflow' FROM range(1)                     ~ overflow        ~ false
        SELECT x FROM taken                                    ~ overflow        ~ false
        SELECT s.x FROM taken                                  ~ inner_field     ~ false
        SELECT 1 / 0 AS overflow                               ~ overflow        ~ false
        SELECT 1 1 overflow                                    ~ overflow        ~ false
        SELECT CAST('an overflow' AS INT)                      ~ an overflow     ~ false
        SELECT overflow + array(1) FROM range(1) t(overflow)   ~ overflow + array ~ false
        SELECT * FROM parquet.`/no/overflow`                   ~ overflow        ~ false
        CREATE TEMP VIEW v USING overflow                      ~ overflow        ~ false
        SELECT assert_true(overflow > 1) FROM range(1) t(overflow) ~ overflow    ~ false
        SELECT `[DIVIDE_BY_ZERO]`                              ~ DIVIDE_BY_ZERO  ~ false
        SELECT CAST('Error: [DIVIDE_BY_ZERO]' AS INT)          ~ DIVIDE_BY_ZERO  ~ false
        SELECT raise_error('[DIVIDE_BY_ZERO] no')              ~ DIVIDE_BY_ZERO  ~ false
        SELECT raise_error('boom'), overflow                   ~ overflow        ~ false
        SELECT raise_error('boom'), 1 1                        ~ boom            ~ false
        SELECT raise_error('boom')                             ~ boom            ~ true
        SELECT raise_error('BOOM')                             ~ BOOM            ~ true
        SELECT raise_error('bad row: "a"') FROM range(2)       ~ "a"             ~ true
        SELECT assert_true(id > 1, 'reason: boom') FROM range(1) ~ boom          ~ true
        """)
    void anErrorDoesNotSayWhatItOnlyRepeats(String sql, String expected, boolean says) {
        SESSIONS.forEach((version, session) -> {
            QueryError error = errorOf(session, sql);

            assertThat(error.says(expected, sql)).as(error.getMessage()).isEqualTo(says);
        });
    }

    private static QueryError errorOf(Session session, String sql) {
        return assertThrows(QueryError.class, () -> session.execute(sql));
    }
}
