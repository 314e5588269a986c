package io.sparkassay.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.report.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndingTest {
    private static final Map<String, Finding> FINDINGS = Map.of(
            "holds", Finding.claim(Topic.RESULTS, true, "Same.").asCheck(),
            "caveat", Finding.of(Topic.RESULTS, Outcome.CAVEAT, "Nearly.").asCheck(),
            "unasked", Finding.claim(Topic.SETTINGS, true, "No step asked."),
            "note", Finding.note(Topic.QUERY, "Ran."),
            "differs", Finding.claim(Topic.RESULTS, false, "Differs.").asCheck(),
            "slow", Finding.claim(Topic.TIMING, false, "Slow."),
            "refused", Finding.of(Topic.QUERY, Outcome.FAILS, "Refused.", new Screening.Refusal(true)),
            "open", Finding.unverified(Topic.TIMING, "Open.").asCheck(),
            "noGpu", Lack.finding(Topic.ENGINE, Unavailable.skip(Unavailable.Want.GPU, "No GPU.")));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # findings    | option      | status  | category      | message
            holds         |             | PASSED  |               |
            note caveat   | strict      | PASSED  |               |
            note          |             | SKIPPED | NOT_RUN       | checks nothing
            unasked       |             | SKIPPED | NOT_RUN       | checks nothing
            note          | strict      | FAILED  | NOT_RUN       | --strict
            holds open    |             | SKIPPED | NOT_RUN       | Open.
            holds open    | require-gpu | SKIPPED | NOT_RUN       | Open.
            holds open    | strict      | FAILED  | NOT_RUN       | --strict
            open differs  |             | FAILED  | WRONG_RESULTS | Differs.
            slow holds    |             | FAILED  | REGRESSION    | Slow.
            holds refused |             | BROKEN  | QUERY_ERROR   | Refused.
            holds noGpu   |             | SKIPPED | NOT_RUN       | No GPU.
            open noGpu    | require-gpu | FAILED  | NOT_RUN       | No GPU. (--require-gpu
            """)
    void theFindingsDecide(String names, String option, Status status, Category category, String message) {
        Properties properties = new Properties();
        Optional.ofNullable(option).ifPresent(name -> properties.setProperty("assay." + name, "true"));
        List<Finding> findings =
                Arrays.stream(names.split(" ")).map(FINDINGS::get).toList();

        Ending ending = Ending.judge(findings, Ending.PASSED, RunOptions.from(properties));

        assertThat(ending.status()).isEqualTo(status);
        assertThat(Optional.ofNullable(ending.problem()).map(Problem::category))
                .isEqualTo(Optional.ofNullable(category));
        assertThat(ending.message()).contains(Objects.toString(message, ""));
    }

    @Test
    void noFindingOutweighsAnErrorOrASkippedStep() {
        List<Finding> good = List.of(FINDINGS.get("holds"));
        for (Ending steps : List.of(Ending.by(AssayException.timeOut("Late.")), Ending.skipped("Left out."))) {
            assertThat(Ending.judge(good, steps, Results.LENIENT)).isEqualTo(steps);
        }
    }
}
