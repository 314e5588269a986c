package io.sparkassay.verdict;

import static io.sparkassay.report.Results.run;
import static io.sparkassay.report.Results.scenario;
import static io.sparkassay.report.fixture.Folder.ANSI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.report.Results;
import io.sparkassay.report.fixture.Folder;
import io.sparkassay.report.fixture.Samples;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/** What is said and counted of scenarios that judge many queries. */
class FolderVerdictTest {
    private static String headline(Folder folder) {
        return Verdict.of(run(folder.scenario("upgrade"))).headline();
    }

    private static String counts(ScenarioResult... scenarios) {
        return new Counts(run(scenarios).testCases()).line();
    }

    @Test
    void theHeadlineLeadsWithTheQueriesAndTheirCause() {
        assertThat(headline(new Folder().matching(5).differing(40, ANSI)))
                .isEqualTo("INVESTIGATE: 40 of 45 queries differ on Spark 4.1.1. All 40 differences go away with "
                        + ANSI + ".");
        assertThat(headline(new Folder().differing(1, ANSI)))
                .isEqualTo("INVESTIGATE: the query q1.sql differs on Spark 4.1.1. The difference goes away with " + ANSI
                        + ".");
    }

    @Test
    void aCauseIsCreditedOnlyWithTheDifferencesThatItRemoves() {
        assertThat(headline(new Folder()
                        .differing(3, ANSI)
                        .differing(1, "a=b")
                        .differing(1)
                        .refused()))
                .isEqualTo("INVESTIGATE: 5 of 6 queries differ on Spark 4.1.1. Of these differences, 3 go away with "
                        + ANSI + ", and 1 with other settings. Also, 1 of 6 queries had a query error.");
        assertThat(headline(new Folder().differing(2))).isEqualTo("INVESTIGATE: both queries differ on Spark 4.1.1.");
    }

    @Test
    void aPassCountsQueriesAndSoDoItsLimits() {
        assertThat(headline(new Folder().matching(45)))
                .isEqualTo("PROCEED: all 45 queries passed, and the results match.");
        assertThat(headline(new Folder().matching(3).empty().empty().unchecked()))
                .isEqualTo("PROCEED WITH CAUTION: the results match in 5 queries, but empty results were compared in 2"
                        + " queries and 1 query was skipped.");
    }

    @Test
    void queriesAreCountedInThePlaceOfTheirScenario() {
        ScenarioResult folder = new Folder()
                .matching(2)
                .differing(3, ANSI)
                .refused()
                .unchecked()
                .scenario("upgrade");

        assertThat(counts(folder)).isEqualTo("7 queries: 2 passed, 3 failed, 1 broken, 1 skipped");
        assertThat(counts(folder, scenario("one", Samples.sameResults())))
                .isEqualTo("8 test cases: 3 passed, 3 failed, 1 broken, 1 skipped");
    }

    @Test
    void aScenarioWithAProblemOfItsOwnIsCountedBesideItsQueries() {
        Ending late = Ending.by(new AssayException(AssayException.Kind.TIME_OUT, "Late.", null));
        ScenarioResult timedOut = new Folder().matching(2).refused().scenario("late", late, Results.LENIENT);
        Properties strict = new Properties();
        strict.setProperty("assay.strict", "true");
        ScenarioResult refused =
                new Folder().matching(1).unchecked().scenario("strict", Ending.PASSED, RunOptions.from(strict));

        assertThat(counts(timedOut)).isEqualTo("4 test cases: 2 passed, 0 failed, 2 broken, 0 skipped");
        assertThat(Verdict.of(run(timedOut)).headline())
                .isEqualTo("INVESTIGATE: 1 scenario timed out and 1 of 3 queries had a query error.");
        assertThat(counts(refused)).isEqualTo("3 test cases: 1 passed, 1 failed, 0 broken, 1 skipped");
        assertThat(Verdict.of(run(refused)).recommendation()).isEqualTo(Verdict.Recommendation.INVESTIGATE);
    }

    @Test
    void likeFailuresAreToldOnceAndKeepTheirLines() {
        assertThat(Remark.failures(run(new Folder().differing(3, ANSI).refused().scenario("upgrade"))))
                .extracting(
                        Remark::text,
                        Remark::details,
                        remark -> remark.scenarios().size())
                .containsExactly(
                        tuple("Wrong results: 1 of 7 rows differs.", "", 3),
                        tuple("Query errors: Syntax error at or near 'SELEC'.", Folder.CARET, 1));
    }

    @Test
    void aTotalSaysWhatBecameOfTheOthers() {
        Screening outputs = new Screening(Finding.Topic.RESULTS, "outputs");
        outputs.add("other tables", "", Finding.unverified(Finding.Topic.RESULTS, "They cannot be listed."));

        assertThat(outputs.total("match", 100).summary()).endsWith("listed.\nNo output could be checked.");
        assertThat(new Folder().matching(1).total().summary()).isEqualTo("The only query has matching results.");
        assertThat(new Folder().differing(6).total().summary())
                .endsWith("\nAll 6 queries differ: q1.sql, q2.sql, q3.sql, q4.sql, q5.sql and 1 more.");
        assertThat(new Folder()
                        .matching(1)
                        .differing(2)
                        .refused()
                        .unchecked()
                        .total()
                        .summary())
                .endsWith(
                        "\n1 of 5 queries have matching results. 2 differ: q2.sql, q3.sql. 1 ended in an error: q4.sql."
                                + " 1 could not be checked: q5.sql.");
    }
}
