package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.TextFile;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Verdict;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** Scenarios whose tags give their right outcome. The outcomes are model-labelled. */
@Tag("spark")
class WorkloadCasesTest {
    private static final Path FOLDER = Path.of("src/test/resources/cases/workloads");
    private static final String NAMES = "@names-";

    @TestFactory
    Stream<DynamicTest> aGreenHasEvidenceAndARedATrueCause() {
        return casesIn("verdicts.feature", 29, WorkloadCasesTest::everythingSaid);
    }

    @TestFactory
    Stream<DynamicTest> sqlIsJudgedAsTeamsKeepIt() {
        return casesIn("scripts.feature", 19, WorkloadCasesTest::everythingSaid);
    }

    @TestFactory
    @Tag("long-running")
    Stream<DynamicTest> whatIsKnownOfTheGpuBeforeThereIsOne() {
        return casesIn("gpu.feature", 8, WorkloadCasesTest::everythingSaid);
    }

    @TestFactory
    Stream<DynamicTest> everyCheckJudgesTheOneRecord() {
        return casesIn("record.feature", 2, WorkloadCasesTest::everythingSaid);
    }

    @TestFactory
    Stream<DynamicTest> aDifferenceComesWithItsConfirmedCause() {
        return casesIn(
                "causes.feature",
                4,
                outcome -> outcome.on(Finding.Topic.CAUSE).stream()
                        .map(Finding::summary)
                        .toList()
                        .toString(),
                "assay.causes.budgetSeconds=600",
                "assay.causes.reproducer=false");
    }

    @TestFactory
    @Tag("long-running")
    Stream<DynamicTest> notebooksRunAsTeamsKeepThem() {
        return casesIn("notebooks.feature", 4, WorkloadCasesTest::everythingSaid, "assay.causes.budgetSeconds=0");
    }

    @TestFactory
    @Tag("long-running")
    Stream<DynamicTest> aJobIsJudgedByAllThatItDoes() {
        return casesIn("jobs.feature", 5, WorkloadCasesTest::everythingSaid, "assay.causes.budgetSeconds=600");
    }

    @TestFactory
    @Tag("long-running")
    Stream<DynamicTest> outputsAreJudgedAsTheirNextReaderSeesThem() {
        return Stream.concat(
                casesIn("outputs.feature", 16, WorkloadCasesTest::everythingSaid, "assay.causes.budgetSeconds=0"),
                casesIn("stored.feature", 15, WorkloadCasesTest::everythingSaid, "assay.causes.budgetSeconds=0"));
    }

    @TestFactory
    @Tag("long-running")
    Stream<DynamicTest> aMatchIsAsStrongAsTheRowsBehindIt() {
        return casesIn("edges.feature", 22, WorkloadCasesTest::everythingSaid);
    }

    private static Stream<DynamicTest> casesIn(
            String file, int count, Function<Scenarios.Outcome, String> words, String... properties) {
        String gherkin =
                TextFile.read(FOLDER.resolve(file)).replaceAll("\"(sql|data|jobs|logs|conf)/", "\"" + FOLDER + "/$1/");
        List<String> cases = Stream.of(gherkin.split("\n(?=  @)")).skip(1).toList();
        assertThat(cases).hasSize(count);
        return cases.stream()
                .filter(text -> Pattern.compile(System.getProperty("cases", ""))
                        .matcher(text)
                        .find())
                .map(text -> DynamicTest.dynamicTest(
                        text.lines().toList().get(1).strip(),
                        () -> check(
                                Scenarios.runFeature("Feature: Cases\n" + text, properties)
                                        .get(0),
                                words)));
    }

    private static void check(Scenarios.Outcome outcome, Function<Scenarios.Outcome, String> words) {
        for (String tag : outcome.result().origin().tags()) {
            switch (tag) {
                case "@passes" -> outcome.assertPassed();
                case "@proceeds" ->
                    assertThat(outcome.assertPassed().verdict().recommendation())
                            .as(outcome.verdict().headline())
                            .isEqualTo(Verdict.Recommendation.PROCEED);
                case "@fails" -> outcome.assertFailed();
                case "@unproved" -> assertThat(outcome.status()).isNotEqualTo("passed");
                case "@not-wrong-results" -> {
                    assertThat(outcome.status()).as(outcome.message()).isIn("skipped", "failed");
                    assertThat(outcome.result().problem().category()).isNotEqualTo(Category.WRONG_RESULTS);
                }
                case "@caveat" -> {
                    assertThat(outcome.status()).as(outcome.message()).isNotEqualTo("broken");
                    assertThat(outcome.verdict().recommendation()).isNotEqualTo(Verdict.Recommendation.PROCEED);
                }
                case "@passes-or-refused" ->
                    assertThat(outcome.result().problem())
                            .satisfiesAnyOf(
                                    problem -> assertThat(problem).isNull(),
                                    problem -> assertThat(problem.category()).isEqualTo(Category.BAD_INPUT));
                default -> {
                    assertThat(tag).startsWith(NAMES);
                    assertThat(words.apply(outcome)).contains(tag.substring(NAMES.length()));
                }
            }
        }
    }

    private static String everythingSaid(Scenarios.Outcome outcome) {
        return outcome.message()
                + outcome.findings().stream().map(Finding::summary).toList();
    }
}
