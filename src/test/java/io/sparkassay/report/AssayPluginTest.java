package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.sparkassay.config.Resources;
import io.sparkassay.config.TextFile;
import io.sparkassay.report.fixture.SampleSteps;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class AssayPluginTest {
    private static final String EVERY_ENDING = """
            Feature: Endings
              Scenario: differs
                * sample results that differ
              Scenario: falls back
                * a sample fallback
              Scenario: slower
                * a sample REGRESSION timing of 1.5
              Scenario: no GPU
                * a sample lack of a GPU
              Scenario: undefined
                * a step that nobody wrote
              Scenario Outline: error
                * a sample <kind> error
                Examples:
                  | kind           |
                  | TIME_OUT       |
                  | INFRASTRUCTURE |
                  | unknown        |
              Rule: Q1
                Scenario: matches
                  * a sample candidate "Spark 4.1.1"
                  * sample results that match
            """;

    private static SampleRun run;

    @TempDir
    Path folder;

    @BeforeAll
    static void runEveryEnding(@TempDir Path shared) throws IOException {
        run = SampleRun.of(shared, EVERY_ENDING);
    }

    @Test
    void aCheckFailsAnErrorBreaksAndALackSkips() {
        assertThat(run.result().scenarios())
                .extracting(
                        ScenarioResult::title,
                        ScenarioResult::status,
                        scenario -> scenario.problem() == null
                                ? null
                                : scenario.problem().category())
                .containsExactly(
                        tuple("differs", Status.FAILED, Category.WRONG_RESULTS),
                        tuple("falls back", Status.FAILED, Category.CPU_FALLBACK),
                        tuple("slower", Status.FAILED, Category.REGRESSION),
                        tuple("no GPU", Status.SKIPPED, Category.NOT_RUN),
                        tuple("undefined", Status.BROKEN, Category.BAD_INPUT),
                        tuple("error [TIME_OUT]", Status.BROKEN, Category.TIME_OUT),
                        tuple("error [INFRASTRUCTURE]", Status.BROKEN, Category.INFRASTRUCTURE),
                        tuple("error [unknown]", Status.BROKEN, Category.ERROR),
                        tuple("matches", Status.PASSED, null));
    }

    @Test
    void allureHasTheSameStatusesAndFilesEachProblemOnce() throws IOException {
        assertThat(run.rawResults())
                .extracting(result -> result.path("status").asText())
                .containsExactlyInAnyOrder(
                        "failed", "failed", "failed", "failed", "skipped", "broken", "broken", "broken", "broken",
                        "passed");
        assertThat(Json.MAPPER
                        .readTree(run.packed().get("widgets/categories.json"))
                        .path("items"))
                .allSatisfy(item -> assertThat(item.at("/statistic/total").asInt())
                        .as("A screened query is counted in the place of its scenario")
                        .isEqualTo(1))
                .extracting(item -> item.path("name").asText())
                .containsExactlyInAnyOrder(
                        "Wrong results",
                        "CPU fallbacks",
                        "Regressions",
                        "Not run",
                        "Bad input",
                        "Time-outs",
                        "Infrastructure",
                        "Other errors");
    }

    @Test
    void allureKnowsEveryCategory() throws IOException {
        assertThat(Json.MAPPER
                        .readTree(Resources.text("allure/categories.json"))
                        .findValuesAsText("traceRegex"))
                .containsExactlyElementsOf(Arrays.stream(Category.values())
                        .map(category -> "Category: " + category.title() + "\\n.*")
                        .toList());
    }

    @Test
    void theConsoleExplainsEachEndingWithoutAStackTrace() {
        assertThat(run.console().replaceAll(" \\([\\d.]+ s\\)", ""))
                .contains("""
                          FAILED   differs
                                   1 of 7 rows differs.
                                   Rows that differ:
                                     | side      | fare  |
                                     | reference | 1.5   |
                                     | candidate | >2.5< |
                        """)
                .contains(
                        "> +- Project",
                        "sample.feature:4",
                        "SKIPPED  no GPU\n           This machine has no GPU.",
                        "There is no step \"* a step that nobody wrote\"")
                .contains(
                        "Endings > Q1\n  PASSED   matches",
                        "9 scenarios: 1 passed, 3 failed, 4 broken, 1 skipped\n9 test cases: 1 passed, 3 failed, 4 broken, 1 skipped\nINVESTIGATE: 1 scenario gave wrong results")
                .contains("Report: " + run.out().resolve("report/index.html"))
                .doesNotContain("\tat ");
    }

    @Test
    void junitXmlTellsFailuresFromErrorsAndSkips() throws Exception {
        Element root = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(run.out().resolve("junit.xml").toFile())
                .getDocumentElement();

        assertThat(Stream.of("tests", "failures", "errors", "skipped").map(root::getAttribute))
                .containsExactly("9", "3", "4", "1");
        assertThat(Stream.of("testcase", "failure", "error", "skipped")
                        .map(name -> root.getElementsByTagName(name).getLength()))
                .containsExactly(9, 3, 4, 1);
        assertThat(TextFile.read(run.out().resolve("junit.xml"))).containsPattern("name=\"[^\"]*: q1\"");
        assertThat(root.getElementsByTagName("failure").item(0).getTextContent())
                .contains(">2.5<");
    }

    @Test
    void aSkipThatAnOptionRefusesIsAFailureThatWasNotRun() throws IOException {
        SampleRun strict = SampleRun.of(folder, "Feature: F\n Scenario: S\n  * a sample lack of a GPU", true);

        ScenarioResult scenario = strict.result().scenarios().get(0);
        assertThat(scenario.status()).isEqualTo(Status.FAILED);
        assertThat(scenario.problem().category()).isEqualTo(Category.NOT_RUN);
        assertThat(strict.console()).containsPattern("INVESTIGATE: .* nothing ran on a GPU");
    }

    @Test
    void historyFollowsAScenarioThatMovesAndOldResultsGo() throws IOException {
        String timed = " Scenario: timed\n  * a sample STABLE timing of %s\n";
        String twin = " Scenario: twin\n  * sample results that match\n";
        String id = SampleRun.of(folder, "Feature: F\n" + timed.formatted("0.5"))
                .result()
                .scenarios()
                .get(0)
                .id();
        Path theirs = Files.writeString(
                folder.resolve("out/allure-results/" + UUID.randomUUID() + "-result.json"), "{\"name\":\"theirs\"}");

        SampleRun second = SampleRun.of(folder, "Feature: F\n\n" + twin + twin + timed.formatted("0.25"));

        assertThat(second.result().scenarios())
                .extracting(ScenarioResult::id)
                .doesNotHaveDuplicates()
                .endsWith(id);
        assertThat(second.rawResults())
                .extracting(result -> result.path("name").asText())
                .containsExactlyInAnyOrder("twin", "twin", "timed", "theirs");
        assertThat(theirs).exists();
        Map<String, String> page = second.packed();
        assertThat(page.get("data/suites.json")).doesNotContain("theirs");
        assertThat(Json.MAPPER
                        .readTree(page.get("data/test-cases/" + id + ".json"))
                        .at("/extra/history/items"))
                .hasSize(1);
        assertThat(Json.MAPPER.readTree(page.get("widgets/history-trend.json"))).hasSize(2);
        assertThat(page.get("widgets/assay.json")).contains("oldest first: 2\u00d7, 4\u00d7");
    }

    @Test
    void aRunOfNothingWritesNothing() throws IOException {
        assertThat(SampleRun.of(folder, "Feature: empty").out()).doesNotExist();
    }

    @Test
    void aSecretReachesNoOutput() throws IOException {
        SampleRun leaky = SampleRun.of(folder, """
                Feature: TOKEN
                  About TOKEN
                  @attaches
                  Scenario Outline: TOKEN
                    * a sample leak of <value>
                      | TOKEN |
                    * both have the settings:
                      | spark.ssl.keyPassword | s3cr3t-never-read |
                    Examples:
                      | value |
                      | TOKEN |
                """.replace("TOKEN", SampleSteps.TOKEN));

        List<String> outputs = new ArrayList<>(leaky.packed().values());
        outputs.add(leaky.console());
        try (Stream<Path> tree = Files.walk(leaky.out())) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                outputs.add(Files.readString(file));
            }
        }
        assertThat(outputs).noneMatch(text -> text.contains("s3cr3t")).contains("own note [hidden]");
        assertThat(leaky.console()).contains("Caused by java.lang.IllegalArgumentException: [hidden]");
        assertThat(leaky.rawResults().get(0).at("/statusDetails/trace").asText())
                .contains("IllegalArgumentException: [hidden]");
    }

    @Test
    void stoppingTheJvmBreaksTheRunningScenarioAndLeavesAReportWithNoAnalytics() throws Exception {
        Path feature = Files.writeString(
                folder.resolve("slow.feature"),
                "Feature: F\n Scenario: done\n  * sample results that match\n Scenario: endless\n  * a sample wait");
        Path out = folder.resolve("out");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "-Dassay.out=" + out,
                "io.cucumber.core.cli.Main"));
        command.addAll(SampleRun.arguments(feature));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().remove("ALLURE_NO_ANALYTICS");
        Process child = builder.start();
        try (BufferedReader console = child.inputReader()) {
            assertThat(console.lines().anyMatch("waiting"::equals)).isTrue();
            // The same shutdown as Ctrl-C, which a process started in the background may be set to ignore.
            child.toHandle().destroy();
            assertThat(console.lines().collect(Collectors.joining("\n")))
                    .contains(
                            "stopped from outside",
                            "INVESTIGATE: 1 scenario did not finish. Also, the run was interrupted");
            assertThat(child.waitFor()).as("the status of SIGTERM").isEqualTo(143);
        } finally {
            child.destroyForcibly();
        }

        RunResult result = ResultsFile.read(out);
        assertThat(result.interrupted()).isTrue();
        assertThat(result.scenarios())
                .extracting(ScenarioResult::name, ScenarioResult::status)
                .containsExactly(tuple("done", Status.PASSED), tuple("endless", Status.BROKEN));
        assertThat(Pattern.compile("(src|href)=\"https?:")
                        .matcher(Files.readString(out.resolve("report/index.html")))
                        .find())
                .isFalse();
    }
}
