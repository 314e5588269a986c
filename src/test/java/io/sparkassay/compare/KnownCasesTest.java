package io.sparkassay.compare;

import static io.sparkassay.compare.Sessions.NEW;
import static io.sparkassay.compare.Sessions.OLD;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.rows.Rules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * The sides are the two versions, or those of -Dcases.reference and -Dcases.candidate. On the client the cases of 3
 * million rows shrink to 3,000, unless -Dcases.rows says otherwise: all of them need a heap of 5 GB.
 */
@Tag("spark")
class KnownCasesTest {
    private static final String REFERENCE = System.getProperty("cases.reference", OLD);
    private static final String CANDIDATE = System.getProperty("cases.candidate", NEW);
    private static final int ROWS_ON_CLIENT = Integer.getInteger("cases.rows", 3000);

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "comparisons.tsv", delimiter = '\t', numLinesToSkip = 1)
    void eachCaseHasItsOutcomeOnBothRoutes(
            String name, String reference, String candidate, String words, String outcome) {
        Map<String, String> checksums = new HashMap<>();
        for (Route route : List.of(Route.IN_SPARK, Route.ON_CLIENT)) {
            Result ours = SPARK.run(REFERENCE, sized(reference, route), route);
            Result theirs = SPARK.run(CANDIDATE, sized(candidate, route), route);

            Comparison comparison = Comparer.compare(ours, theirs, rules(words));

            assertThat(comparison.matches()).as(route.name()).isEqualTo(outcome.equals("pass"));
            assertThat(comparison.inSpark()).isEqualTo(route == Route.IN_SPARK && ours.rows() > 0);
            assertThat(comparison.secondRun()).isNotEqualTo(Comparison.SecondRun.DISAGREED);
            for (Result result : List.of(ours, theirs)) {
                assertThat(result.checksum())
                        .isEqualTo(checksums.computeIfAbsent(result.sql(), unused -> result.checksum()));
            }
        }
    }

    private static String sized(String sql, Route route) {
        return route == Route.IN_SPARK ? sql : sql.replace("range(3000000)", "range(" + ROWS_ON_CLIENT + ")");
    }

    private static Rules rules(String words) {
        if (words.startsWith("match within ")) {
            return Rules.DEFAULT.withinPercent(Double.parseDouble(words.replaceAll("[^\\d.]", "")));
        }
        return words.equals("match in order") ? Rules.DEFAULT.inOrder() : Rules.DEFAULT;
    }
}
