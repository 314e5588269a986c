package io.sparkassay.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenOrderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            SELECT k, collect_set(v) AS items FROM t GROUP BY k                 | collect_set items
            SELECT concat_ws(',', collect_list(v)) `all of it`, k FROM t        | collect_list all of it
            SELECT sort_array(a) FROM (SELECT array_agg(v) a FROM t)            | array_agg a
            SELECT to_json(sort_array(collect_list(struct(v)))) FROM t          |
            SELECT collect_list(v) OVER (PARTITION BY k ORDER BY v) FROM t      |
            SELECT first(v), last(v) IGNORE NULLS OVER (ORDER BY k) FROM t      | first
            SELECT row_number() OVER (ORDER BY k NULLS FIRST) FROM t            | row_number
            SELECT * FROM (SELECT * FROM t ORDER BY k) LIMIT 5                  | LIMIT
            SELECT first, 'collect_set(v)' FROM t ORDER BY k LIMIT 5 -- last(v) |
            """)
    void onlyWhatHasNoPromisedOrderIsFound(String sql, String expected) {
        assertThat(OpenOrder.in(sql).stream()
                        .map(found -> (found.expression() + " " + found.column()).strip())
                        .collect(Collectors.joining("; ")))
                .isEqualTo(Objects.toString(expected, ""));
    }
}
