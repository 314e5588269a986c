package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.report.fixture.Samples;
import io.sparkassay.verdict.ScenarioResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real browser. Screenshots are left in target/screenshots. */
@Tag("browser")
class ReportPageTest {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");
    private static final String MATRIX = """
            Feature: Samples
              Rule: Q1
                Scenario Outline: timed
                  * a sample candidate "<candidate>"
                  * sample results that match
                  * a sample <verdict> timing of <ratio>
                  Examples:
                    | candidate              | verdict     | ratio |
                    | Spark 4.1.1            | STABLE      | 1.02  |
                    | Spark 4.1.1 with Comet | IMPROVEMENT | 0.5   |
              Rule: Q2
                Scenario: compared
                  * a sample candidate "Spark 4.1.1"
                  * sample results that differ
                Scenario: planned
                  * a sample candidate "Spark 4.1.1 with RAPIDS baseline"
                  * a sample fallback
                Scenario: executed
                  * a sample candidate "Spark 4.1.1 with RAPIDS baseline"
                  * a sample lack of a GPU
            """;

    private static Browser browser;
    private static Path page;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        browser = new Browser();
        SampleRun.of(folder, MATRIX.replace("0.5 ", "0.6 "));
        page = SampleRun.of(folder, MATRIX).out().resolve("report/index.html");
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void thePageMadeNoRequestAndHadNoError() {
        assertThat(browser.requests()).isNotEmpty().allMatch(url -> url.matches("(data|blob|file):.*"));
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theOverviewOpensOnTheAnswer() throws IOException {
        browser.open(page, "");

        assertThat(browser.find(".widgets-grid > :first-child h1").getText())
                .isEqualTo(
                        "INVESTIGATE: 1 scenario gave wrong results. Also, the query q1 left work on the CPU. Nothing ran on a GPU.");
        assertThat(browser.find(".assay-overview").getText())
                .contains(
                        "What was not verified",
                        "This machine has no GPU.",
                        "corr is not supported",
                        "-50.0% (99% interval: -55.0% to -45.0%)");
        assertThat(browser.count(".assay-overview .assay-interval")).isEqualTo(2);
        assertThat(browser.find("[data-id=environment] .widget__table").getText())
                .contains("References", "Spark 3.5.7");
        assertThat(browser.find(".assay-keys").getText()).contains("Test cases in each run", "skipped");
        browser.screenshot(SCREENSHOTS.resolve("overview.png"));
    }

    @Test
    void theOverviewPrintsOnAsManyPagesAsItNeeds() {
        browser.open(page, "");
        browser.find(".assay-overview");

        assertThat(browser.printedPages(10)).isGreaterThan(1);
    }

    @Test
    void aGridCellLeadsToTheScenarioWhoseFindingShowsWithoutAClick() throws IOException {
        browser.open(page, "");
        browser.find(".assay-grid a.assay-bad").click();

        assertThat(browser.find(".status-details__message").getText()).isEqualTo("1 of 7 rows differs.");
        assertThat(browser.find(".assay-finding mark").getText()).isEqualTo("2.5");
        browser.screenshot(SCREENSHOTS.resolve("scenario.png"));
    }

    @Test
    void behaviorsAndCategoriesAreFilledIn() {
        browser.open(page, "behaviors");
        browser.find("a[href^='#behaviors/']");
        browser.find(".node__title").click();
        assertThat(browser.find(".tree__content").getText()).contains("Samples", "Q1", "Q2");

        browser.open(page, "categories");
        browser.find("a[href^='#categories/']");
        assertThat(browser.find(".tree__content").getText()).contains("Wrong results", "CPU fallbacks", "Not run");
    }

    @Test
    void usersTextStaysTextOnEveryPage(@TempDir Path folder) throws IOException {
        SampleRun run = SampleRun.of(
                folder, """
                Feature: MARKUP
                  MARKUP
                  Rule: MARKUP
                    Scenario Outline: MARKUP
                      * sample mark-up in MARKUP
                        | CELL |
                      Examples:
                        | CELL                                   |
                        | x://"><img class=planted src=data:,>   |
                    Scenario: error
                      * a sample error with mark-up
                """.replace("MARKUP", Samples.MARKUP).replace("CELL", Samples.MARKUP.replace("|", "")));
        Path marked = run.out().resolve("report/index.html");

        for (ScenarioResult scenario : run.result().scenarios()) {
            browser.open(marked, "testresult/" + scenario.id());
            browser.find("[data-copy$=':" + scenario.origin().line() + "']");
            assertThat(browser.find(".status-details__message").getText()).endsWith(Samples.MARKUP);
            assertThat(browser.count(".planted")).isZero();
            browser.screenshot(
                    SCREENSHOTS.resolve("mark-up-" + scenario.origin().line() + ".png"));
        }
        Map.of(
                        "",
                        "[data-id=environment] .widget__table",
                        "suites",
                        "a[href^='#suites/'].node",
                        "categories",
                        "a[href^='#categories/'].node",
                        "behaviors",
                        "a[href^='#behaviors/'].node",
                        "timeline",
                        ".timeline__item",
                        "graph",
                        ".chart__arc")
                .forEach((tab, loaded) -> {
                    browser.open(marked, tab);
                    browser.find(loaded);
                    assertThat(browser.count(".planted")).as(tab).isZero();
                });
        assertThat(run.packed().entrySet())
                .filteredOn(file ->
                        file.getKey().endsWith(".csv") && file.getValue().contains("=1+1"))
                .hasSizeGreaterThanOrEqualTo(3)
                .allSatisfy(file -> assertThat(file.getValue()).doesNotContainPattern("(?m)(^|,)\"?=1"));
    }
}
