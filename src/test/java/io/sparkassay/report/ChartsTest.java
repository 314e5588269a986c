package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.saved.StoredData;
import io.sparkassay.saved.Trends;
import io.sparkassay.verdict.Parts;
import io.sparkassay.verdict.ScenarioResult;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChartsTest {
    private static List<Double> numbers(Html chart, String pattern) {
        return Pattern.compile(pattern)
                .matcher(chart.toString())
                .results()
                .map(match -> Double.parseDouble(match.group(1)))
                .toList();
    }

    @Test
    void barsAreInProportionAndHaveAUnitAndALegend() {
        Html chart = BarChart.of(new Block.Bars(
                "Time", "seconds", List.of(new Block.Bar("q", "reference", 1), new Block.Bar("q", "candidate", 4))));

        List<Double> widths = numbers(chart, "width=\"([\\d.]+)\" height=\"13.0\"");
        assertThat(widths.get(1) / widths.get(0)).isBetween(3.99, 4.01);
        assertThat(chart.toString()).contains(">seconds<", ">reference<", ">candidate<");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -3, 1e-9, 1e15, Double.NaN, Double.POSITIVE_INFINITY})
    void everyValueStaysOnTheCanvas(double value) {
        Html bars = BarChart.of(new Block.Bars("t", "u", List.of(new Block.Bar("g", "s", value, null, 1e30))));
        Html lines = LineChart.of(new Block.Lines(
                "t", "x", "y", List.of(new Block.Series("s", List.of(new Block.Point(value, value)))), List.of()));

        for (Html chart : List.of(bars, lines)) {
            assertThat(numbers(chart, " (?:x1|x2|cx|cy|width)=\"([^\"]+)\""))
                    .isNotEmpty()
                    .allSatisfy(pixel -> assertThat(pixel).isBetween(0.0, Svg.WIDTH));
        }
    }

    @Test
    void twoSingleRunsAreChartedWithoutAVerdict() {
        ScenarioResult both = Results.scenario("both", query("reference", 2), query("candidate", 1));
        Trends none = new Trends(Map.of());

        assertThat(ScenarioPage.of(Parts.of(both), none).toString())
                .contains("SELECT 1 &lt; 2", "no verdict on speed", "<svg");
        assertThat(ScenarioPage.of(Parts.of(Results.scenario("one", query("candidate", 1))), none)
                        .toString())
                .doesNotContain("<svg");
    }

    private static Finding query(String role, double seconds) {
        return StoredData.finding(
                Topic.QUERY,
                Outcome.NOTE,
                "Ran.",
                Map.of("role", role, "sql", "SELECT 1 < 2", "seconds", seconds, "rowCount", 1),
                List.of(new Block.Code("SQL", "SELECT 1 < 2")));
    }
}
