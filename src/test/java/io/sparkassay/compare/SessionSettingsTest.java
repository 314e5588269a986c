package io.sparkassay.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.rows.Rules;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A side's settings may change what its query returns, but never what the comparison makes of that. */
@Tag("spark")
class SessionSettingsTest {
    private static final Map<String, String> UNUSUAL = Map.ofEntries(
            Map.entry("spark.sql.timestampType", "TIMESTAMP_NTZ"),
            Map.entry("spark.sql.session.timeZone", "GMT+8:00"),
            Map.entry("spark.sql.ansi.enforceReservedKeywords", "true"),
            Map.entry("spark.sql.ansi.doubleQuotedIdentifiers", "true"),
            Map.entry("spark.sql.caseSensitive", "true"),
            Map.entry("spark.sql.parser.escapedStringLiterals", "true"),
            Map.entry("spark.sql.parser.quotedRegexColumnNames", "true"),
            Map.entry("spark.sql.variable.substitute", "false"),
            Map.entry("spark.sql.charAsVarchar", "true"),
            Map.entry("spark.sql.retainGroupColumns", "false"),
            Map.entry("spark.sql.groupByOrdinal", "false"),
            Map.entry("spark.sql.orderByOrdinal", "false"),
            Map.entry("spark.sql.legacy.castComplexTypesToString.enabled", "true"),
            Map.entry("spark.sql.legacy.sizeOfNull", "false"),
            Map.entry("spark.sql.execution.arrow.useLargeVarTypes", "true"));

    private static final String QUERY = """
        SELECT id DIV 3 AS k, %s * id AS x, CAST(timestamp_seconds(id) AS VARIANT) AS v,
          array(named_struct('t', timestamp_seconds(id), 'n', TIMESTAMP_NTZ'2024-01-01 00:00:00', 'i', INTERVAL 1 DAY,
            'm', map(timestamp_seconds(id), CAST('a' AS CHAR(2))), 'none', NULL)) AS s
        FROM range(%s, 1) ORDER BY k""";

    @AutoClose
    private final Sessions usual = new Sessions();

    @AutoClose
    private final Sessions unusual = new Sessions();

    @ParameterizedTest
    @CsvSource({"ON_CLIENT, false", "IN_SPARK, true"})
    void theSameRowsMatchAndOthersDoNot(Route route, String ansi) {
        UNUSUAL.forEach(unusual.on(Sessions.NEW)::set);
        unusual.on(Sessions.NEW).set("spark.sql.ansi.enabled", ansi);
        Result reference = usual.run(Sessions.NEW, QUERY.formatted("1.5D", "0, 9, 1"), route);
        Result same = unusual.run(Sessions.NEW, QUERY.formatted("1.5D", "8, -1, -1"), route);
        Result other = unusual.run(Sessions.NEW, QUERY.formatted("IF(id = 4, 2D, 1.5D)", "0, 9, 1"), route);

        Comparison comparison = Comparer.compare(reference, same, Rules.DEFAULT.asQueryOrders());
        assertThat(comparison.matches()).as(comparison.toString()).isTrue();
        assertThat(same.checksum()).isEqualTo(reference.checksum());
        assertThat(Comparer.compare(reference, other, Rules.DEFAULT)
                        .difference()
                        .columns())
                .isEqualTo(Map.of("x", 1L));
    }

    @Test
    void anExpectedTableTakesAnyZoneThatSparkTakes() {
        for (String zone : List.of("GMT+8:00", "+8:00", "-08:3", "UTC+8", "PST", "Z")) {
            usual.on(Sessions.NEW).set("spark.sql.session.timeZone", zone);
            Result result = usual.run(Sessions.NEW, "SELECT TIMESTAMP'2024-01-01 09:30:00' AS t", Route.ON_CLIENT);

            assertThat(Expectation.compare(List.of(List.of("t"), List.of("2024-01-01 09:30:00")), result, Rules.DEFAULT)
                            .matches())
                    .as(zone)
                    .isTrue();
        }
    }

    @Test
    void onlyAGeneratedDatabaseIsLeftOutOfAColumnsName() {
        String query = "SELECT array(named_struct('%1$s', 1)) AS `spark_catalog.%1$s.f(id)`";
        String reference = query.formatted("assay_0123456789ab");

        assertThat(usual.compare(reference, query.formatted("assay_ba9876543210"), Rules.DEFAULT, Route.ON_CLIENT)
                        .matches())
                .isTrue();
        assertThat(usual.compare(reference, query.formatted("assay_sales"), Rules.DEFAULT, Route.ON_CLIENT)
                        .schemaChanges())
                .isNotEmpty();
    }
}
