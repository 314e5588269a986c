package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatementTest {
    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '§', textBlock = """
        /* insert into t */ SELECT 1                                          ~ true  ~ NONE
        ((VALUES (1)))                                                        ~ true  ~ NONE
        FROM t SELECT insert                                                  ~ true  ~ NONE
        WITH x AS (SELECT 'delete from cart' AS w) SELECT delete FROM x       ~ true  ~ NONE
        WITH x (a) AS (SELECT 1), update AS (TABLE x) (SELECT * FROM update)  ~ true  ~ NONE
        WITH x AS (SELECT 1) INSERT INTO t SELECT * FROM x                    ~ false ~ CATALOG
        WITH x (a) (SELECT 1) DELETE FROM t                                   ~ false ~ CATALOG
        FROM s INSERT INTO t SELECT a                                         ~ false ~ CATALOG
        EXPLAIN INSERT INTO t VALUES (1)                                      ~ false ~ NONE
        desc t                                                                ~ false ~ NONE
        SET a=b                                                               ~ false ~ SESSION
        DECLARE x INT                                                         ~ false ~ SESSION
        CREATE OR REPLACE TEMP VIEW v AS SELECT 1                             ~ false ~ SESSION
        DROP TEMPORARY FUNCTION f                                             ~ false ~ SESSION
        CREATE GLOBAL TEMPORARY VIEW v AS SELECT 1                            ~ false ~ CATALOG
        CREATE TABLE temp (a INT)                                             ~ false ~ CATALOG
        SHOW TABLES                                                           ~ false ~ CATALOG
        BEGIN SELECT 1; END                                                   ~ false ~ CATALOG
        EXECUTE IMMEDIATE 'SELECT 1'                                          ~ false ~ CATALOG
        SELEC 1                                                               ~ false ~ CATALOG
        ADD JAR /a/b.jar                                                      ~ false ~ SERVER
        CREATE TEMPORARY FUNCTION f AS 'a.B' USING JAR 'b.jar'                ~ false ~ SERVER
        BEGIN IF true THEN ADD FILE 'f'; END IF; END                          ~ false ~ SERVER
        """)
    void aStatementIsKnownByItsKeywords(String sql, boolean query, Statement.Effect effect) {
        assertThat(Statement.of(sql).isQuery()).isEqualTo(query);
        assertThat(Statement.of(sql).effect()).isEqualTo(effect);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '§', textBlock = """
        SELECT * FROM parquet.`/in`                                                 ~ false ~                  ~
        CREATE TABLE ${workspace}.t_${n} USING parquet AS SELECT * FROM csv.`/in`   ~ true  ~ ${workspace}.t_${n} ~
        CREATE TABLE IF NOT EXISTS `a b`.`c``d`(location INT) LOCATION '/x'         ~ false ~ a b.c`d          ~ /x
        CREATE TABLE t (a INT) STORED AS parquet                                    ~ false ~ t                ~
        CREATE TABLE t USING csv OPTIONS (sep 'path', 'PATH' = r'/a\\b') (SELECT 1) ~ true  ~ t                ~ /a\\b
        CREATE TEMP VIEW v USING csv OPTIONS (path "/x")                            ~ false ~ v                ~ /x
        CREATE VIEW v AS SELECT 1                                                   ~ false ~ v                ~
        CREATE DATABASE shop LOCATION '/s'                                          ~ false ~ shop             ~ /s
        CREATE FUNCTION plus(x INT) RETURNS INT RETURN x + 1                        ~ false ~ plus             ~
        ALTER TABLE a RENAME TO b                                                   ~ false ~ a,b              ~
        DROP TABLE IF EXISTS IDENTIFIER('s.t')                                      ~ false ~ s.t              ~
        INSERT INTO IDENTIFIER(name) VALUES (1)                                     ~ true  ~                  ~
        FROM s INSERT INTO a SELECT x INSERT OVERWRITE TABLE b SELECT y             ~ true  ~ a,b              ~
        INSERT OVERWRITE LOCAL DIRECTORY '${d}/o' USING csv SELECT 'LOCATION'       ~ true  ~                  ~ ${d}/o
        INSERT OVERWRITE DIRECTORY USING csv OPTIONS (path '/o') SELECT 1           ~ true  ~                  ~ /o
        WITH s AS (SELECT 1) MERGE INTO delta.`/t` t USING s ON true                ~ true  ~                  ~ /t
        UPDATE t SET a = 1                                                          ~ true  ~ t                ~
        DELETE FROM s.t WHERE a IN (SELECT a FROM u)                                ~ true  ~ s.t              ~
        LOAD DATA INPATH '/in' INTO TABLE t                                         ~ true  ~ t                ~
        CACHE LAZY TABLE c AS SELECT 1                                              ~ true  ~ c                ~
        CACHE TABLE c                                                               ~ false ~ c                ~
        BEGIN IF a THEN INSERT INTO t VALUES (1); ELSE DROP VIEW v; END IF; END     ~ true  ~ t,v              ~
        BEGIN SELECT 'INSERT INTO t'; END                                           ~ false ~                  ~
        EXECUTE IMMEDIATE 'INSERT INTO t VALUES (?)' USING 1                        ~ true  ~ t                ~
        EXECUTE IMMEDIATE 'SELECT ' || rest                                         ~ true  ~                  ~
        """)
    void whatItChangesIsNamed(String sql, boolean writes, String targets, String paths) {
        Statement statement = Statement.of(sql);

        assertThat(statement.writesRows()).isEqualTo(writes);
        assertThat(String.join(",", statement.targets())).isEqualTo(Objects.toString(targets, ""));
        assertThat(String.join(",", statement.paths())).isEqualTo(Objects.toString(paths, ""));
    }

    @Test
    void cachingIsSeenInsideABlock() {
        assertThat(Statement.of("BEGIN CACHE TABLE t; END").caches()).isTrue();
        assertThat(Statement.of("UNCACHE TABLE cache").caches()).isFalse();
    }

    @Test
    void variablesCountInStringsAndNotInComments() {
        assertThat(Statement.of("SELECT '${a}', /* ${no} */ `${hivevar:b}` -- ${nor}\nFROM ${c}.t WHERE ${a}")
                        .variables())
                .containsExactly("a", "hivevar:b", "c");
    }

    @Test
    void onlyAKeyWithAValueIsAnAssignment() {
        assertThat(Statement.of("set `a.b` = x=1, y ; -- note").assignment())
                .contains(new Statement.Assignment("a.b", "x=1, y"));
        assertThat(Statement.of("SET hivevar:my-day=").assignment())
                .contains(new Statement.Assignment("hivevar:my-day", ""));
        assertThat(List.of("SET a.b", "SET VAR x = 1", "UPDATE t SET a=1"))
                .allMatch(sql -> Statement.of(sql).assignment().isEmpty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '§', textBlock = """
        SELECT a FROM t ORDER BY f(a, b) DESC NULLS LAST, 2, t.desc LIMIT 3   ~ f(a, b);2;t.desc
        SELECT a FROM t ORDER BY limit, offset ASC OFFSET 1                   ~ limit;offset
        WITH x AS (SELECT 1 ORDER BY 1) (SELECT a FROM x ORDER BY a) LIMIT 1  ~ a
        (SELECT a FROM t ORDER BY b) UNION SELECT a FROM u ORDER BY ALL       ~ ALL
        FROM t |> ORDER BY a |> WHERE b |> ORDER BY c |> LIMIT 1              ~ c
        FROM t |> ORDER BY a |> AGGREGATE count(*)                            ~
        (SELECT a FROM t ORDER BY a) UNION ALL (SELECT a FROM u ORDER BY a)   ~
        SELECT rank() OVER (ORDER BY a), 'ORDER BY' FROM (TABLE t ORDER BY a) ~
        INSERT INTO t SELECT a FROM u ORDER BY a                              ~
        """)
    void onlyATopLevelOrderByOrdersAQuery(String sql, String keys) {
        assertThat(Statement.of(sql).orderBy().map(order -> String.join(";", order.keys())))
                .isEqualTo(Optional.ofNullable(keys));
        assertThat(Statement.of(sql).isOrdered()).isEqualTo(keys != null);
    }
}
