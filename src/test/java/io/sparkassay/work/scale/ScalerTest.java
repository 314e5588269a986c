package io.sparkassay.work.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class ScalerTest {
    private static final String TABLE =
            "CREATE OR REPLACE TEMP VIEW customers (" + Field.each(Field::column) + ") AS VALUES ";

    @ParameterizedTest
    @ValueSource(strings = {"3.5.7", "4.1.1"})
    void knownValuesScaleAndComeBackLetterForLetter(String version) {
        try (Session session = TestSpark.session(version)) {
            session.execute(TABLE + """
                    (1, '150.0cm', '$0.00', '-$999,999,999,999.99', '4.2stars', 1),
                    (16, '175.5cm', '$5,432.10', '-$0.01', '4.2stars', 25001),
                    (31, '201.0cm', '$10,864.20', '$999,999,999,999.98', '4.2stars', 50001),
                    (32, '175.5cm\\n', '-$1.00', '$1,000,000,000,000.00', '5.1stars', NULL)""");
            Scaler scaler = Scaler.fit(session);
            assertThat(scaler.ranges())
                    .extracting(range -> range.low() + " to " + range.high())
                    .containsExactly(
                            "1 to 31",
                            "150.0 to 201.0",
                            "0.00 to 10864.20",
                            "-999999999999.99 to 999999999999.98",
                            "4.2 to 4.2",
                            "1 to 50001");

            session.execute("CREATE TEMP VIEW customers_scaled AS " + scaler.transformSql());
            assertThat(rows(
                            session,
                            "SELECT day_of_month, height, account_balance, customer_ratings FROM customers_scaled"))
                    .containsExactly("0.0|0.0|0.0|0.0", "0.5|0.5|0.5|0.0", "1.0|1.0|1.0|0.0", "null|null|null|null");
            assertThat(rows(session, scaler.inverseSql()))
                    .containsExactly(
                            valid("1", "150.0cm", "$0.00", "-$999,999,999,999.99", "4.2stars", "1"),
                            valid("16", "175.5cm", "$5,432.10", "-$0.01", "4.2stars", "25001"),
                            valid("31", "201.0cm", "$10,864.20", "$999,999,999,999.98", "4.2stars", "50001"),
                            "32|false|not a day from 1 to 31|175.5cm\n|false|not a height like 175.5cm"
                                    + "|-$1.00|false|not an amount like $5,432.10"
                                    + "|$1,000,000,000,000.00|false|not an amount like $5,432.10 or -$5,432.10"
                                    + "|5.1stars|false|not a rating like 4.2stars, up to 5.0|null|false|missing");

            session.execute("CREATE OR REPLACE TEMP VIEW customers_scaled AS SELECT "
                    + Field.each(
                            field -> "1e300D AS " + field.column() + ", NULL AS " + field.column() + "_malformed"));
            assertThat(rows(session, scaler.inverseSql()).get(0))
                    .startsWith("null|false|outside the fitted range|null");
        }
    }

    @Test
    void aTableThatCannotBeFittedIsRefusedWithTheColumn() {
        try (Session session = TestSpark.session("4.1.1")) {
            session.execute(TABLE + "(1, 175.5, '$1.00', '$1.00', '4.2stars', 1)");
            assertThatThrownBy(() -> Scaler.fit(session)).hasMessageContaining("needs the column height STRING");
            session.execute(TABLE + "(1, 'tall', '$1.00', '$1.00', '4.2stars', 1)");
            assertThatThrownBy(() -> Scaler.fit(session))
                    .hasMessageContaining("The column height has no range to learn");
        }
    }

    private static String valid(String... values) {
        return List.of(values).stream().map(value -> value + "|true|null").collect(Collectors.joining("|"));
    }

    private static List<String> rows(Session session, String sql) {
        return session.execute(sql).stream().map(row -> row.mkString("|")).toList();
    }
}
