package io.sparkassay.compare.large;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostlyQueryTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SELECT a FROM t GROUP BY a LIMIT 100 | true", "SELECT 1 | true",
                        "SELECT a FROM t GROUP BY a LIMIT 101 | false",
                "SELECT a FROM t LIMIT 99999999999 | false", "SELECT a FROM t JOIN (SELECT a FROM u LIMIT 1) | false",
                        "TABLE totals | false"
            })
    void onlyALastLimitOrTheLackOfASourceShowsThatAResultIsSmall(String sql, boolean small) {
        assertThat(CostlyQuery.isPlainlySmall(sql, 100)).isEqualTo(small);
    }

    @ParameterizedTest
    @CsvSource({
        "43.7 MiB, Exchange hashpartitioning, true",
        "8.0 EiB, CometExchange rangepartitioning, true",
        "1.23E+25 B, Exchange hashpartitioning, true",
        "900.0 KiB, Exchange hashpartitioning, false",
        "43.7 MiB, Exchange SinglePartition, false",
        "43.7 MiB, BroadcastExchange HashedRelationBroadcastMode, false"
    })
    void aLargeSourceMustBeShuffled(String size, String operator, boolean costly) {
        String plan = """
    == Optimized Logical Plan ==
    Join Inner, Statistics(sizeInBytes=35.8 TiB)
    :- Range (0, 5, step=1), Statistics(sizeInBytes=40.0 B, rowCount=5)
    +- Relation [id#11L] parquet, Statistics(sizeInBytes=%s)

    == Physical Plan ==
    +- %s(id#11L, 200)
    """.formatted(size, operator);
        assertThat(CostlyQuery.shufflesMoreThan(1_000_000, plan)).isEqualTo(costly);
    }
}
