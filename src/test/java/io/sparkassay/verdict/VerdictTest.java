package io.sparkassay.verdict;

import static io.sparkassay.report.Results.ended;
import static io.sparkassay.report.Results.run;
import static io.sparkassay.report.Results.scenario;
import static io.sparkassay.report.Results.withoutGpu;
import static io.sparkassay.report.fixture.Samples.differentResults;
import static io.sparkassay.report.fixture.Samples.executed;
import static io.sparkassay.report.fixture.Samples.finding;
import static io.sparkassay.report.fixture.Samples.planned;
import static io.sparkassay.report.fixture.Samples.sameResults;
import static io.sparkassay.report.fixture.Samples.timing;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.EdgeTally;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.RowsRead;
import io.sparkassay.runtime.EngineEvidence;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    private static final Finding TUNED = timing("REGRESSION", 1.5, Map.of("mitigatedBy", "a=b"));
    private static final ScenarioResult STABLE = scenario("stable", sameResults(), timing("STABLE", 1, Map.of()));
    private static final ScenarioResult MITIGATED = scenario("mitigated", sameResults(), TUNED);

    private static String headline(ScenarioResult... scenarios) {
        return Verdict.of(run(scenarios)).headline();
    }

    @Test
    void noRegressionMeansProceed() {
        assertThat(headline(STABLE, STABLE))
                .isEqualTo("PROCEED: both scenarios passed, and the results match. 2 timings show no regression.");
    }

    @Test
    void aSlowdownThatALenientStepAcceptsIsNotCalledPlainlyStable() {
        ScenarioResult lenient =
                scenario("lenient", timing("STABLE", 1.4, Map.of("threshold", 1.0, "improvementThreshold", 0.1)));

        assertThat(headline(lenient))
                .isEqualTo("PROCEED: 1 scenario passed. 1 timing is within a wider limit than the usual one.");
        assertThat(Badge.of(lenient)).extracting(Badge::text).containsExactly("0.71\u00d7 speed, within its limit");
    }

    @Test
    void twoMitigatedRegressionsMeanCautionAndThreeDoNot() {
        assertThat(headline(MITIGATED, MITIGATED))
                .startsWith("PROCEED WITH CAUTION")
                .contains("2 regressions need a tuning setting");
        assertThat(headline(MITIGATED, MITIGATED, MITIGATED))
                .isEqualTo("INVESTIGATE: 3 regressions need a tuning setting.");
    }

    @Test
    void aRegressionCountsEvenWhereItsScenarioPassed() {
        assertThat(headline(ended("tuned", Status.PASSED, null, TUNED))).startsWith("PROCEED WITH CAUTION");
        assertThat(headline(ended("lenient", Status.PASSED, null, timing("REGRESSION", 1.5, Map.of()))))
                .startsWith("INVESTIGATE");
    }

    @Test
    void oneRegressionThatIsNotMitigatedMeansInvestigate() {
        assertThat(headline(STABLE, scenario("slow", timing("REGRESSION", 1.5, Map.of()))))
                .isEqualTo("INVESTIGATE: 1 regression is not mitigated.");
    }

    @Test
    void aLaterTimingDoesNotEraseARegression() {
        assertThat(headline(scenario("twice", timing("REGRESSION", 1.5, Map.of()), timing("STABLE", 1, Map.of()))))
                .isEqualTo("INVESTIGATE: 1 regression is not mitigated.");
    }

    @ParameterizedTest
    @CsvSource({
        "EMPTY_RESULTS, empty results were compared",
        "SAME_ENGINE, an engine was compared with itself",
        "IDLE_ACCELERATOR, the accelerator was not seen to take part"
    })
    void aMatchThatCouldNotHaveFailedRulesOutProceed(Doubt.Kind kind, String clause) {
        assertThat(headline(STABLE, scenario("doubted", sameResults(), Doubt.finding(Topic.RESULTS, kind, "Weak."))))
                .startsWith("PROCEED WITH CAUTION")
                .endsWith("but " + clause + " in 1 scenario.");
    }

    @Test
    void ofManyLimitsTheFirstAreNamedAndTheReportHasTheRest() {
        Finding[] findings = Stream.concat(
                        Stream.of(sameResults()),
                        Stream.of(Doubt.Kind.values()).map(kind -> Doubt.finding(Topic.RESULTS, kind, "Weak.")))
                .toArray(Finding[]::new);

        assertThat(headline(scenario("doubted", findings)))
                .isEqualTo("PROCEED WITH CAUTION: the results match, but empty results were compared and no row reached"
                        + " some of the work. The report has more under \"What was not verified\".");
    }

    @Test
    void aPartlyAcceleratedStreamIsNotSaidToHaveRunOnTheGpu() {
        Finding partly =
                finding(Topic.EXECUTED, Outcome.HOLDS, Map.of("device", "GPU", "accelerated", true, "partly", true));
        assertThat(Badge.of(scenario("stream", partly))).extracting(Badge::text).containsExactly("ran partly on GPU");
    }

    @Test
    void differingResultsAlwaysMeanInvestigate() {
        assertThat(headline(scenario("both", TUNED, differentResults())))
                .startsWith("INVESTIGATE: 1 scenario gave wrong results");
        assertThat(headline(ended("unchecked", Status.PASSED, null, differentResults())))
                .startsWith("INVESTIGATE");
    }

    @Test
    void anErrorMeansInvestigate() {
        assertThat(headline(STABLE, ended("late", Status.BROKEN, new Problem(Category.TIME_OUT, "Late.", null))))
                .isEqualTo("INVESTIGATE: 1 scenario timed out.");
    }

    @Test
    void anythingSkippedInconclusiveOrUnverifiedRulesOutAPlainProceed() {
        Finding unverified = finding(Topic.HOST, Outcome.NOT_VERIFIED, Map.of());
        assertThat(headline(STABLE, scenario("skipped", unverified)))
                .startsWith("PROCEED WITH CAUTION")
                .endsWith("but 1 scenario was skipped.");
        assertThat(headline(STABLE, scenario("noisy", timing("INCONCLUSIVE", 1.1, Map.of()))))
                .startsWith("PROCEED WITH CAUTION")
                .endsWith("but 1 timing is inconclusive.");
        assertThat(headline(ended("partly", Status.PASSED, null, unverified))).startsWith("PROCEED WITH CAUTION");
    }

    @Test
    void aRunThatVerifiedNothingRecommendsNothing() {
        assertThat(headline(withoutGpu("a")))
                .isEqualTo("INVESTIGATE: nothing was verified. Also, nothing ran on a GPU and 1 scenario was skipped.");
    }

    @Test
    void oneMatchDoesNotVouchForAScenarioWhoseOtherResultsDiffer() {
        assertThat(Claims.shown(run(scenario("both", sameResults(), differentResults()))))
                .isEmpty();
        assertThat(Claims.shown(run(scenario("one", sameResults())))).containsExactly("the results match");
    }

    @Test
    void summariesLeaveOutTheDetailsOfASkip() {
        Problem lack = new Problem(
                Category.NOT_RUN, "It cannot run." + Unavailable.DETAILS + "a:b:1", Unavailable.Want.ARTIFACT);
        RunResult run = run(ended("skipped", Status.SKIPPED, lack));

        assertThat(Remark.skips(run)).extracting(Remark::text).containsExactly("It cannot run.");
        assertThat(Remark.gaps(run)).extracting(Remark::text).contains("It cannot run.");
    }

    @Test
    void aGreenUpgradeOnASampleOffersEdgeCasesUntilTheyAreTried() {
        Finding match = sameResults().with(new RowsRead(Map.of("orders", 2L))).showing(new Block.Code("q", "SELECT 1"));
        ScenarioResult upgrade =
                scenario("upgrade", spark(Role.REFERENCE, "3.5.7"), spark(Role.CANDIDATE, "4.1.1"), match);
        RunResult sampled = run(upgrade);
        RunResult tried = run(upgrade, scenario("edges", sameResults().with(new EdgeTally(9, 0))));

        assertThat(Advice.next(sampled, Verdict.of(sampled))).contains("Then the results match on edge cases");
        assertThat(Advice.next(tried, Verdict.of(tried))).startsWith("Share the report");
    }

    private static Finding spark(Role role, String version) {
        return Finding.note(
                Topic.ENGINE,
                version,
                new EngineEvidence(role, version, version, null, null, Map.of(), List.of(), null, List.of()));
    }

    @Test
    void aScreeningSaysThatNothingRanOnAGpu() {
        assertThat(headline(scenario("screen", planned("q1"), planned("q2"))))
                .isEqualTo("PROCEED WITH CAUTION: RAPIDS made 2 plans for the GPU, but nothing ran on a GPU.");
    }

    @Test
    void onlyAnAcceleratedExecutionOnTheGpuCountsAsOne() {
        assertThat(headline(scenario("comet", executed("Comet", true)), withoutGpu("gpu")))
                .contains("1 execution was on Comet, but nothing ran on a GPU");
        assertThat(headline(scenario("no plugin", executed("GPU", false)))).contains("nothing ran on a GPU");
        assertThat(headline(scenario("gpu", executed("GPU", true))))
                .startsWith("PROCEED: 1 scenario passed. 1 execution was on the GPU");
    }
}
