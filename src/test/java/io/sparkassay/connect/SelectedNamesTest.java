package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectedNamesTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            price;   SELECT b.amount / b.quantity AS price FROM t b;            true
            price;   SELECT round(amount) price, id FROM t;                     true
            price;   SELECT CASE WHEN a THEN b END AS `price` FROM t;           true
            price;   SELECT * FROM (SELECT a[0] AS price FROM t);               true
            sum(a);  SELECT sum(a) FROM t;                                      true
            price;   SELECT * FROM t;                                           false
            price;   SELECT id, t.price FROM t;                                 false
            price;   SELECT t.amount AS price FROM t;                           false
            price;   SELECT NULL AS price;                                      false
            price;   SELECT CAST(NULL AS DECIMAL(5, 2)) AS price FROM t;        false
            price;   SELECT price, max(price) FROM t GROUP BY price;            false
            """)
    void onlyAnExpressionComputesAColumn(String column, String sql, boolean computed) {
        assertThat(SelectedNames.isComputed(column, sql)).isEqualTo(computed);
    }
}
