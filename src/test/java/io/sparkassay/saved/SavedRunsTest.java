package io.sparkassay.saved;

import static io.sparkassay.saved.SavedRunFixtures.alone;
import static io.sparkassay.saved.SavedRunFixtures.checksum;
import static io.sparkassay.saved.SavedRunFixtures.note;
import static io.sparkassay.saved.SavedRunFixtures.passed;
import static io.sparkassay.saved.SavedRunFixtures.timed;
import static io.sparkassay.timing.Measurements.judged;
import static io.sparkassay.timing.Measurements.side;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Settings;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.report.Results;
import io.sparkassay.timing.Measurements;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.verdict.Benchmark;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedRunsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1.0, STABLE, PROCEED",
        "0.5, IMPROVEMENT, PROCEED",
        "1.1, INCONCLUSIVE, PROCEED_WITH_CAUTION",
        "1.3, REGRESSION, INVESTIGATE"
    })
    void theOldCandidateIsTheReference(double seconds, String verdict, Verdict.Recommendation recommendation) {
        RunResult run = compare(timed("scan on 3.5.7", 1, "aa"), timed("scan on 4.1.1", seconds, "aa"));

        assertThat(Benchmark.in(run)).singleElement().satisfies(benchmark -> {
            assertThat(benchmark.timing().verdict().name()).isEqualTo(verdict);
            assertThat(benchmark.timing().interleaved()).isFalse();
        });
        assertThat(Verdict.of(run).recommendation()).isEqualTo(recommendation);
        assertThat(run.notes()).singleElement().asString().contains("not interleaved");
    }

    @Test
    void aRegressionIsExplainedFromWhatWasSaved() {
        Finding slow = new TimingFindings("join").alone(side(2, Measurements.SORT_MERGE, Map.of(), Map.of()));

        assertThat(only(timed("join", 1, "aa"), passed("join", checksum("aa", 3, false), slow))
                        .keyFinding())
                .contains("from BroadcastHashJoin to SortMergeJoin", "not interleaved");
    }

    @Test
    void otherResultsAreInvestigatedHoweverFastTheyCame() {
        RunResult run = compare(timed("scan", 1, "aa"), timed("scan", 0.5, "bb"));

        assertThat(Verdict.of(run).headline()).isEqualTo("INVESTIGATE: 1 scenario gave wrong results.");
    }

    @ParameterizedTest
    @CsvSource({"1.5000000001, 1, SKIPPED, float noise", "1.6, 1, FAILED, lacks the row", "1.5, 2, FAILED, 1 rows"})
    void floatsDifferOnlyWhereTheSavedRowsShowIt(String value, int rows, Status status, String words) {
        ScenarioResult compared = only(
                passed("mean", answer("double", "1.5"), checksum("aa", 1, true)),
                passed("mean", answer("double", value), checksum("bb", rows, true)));

        assertThat(compared.status()).isEqualTo(status);
        assertThat(compared.keyFinding()).contains(words);
    }

    @Test
    void aChangedTypeIsADifferenceThoughTheChecksumIsTheSame() {
        assertThat(only(passed("sum", answer("int", "1")), passed("sum", answer("date", "1")))
                        .keyFinding())
                .isEqualTo("The results do not match: the types were [int] and are now [date].");
    }

    @Test
    void whatOnlyOneRunHasIsNotVerified() {
        RunResult run = compare(
                List.of(timed("a", 1, "aa"), timed("gone", 1, "aa"), passed("b", alone(1)), timed("c", 1, "aa")),
                List.of(
                        timed("a", 1, "aa"),
                        timed("b", 1, "aa"),
                        passed("c", checksum("aa", 3, false)),
                        timed("added", 1, "aa")));

        assertThat(run.scenarios())
                .extracting(scenario -> scenario.name() + " " + scenario.status())
                .containsExactly("a PASSED", "b SKIPPED", "c SKIPPED", "added SKIPPED", "gone SKIPPED");
        assertThat(Verdict.of(run).recommendation()).isEqualTo(Verdict.Recommendation.PROCEED_WITH_CAUTION);
    }

    @Test
    void anErrorInEitherRunIsKept() {
        ScenarioResult fine = timed("scan", 1, "aa");
        ScenarioResult broken = fine.retold(
                fine.findings(), new Ending(Status.BROKEN, new Problem(Category.QUERY_ERROR, "Boom.", null)));

        assertThat(only(broken, fine).keyFinding()).isEqualTo("In the old run: Boom.");
        assertThat(only(fine, broken).status()).isEqualTo(Status.BROKEN);
    }

    @Test
    void aClusterTimedAgainstItselfServesWhateverThatVerdictWas() {
        Finding open = new TimingFindings(null).claimed(judged(side(1), side(1), 0.8, 1.25), List.of());
        ScenarioResult skipped = passed("scan");
        List<Finding> findings = List.of(checksum("aa", 3, false), open);
        skipped = skipped.retold(findings, Ending.judge(findings, Ending.PASSED, Results.LENIENT));

        assertThat(skipped.status()).isEqualTo(Status.SKIPPED);
        assertThat(only(skipped, skipped).status()).isEqualTo(Status.PASSED);
    }

    @Test
    void runsWithNothingInCommonAreRefused() {
        assertThatThrownBy(() -> compare(timed("scan", 1, "aa"), timed("join", 1, "aa")))
                .hasMessageContainingAll("no scenario in common", "\"scan\"", "\"join\"");
    }

    @Test
    void damagedTimesAreRefused() {
        Map<String, Object> data = new HashMap<>(StoredData.of(alone(1)));
        data.put("candidateSeconds", List.of(1, 0));

        assertThatThrownBy(() -> compare(passed("scan", note(Topic.TIMING, data)), timed("scan", 1, "aa")))
                .hasMessage(
                        "The old run's timing of \"scan\" is damaged: \"candidateSeconds\" is not a list of seconds above 0.");
    }

    private static Finding answer(String type, String value) {
        return note(
                Topic.QUERY,
                Map.of(
                        "role",
                        "candidate",
                        "columns",
                        List.of("x"),
                        "types",
                        List.of(type),
                        "rowCount",
                        1,
                        "rows",
                        List.of(List.of(value)),
                        "checksum",
                        "aa"));
    }

    private ScenarioResult only(ScenarioResult old, ScenarioResult fresh) {
        return compare(old, fresh).scenarios().get(0);
    }

    private RunResult compare(ScenarioResult old, ScenarioResult fresh) {
        return compare(List.of(old), List.of(fresh));
    }

    private RunResult compare(List<ScenarioResult> old, List<ScenarioResult> fresh) {
        return new SavedRuns(Settings.load(null, new Properties()).timing(), Optional.empty(), Results.LENIENT)
                .compare(savedAndRead(old), savedAndRead(fresh));
    }

    private RunResult savedAndRead(List<ScenarioResult> scenarios) {
        return ResultsFile.read(SavedRunFixtures.save(folder, scenarios.toArray(ScenarioResult[]::new)));
    }
}
