package io.sparkassay.report;

import static io.sparkassay.report.Results.run;
import static io.sparkassay.report.Results.scenario;
import static io.sparkassay.report.Results.withoutGpu;
import static io.sparkassay.report.fixture.Samples.engine;
import static io.sparkassay.report.fixture.Samples.finding;
import static io.sparkassay.report.fixture.Samples.planned;
import static io.sparkassay.report.fixture.Samples.sameResults;
import static io.sparkassay.report.fixture.Samples.timing;
import static org.assertj.core.api.Assertions.assertThat;

import io.qameta.allure.context.MarkdownContext;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.report.fixture.Samples;
import io.sparkassay.saved.StoredData;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryMarkdownTest {
    private static String summary(ScenarioResult... scenarios) {
        RunResult run = run(scenarios);
        return SummaryMarkdown.of(run, Verdict.of(run));
    }

    @Test
    void eachBenchmarkHasARowInAnyLocale() {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(summary(scenario("join", timing("REGRESSION", 1.25, Map.of("mitigatedBy", "a=b")))))
                    .contains("""
                    | Benchmark | Reference | Candidate | Change | Verdict |
                    | --- | --- | --- | --- | --- |
                    | join | 2 s | 2.5 s | +25.0% (99% interval: +20.0% to +30.0%) | REGRESSION, mitigated by a=b |
                    """);
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void whatWasNotMeasuredIsNeverZero() {
        Finding open = finding(
                Topic.TIMING, Outcome.NOT_VERIFIED, Map.of("verdict", "INCONCLUSIVE", "ratio", 1.1, "low", 0.5));
        assertThat(summary(scenario("scan", open)))
                .contains(
                        "| scan | not measured | not measured | +10.0% (interval: -50.0% to unbounded) | INCONCLUSIVE |");
    }

    @Test
    void sidesTimedAloneShareALineAndHideNoOtherGap() {
        Stream<ScenarioResult> alone = IntStream.rangeClosed(1, 30)
                .mapToObj(i -> Results.ended(
                        "q" + i,
                        Status.PASSED,
                        null,
                        StoredData.finding(
                                Topic.TIMING,
                                Outcome.NOT_VERIFIED,
                                "It took " + i + " s.",
                                Map.of("candidateMedian", i, "candidate", Map.of("mean", i)),
                                List.of())));
        ScenarioResult open = scenario("open", timing("INCONCLUSIVE", 1.1, Map.of()));

        assertThat(summary(Stream.concat(alone, Stream.of(open)).toArray(ScenarioResult[]::new)))
                .containsPattern("timed alone.*\\(30 scenarios\\)\n- .*\\(open\\)\n");
    }

    @Test
    void likeSkipsAreListedOnceAndSubstitutionsAreCaveats() {
        Finding substituted = finding(
                Topic.ENGINE,
                Outcome.CAVEAT,
                Map.of(
                        "role",
                        "candidate",
                        "label",
                        "Spark 3.5.7",
                        "spark",
                        "3.5.7",
                        "substitutions",
                        List.of("an older shim")));
        assertThat(summary(withoutGpu("a"), withoutGpu("b"), scenario("c", substituted)))
                .containsSubsequence(
                        "## What was not verified",
                        "- Nothing ran on a GPU",
                        "- No GPU. (2 scenarios)",
                        "- No speed was compared.",
                        "## Caveats",
                        "- Spark 3.5.7 ran with substitutes: an older shim. (c)");
    }

    @Test
    void theGridPutsBothLevelsOfAQueryInOneCell() {
        assertThat(summary(
                        scenario("Q1", engine("candidate", "Spark 4.1.1"), planned("q"), sameResults()),
                        withoutGpu("Q1", engine("candidate", "Spark 4.1.1"))))
                .contains("| Spark 4.1.1 | \u2713 same results; \u2713 planned for GPU; ? not run: no GPU |");
    }

    @Test
    void aWideGridIsSplitAndLosesNoColumn() {
        RunResult wide = run(IntStream.range(0, 7)
                .mapToObj(i -> scenario("Q" + i, engine("candidate", "Spark 4.1.1")))
                .toArray(ScenarioResult[]::new));
        assertThat(Grid.of(wide).get(0).parts())
                .extracting(Grid::columns)
                .containsExactly(List.of("Q0", "Q1", "Q2", "Q3"), List.of("Q4", "Q5", "Q6"));
    }

    @Test
    void fallbackReasonsAreRankedByTheQueriesThatEachBlocks() {
        ScenarioResult screening = scenario(
                "all",
                planned("q1", "often", "often", "often"),
                planned("q2", "wide fare#12"),
                planned("q3", "wide fare#97L"));
        assertThat(summary(screening, scenario("another variant", planned("q1", "often"))))
                .contains("""
                | 2 | wide fare | Project | q2, q3 |
                | 1 | often | Project | q1 |
                """);
    }

    @Test
    void theSameSqlOnTwoCandidatesIsOneBlockedQuery() {
        Finding sql = finding(Topic.QUERY, Outcome.NOTE, Map.of("role", "candidate", "sql", "SELECT 1"));
        Finding blocked = finding(
                Topic.PLANNED,
                Outcome.FAILS,
                Map.of("device", "GPU", "fallbacks", List.of(Map.of("operator", "Sort", "reason", "why"))));
        assertThat(summary(scenario("on 3.5", sql, blocked), scenario("on 4.1", sql, blocked)))
                .contains("| 1 | why | Sort | on 3.5 |");
    }

    @Test
    void theLinesOfAFailureStayLinesAndStayText() {
        Problem error = new Problem(Category.QUERY_ERROR, "Refused.\n```\n" + Samples.MARKUP + "\n   ^^^", null);
        String html = new MarkdownContext().getValue().apply(summary(Results.ended("s", Status.BROKEN, error)));

        assertThat(html).doesNotContain("<img", "<strong>bold");
        assertThat(StringEscapeUtils.unescapeHtml4(html)).contains("<pre><code>", "```\n", Samples.MARKUP + "\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                Samples.MARKUP,
                "# title",
                "- item",
                "1. item",
                "`code` _it_ ~~gone~~ \\| \\",
                "<!-- &lt; ![a](b)",
                "total_amount __a__"
            })
    void usersTextRendersAsItself(String text) {
        Problem skip = new Problem(Category.NOT_RUN, text, null);
        String html = new MarkdownContext()
                .getValue()
                .apply(summary(
                        scenario(text, timing("STABLE", 1, Map.of())), Results.ended("s", Status.SKIPPED, skip)));

        assertThat(Pattern.compile("<(?:td|li)>([^<]*)<")
                        .matcher(html)
                        .results()
                        .map(cell -> StringEscapeUtils.unescapeHtml4(cell.group(1))))
                .contains(text, text + " (s)");
    }
}
