package io.sparkassay.compare.rows;

import static io.sparkassay.compare.rows.Rules.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.DifferenceBlocks;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginTest {
    private static final StructType SCHEMA =
            StructType.fromDDL("price DECIMAL(38, 2), seen TIMESTAMP, local TIMESTAMP_NTZ");
    private static final Rules RULES =
            DEFAULT.withinAmount("price", 0.01).withinSeconds("seen", 1).withinSeconds("local", 0.003);
    private static final List<Column> COLUMNS =
            ComparedColumns.of(SCHEMA, RULES).columns();

    private static boolean matches(Rules rules, int column, Object reference, Object candidate) {
        return ShapeAndFloats.cellsMatch(
                ComparedColumns.of(SCHEMA, rules).columns().get(column), reference, candidate);
    }

    @ParameterizedTest
    @CsvSource({
        "1.77, 1.78, true",
        "1.77, 1.79, false",
        "-0.01, 0.00, true",
        "-0.01, 0.01, false",
        "999999999999999999999999999999999999.99, 999999999999999999999999999999999999.98, true",
        "999999999999999999999999999999999999.99, 999999999999999999999999999999999999.97, false",
        "0.00, , false"
    })
    void aCentCountsAtAnySize(BigDecimal reference, BigDecimal candidate, boolean match) {
        assertThat(matches(RULES, 0, reference, candidate)).isEqualTo(match);
    }

    @Test
    void onlyARuleThatNamesADecimalGivesItAShare() {
        BigDecimal hundred = new BigDecimal("100.00");

        assertThat(matches(DEFAULT.withinPercent("price", 1), 0, hundred, new BigDecimal("99.00")))
                .isTrue();
        assertThat(matches(DEFAULT.withinPercent("price", 1), 0, hundred, new BigDecimal("98.99")))
                .isFalse();
        assertThat(matches(DEFAULT.withinPercent(1), 0, hundred, new BigDecimal("99.99")))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0001-01-01T00:00:00Z", "1969-12-31T23:59:59.5Z", "2024-03-10T09:59:59.999999Z", "9999-12-31T23:59:58Z"
    })
    void aMicrosecondCountsInAnyYear(Instant time) {
        LocalDateTime local = LocalDateTime.parse(time.toString().replace("Z", ""));

        assertThat(matches(RULES, 1, time, time.plusSeconds(1))).isTrue();
        assertThat(matches(RULES, 1, time, time.plusNanos(1_000_001_000))).isFalse();
        assertThat(matches(RULES, 2, local, local.plusNanos(3_000_000))).isTrue();
        assertThat(matches(RULES, 2, local, local.plusNanos(3_001_000))).isFalse();
    }

    @Test
    void rowsArePairedThoughTheirDecimalsRoundToOneDouble() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            BigInteger base = new BigInteger(1 + random.nextInt(125), random);
            List<List<Object>> reference = new ArrayList<>();
            List<List<Object>> candidate = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                BigInteger cents = base.add(BigInteger.valueOf(random.nextInt(6)));
                Instant seen = Instant.ofEpochMilli(random.nextInt(4000));
                reference.add(row(cents, seen));
                candidate.add(row(
                        cents.add(BigInteger.valueOf(random.nextInt(3) - 1)),
                        seen.plusMillis(random.nextInt(2001) - 1000)));
            }
            Collections.shuffle(candidate, random);
            assertThat(UnmatchedRows.among(COLUMNS, reference, candidate).isEmpty())
                    .isTrue();

            candidate.set(0, row(base.add(BigInteger.valueOf(7)), Instant.EPOCH));
            assertThat(UnmatchedRows.among(COLUMNS, reference, candidate).candidate())
                    .containsExactly(candidate.get(0));
        }
    }

    @Test
    void aMismatchSaysHowLateATimestampIs() {
        UnmatchedRows left = UnmatchedRows.among(
                COLUMNS,
                List.of(row(BigInteger.ONE, Instant.EPOCH)),
                List.of(row(BigInteger.TWO, Instant.ofEpochMilli(2500))));

        assertThat(new DifferenceBlocks(Difference.of(COLUMNS, left, 10), "reference", "candidate").sentences(1, true))
                .containsExactly(
                        "1 of 1 row differs.",
                        "The column that differs is seen.",
                        "The largest error is in seen: 1970-01-01 00:00:00Z against 1970-01-01 00:00:02.5Z, off by 2.5 s (tolerance 1 s).");
    }

    @Test
    void aToleranceMustSuitItsColumn() {
        assertThatThrownBy(() -> ComparedColumns.check(DEFAULT.withinAmount("seen", 1), SCHEMA, SCHEMA))
                .hasMessage(
                        "The column \"seen\" is TIMESTAMP, so its tolerance needs a unit, as in \"may differ by 1 second\".");
        assertThatThrownBy(() -> ComparedColumns.check(DEFAULT.withinSeconds("price", 1), SCHEMA, SCHEMA))
                .hasMessageContaining("only a timestamp column may differ by a time");
        assertThatThrownBy(() -> DEFAULT.withinSeconds("seen", -1)).hasMessageContaining("0 or more");
    }

    private static List<Object> row(BigInteger cents, Instant seen) {
        return Arrays.asList(new BigDecimal(cents, 2), seen, null);
    }
}
