package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.sparkassay.config.TextFile;
import io.sparkassay.finding.Finding;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.SharedData;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TLC's own records, against answers computed with DuckDB. */
@Tag("spark")
@Tag("slow")
class RealTripsTest {
    private static String green() {
        return "assay.taxi.trips=" + SharedData.resolve("nyc-taxi") + "/green_*.parquet";
    }

    @Test
    void theMainJobGivesTheKnownAnswersAcrossMonthsThatDrift() {
        String oneRowOfEachQuery = TextFile.read(Path.of("features/gpu/planned.feature"))
                .replaceAll("(?m)^ *\\| (3\\.5\\.8|4\\.1\\.\\d|3\\.5\\.7 +\\| baseline) .*\\n", "");

        List<Scenarios.Outcome> rows = Scenarios.runFeature(oneRowOfEachQuery, green());

        assertThat(rows).hasSize(5).allSatisfy(Scenarios.Outcome::assertPassed);
        List<Finding> findings =
                rows.stream().flatMap(row -> row.findings().stream()).toList();
        assertThat(findings)
                .filteredOn(finding -> finding.topic() == Finding.Topic.DATA)
                .allMatch(finding -> StoredData.of(finding).get("synthetic").equals(false));
        assertThat(findings.stream()
                        .map(finding -> StoredData.of(finding).get("rows"))
                        .toList()
                        .toString())
                .contains("[[205064]]", "[NULL, 13682, 28.8960627101", "163155, 21.3134574484", "5, 60.8")
                .containsPattern("Manhattan, \\d+, 12724]")
                .containsPattern("Unknown, \\d+, 83]");
        Map<String, Double> known =
                Map.of("intercept", 20.779931, "passenger_count", 0.272058, "trip_distance", 0.140767);
        assertThat(findings)
                .filteredOn(finding -> StoredData.of(finding).containsKey("coefficients"))
                .as("by SQL sums, and by Spark ML on each side")
                .hasSize(3)
                .allSatisfy(fit -> assertThat(StoredData.of(fit).get("coefficients"))
                        .asInstanceOf(MAP)
                        .hasSize(3)
                        .allSatisfy(
                                (term, value) -> assertThat((Double) value).isCloseTo(known.get(term), within(1e-6))));
    }

    @Test
    void theUnboundedSelfJoinGivesTheKnownPairs() {
        Scenarios.run("""
                        Given Spark 4.1.1
                        And the NYC taxi trips
                        When the candidate runs:
                          '''
                          WITH long AS (SELECT passenger_count FROM trips WHERE trip_distance > 5)
                          SELECT count(*) AS pairs FROM long a JOIN long b USING (passenger_count)
                          '''
                        Then the candidate returns:
                          | pairs     |
                          | 361404074 |
                        """, green()).assertPassed();
    }

    @ParameterizedTest
    @CsvSource({
        "4.1.1, yellow_tripdata_2025-02.sample5000.parquet, 5000, 125524.09",
        "3.5.7, yellow_tripdata_sample_2019-01.csv, 10000, 157242.31",
        "3.5.7, yellow_*, 15000, 282766.40"
    })
    void yellowTripsOfAnyEditionAreRead(String version, String files, long trips, String total) {
        Scenarios.run(
                        """
                        Given Spark %s
                        And the NYC taxi trips
                        When the candidate runs:
                          '''
                          SELECT count(*) AS trips, CAST(sum(total_amount) AS DECIMAL(12, 2)) AS total
                          FROM trips JOIN zones ON PULocationID = LocationID
                          WHERE year(tpep_pickup_datetime) BETWEEN 2008 AND 2025
                          '''
                        Then the candidate returns:
                          | trips | total |
                          | %d    | %s    |
                        """.formatted(version, trips, total),
                        "assay.taxi.trips=" + SharedData.resolve("nyc-taxi") + "/" + files)
                .assertPassed();
    }
}
