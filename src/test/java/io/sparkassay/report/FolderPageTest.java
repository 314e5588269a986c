package io.sparkassay.report;

import static io.sparkassay.report.fixture.Folder.ANSI;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.report.fixture.Folder;
import io.sparkassay.report.fixture.Samples;
import io.sparkassay.saved.Json;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.WebElement;

/** The report of a folder of queries in a real browser. Screenshots are left in target/screenshots. */
@Tag("browser")
@Tag("slow")
class FolderPageTest {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");
    private static final String LONG_NAME = "com.example.warehouse.NightlyRevenueReconciliationAcrossAllRegions";
    private static final String FOLDER = "The shop's queries give the same results";

    private static Browser browser;
    private static RunResult run;
    private static Path out;

    @BeforeAll
    static void start(@TempDir Path folder) {
        browser = new Browser();
        out = folder;
        Report.write(runOf(new Folder().differing(3, ANSI)), Recorded.NOTHING, out);
        run = runOf(new Folder()
                .matching(2)
                .empty()
                .differing(4, ANSI)
                .differing(1)
                .refused()
                .unchecked());
        Report.write(run, Recorded.NOTHING, out);
    }

    private static RunResult runOf(Folder folder) {
        Finding engine = Samples.engine("candidate", "Spark 4.1.1");
        return Results.run(
                folder.scenario(FOLDER),
                Results.scenario(LONG_NAME + "1", engine, Samples.sameResults(), Samples.timing("STABLE", 1, Map.of())),
                Results.scenario(LONG_NAME + "2", engine, Samples.planned("join.sql", LONG_NAME.repeat(3))),
                Results.withoutGpu(LONG_NAME + "3", engine),
                Results.withoutGpu(LONG_NAME + "4", engine));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void onALaptop() {
        browser.screen(1366, 768, false);
    }

    @AfterEach
    void thePageHadNoError() {
        assertThat(browser.errors()).isEmpty();
    }

    private static void open(String fragment) {
        browser.open(out.resolve(OutputFolder.PAGE), fragment);
    }

    private static String idOf(String name) {
        return run.scenarios().stream()
                .flatMap(ScenarioResult::withParts)
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow()
                .id();
    }

    private static List<String> texts(String css) {
        return browser.findAll(css).stream().map(WebElement::getText).toList();
    }

    @Test
    void everyTabCountsWhatTheBannerCounts() throws IOException {
        List<String> counts = List.of("4 passed", "6 failed", "1 broken", "3 skipped");
        open("");
        assertThat(browser.find(".assay-total").getText()).isEqualTo("14 test cases:");
        assertThat(texts(".assay-counts .assay-badge")).isEqualTo(counts);
        assertThat(browser.find(".assay-verdict").getText()).contains("11 queries and 3 scenarios");

        for (String tab : List.of("suites", "behaviors")) {
            open(tab);
            browser.find("a[href^='#" + tab + "/']");
            assertThat(List.of("passed", "failed", "broken", "skipped"))
                    .map(status -> browser.find(".status-toggle [data-status=" + status + "]")
                                    .getText() + " " + status)
                    .as(tab)
                    .isEqualTo(counts);
        }
        open("graph");
        assertThat(texts(".assay-tally span")).isEqualTo(counts);
        assertThat(browser.find(".status-widget").getText()).doesNotContain("%");
        open("timeline");
        WebElement bar =
                browser.find(".timeline__chart a[*|href$='" + idOf("q4.sql") + "'] rect[width]:not([width='0'])");
        assertThat(Double.parseDouble(bar.getDomAttribute("width"))).isPositive();
        assertThat(browser.count(".timeline__chart a")).isEqualTo(14);

        assertThat(out.resolve(OutputFolder.SUMMARY)).content().contains("14 test cases: " + String.join(", ", counts));
        assertThat(out.resolve(OutputFolder.JUNIT))
                .content()
                .contains("tests=\"14\" failures=\"6\" errors=\"1\" skipped=\"3\"");
        Map<String, String> charts = new SampleRun(out, "", false).packed();
        assertThat(charts.get("widgets/history-trend.json"))
                .contains("\"failed\":6,\"broken\":1,\"skipped\":3,\"passed\":4");
        for (String chart : List.of("severity", "duration")) {
            assertThat(Json.MAPPER.readTree(charts.get("widgets/" + chart + ".json")))
                    .as(chart)
                    .hasSize(14);
        }
    }

    @Test
    void everyLinkOfTheOverviewLandsOnThePageThatItNames() {
        open("");
        Map<String, String> links = browser.findAll(".assay-overview a:not(.assay-badge)").stream()
                .collect(Collectors.toMap(
                        link -> link.getDomAttribute("href") + " " + link.getDomProperty("textContent"),
                        link -> link.getDomProperty("textContent"),
                        (one, same) -> one));

        assertThat(links).hasSize(14);
        links.forEach((link, name) -> {
            open(link.substring(1, link.indexOf(' ')));
            browser.findText(".test-result__name", name);
        });
    }

    @Test
    void aQuerysPageHasItsRowsCauseReproducerHistoryAndScenario() {
        open("");
        browser.find(".assay-links a[href$='" + idOf("q4.sql") + "']").click();
        browser.findText(".test-result__name", "q4.sql");

        assertThat(browser.find(".test-result").getText())
                .contains("goes away with " + ANSI, "from_4", "reproducer.sql", "1s 250ms")
                .contains("The reference is Spark 3.5.7.", "The candidate is Spark 4.1.1.")
                .doesNotContain("from_5");
        assertThat(browser.find(".assay-finding mark").getText()).isEqualTo("2.5");
        browser.find(".assay-parent a").click();
        browser.findText(".test-result__name", FOLDER);
        assertThat(browser.find(".assay h2").getText())
                .isEqualTo("10 queries: 3 passed, 5 failed, 1 broken, 1 skipped");
        browser.find(".assay-cases a[href$='" + idOf("q1.sql") + "']").click();
        browser.findText(".test-result__name", "q1.sql");
        browser.find(".tabs a[href$='/history']").click();
        assertThat(browser.find(".test-result-history").getText())
                .containsIgnoringCase("failed")
                .contains("(1 of 2)");
    }

    @Test
    void anEmptyComparisonOpensOnItsDoubtAndAnErrorKeepsItsLines() {
        open("testresult/" + idOf("q3.sql"));
        browser.findText(".test-result__name", "q3.sql");
        assertThat(browser.find(".status-details__message").getText()).startsWith("Both results are empty.");

        open("");
        assertThat(browser.find(".assay-overview li pre").getText()).isEqualTo(Folder.CARET);
    }

    @Test
    void anAcceptedDifferenceLeadsToItsRowsAndIsNotCalledAMatch(@TempDir Path folder) throws IOException {
        Report.write(
                Results.run(new Folder().matching(2).accepted("it now rounds").scenario(FOLDER)),
                Recorded.NOTHING,
                folder);
        browser.open(folder.resolve(OutputFolder.PAGE), "");

        assertThat(browser.find(".assay-verdict h1").getText())
                .isEqualTo("PROCEED WITH CAUTION: the results match in 2 queries, but 1 difference was accepted.");
        browser.screenshot(SCREENSHOTS.resolve("accepted.png"));
        browser.find(".assay-overview li a[href$='" + idOf("q3.sql") + "']").click();
        browser.findText(".test-result__name", "q3.sql");
        assertThat(browser.find(".status-details__message").getText())
                .contains("Accepted: column fare (it now rounds)");
        assertThat(browser.find(".assay-finding mark").getText()).isEqualTo("2.5");
    }

    @ParameterizedTest
    @CsvSource({"laptop, 1366, false", "phone, 390, true"})
    void nothingIsPushedOffTheScreen(String device, int width, boolean phone) throws IOException {
        browser.screen(width, 1800, phone);
        open("");
        browser.find(".assay-overview");

        // On a phone, a wide table scrolls inside its frame.
        assertThat(browser.overflowing(".widgets-grid, .assay-overview, .assay-verdict h1"
                        + (phone ? "" : ", .assay-scroll, .assay-grid th")))
                .isEmpty();
        assertThat(browser.find(".assay-verdict").getSize().getWidth()).isGreaterThan(width * 3 / 4);
        browser.screenshot(SCREENSHOTS.resolve(device + "-overview.png"));
        for (String name : List.of("q4.sql", FOLDER)) {
            open("testresult/" + idOf(name));
            browser.findText(".test-result__name", name);
            assertThat(browser.overflowing(".app__content, .assay")).isEmpty();
            browser.screenshot(SCREENSHOTS.resolve(device + (name.equals(FOLDER) ? "-folder.png" : "-query.png")));
        }
        open("suites");
        String leaf = browser.find("a.node[href*='" + idOf("q4.sql") + "']").getDomAttribute("href");
        open(leaf.substring(1));
        assertThat(browser.find(".side-by-side .assay").getSize().getWidth()).isGreaterThan(300);
    }

    @Test
    void tagsGiveAScenarioAndItsQueriesTheirIssueTestCaseAndOwner(@TempDir Path folder) throws IOException {
        Map<String, String> patterns = Map.of(
                "allure.link.issue.pattern",
                "https://issues.invalid/{}",
                "allure.link.tms.pattern",
                "https://tests.invalid/{}");
        SampleRun tagged;
        patterns.forEach(System::setProperty);
        try {
            tagged = SampleRun.of(
                    folder,
                    "@owner=bo\nFeature: F\n@owner=ana @issue=DATA-7 @tmsLink=TC-9\nScenario: S\n* a sample fallback");
        } finally {
            patterns.keySet().forEach(System::clearProperty);
        }

        assertThat(tagged.result().scenarios().get(0).withParts()).hasSize(2).allSatisfy(each -> {
            browser.open(tagged.out().resolve(OutputFolder.PAGE), "testresult/" + each.id());
            browser.findText(".test-result__name", each.name());
            assertThat(browser.find("a[href='https://issues.invalid/DATA-7']").getText())
                    .isEqualTo("DATA-7");
            assertThat(browser.find("a[href='https://tests.invalid/TC-9']").getText())
                    .isEqualTo("TC-9");
            assertThat(browser.find(".test-result").getText()).containsPattern("Owner\\s+ana");
        });
    }

    @Test
    @Tag("long-running")
    void oneFileIsFoundAmongAThousand(@TempDir Path folder) throws IOException {
        RunResult large = Results.run(
                new Folder().matching(600).differing(399, ANSI).empty().scenario(FOLDER));
        Report.write(large, Recorded.NOTHING, folder);
        Path page = folder.resolve(OutputFolder.PAGE);

        Instant began = Instant.now();
        browser.open(page, "");
        assertThat(browser.find(".assay-verdict h1").getText()).contains("399 of 1,000 queries differ");
        Duration opening = Duration.between(began, Instant.now());
        browser.find(".assay-cases input").sendKeys("Q777");
        assertThat(browser.count(".assay-cases li:not([hidden])")).isEqualTo(1);
        browser.screenshot(SCREENSHOTS.resolve("thousand.png"));
        browser.find(".assay-cases li:not([hidden]) a").click();
        browser.findText(".test-result__name", "q777.sql");

        assertThat(browser.find(".assay").getText()).contains("SELECT * FROM t777");
        System.out.println("The report of 1,000 files has " + Files.size(page) + " bytes and opened in " + opening);
        assertThat(Files.size(page)).isLessThan(15_000_000);
        assertThat(opening).isLessThan(Duration.ofSeconds(30));
    }
}
