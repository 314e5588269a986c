package io.sparkassay.compare;

import static io.sparkassay.compare.Route.CRAMPED;
import static io.sparkassay.compare.rows.Rules.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.large.SuspectBuckets;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each shortcut must settle its own case, and must not pass a fault that hides in that case. */
@Tag("spark")
class ShortcutsTest {
    private static final Rules ONE_PERCENT = DEFAULT.withinPercent(1);
    private static final String PLAIN = "id, sqrt(id + 0.5D) AS x";
    private static final String SLIGHT_NOISE = "id, sqrt(id + 0.5D) * 1.0000000000005D AS x";

    @AutoClose
    private static final Sessions SPARK = new Sessions();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id, sqrt(id + IF(id = 7000, 0.6D, 0.5D)) AS x",
                "IF(id = 7000, -1, id) AS id, sqrt(id + 0.5D) AS x"
            })
    void oneWrongCellIsFound(String wrong) {
        assertThat(judge(PLAIN, wrong, DEFAULT).orElseThrow().difference().count())
                .isEqualTo(new Count(1, 1, null));
    }

    @Test
    void slightNoiseMatches() {
        BothSides<Result> results = run(PLAIN, SLIGHT_NOISE);

        assertThat(SuspectBuckets.between(results.map(Result::fingerprint)).buckets())
                .hasSizeGreaterThan(2);
        assertThat(judge(results, DEFAULT)).contains(RowJudgement.match(true));
    }

    @Test
    void aFaultFarFromAnyGridLineIsNotTakenForSlightNoise() {
        assertThat(judge(PLAIN, SLIGHT_NOISE.replace(" AS x", " + IF(id = 7000, 1e-6D, 0) AS x"), DEFAULT))
                .isEmpty();
    }

    @Test
    void wideNoiseMatchesPageByPageWithSomeRowsOutOfStep() {
        String swapped = "IF(id < 100, id, id ^ 3)";

        assertThat(judge(PLAIN, swapped + " AS id, sqrt(" + swapped + " + 0.5D) * 1.009 AS x", ONE_PERCENT))
                .contains(RowJudgement.match(true));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.011D", "double('NaN')", "-1"})
    void oneFaultInWideNoiseIsFound(String factor) {
        String wrong = "id, sqrt(id + 0.5D) * IF(id = 9999, " + factor + ", 1.009D) AS x";

        assertThat(judge(PLAIN, wrong, ONE_PERCENT).orElseThrow().difference().count())
                .isEqualTo(new Count(1, 1, null));
    }

    @Test
    void floatsThatStayInPlaceWhileTheirRowsSwapDoNotCancel() {
        String swapped = "IF(id IN (2000, 9000), 11000 - id, id) AS id, sqrt(id + 0.5D) * 1.009 AS x";

        assertThat(judge(PLAIN, swapped, ONE_PERCENT).orElseThrow().difference().count())
                .isEqualTo(new Count(2, 2, null));
    }

    @Test
    void rowsTooFarOutOfStepAreLeftToTheSort() {
        String mirrored = "IF(id < 100, id, 10099 - id)";

        assertThat(judge(PLAIN, mirrored + " AS id, sqrt(" + mirrored + " + 0.5D) * 1.009 AS x", ONE_PERCENT))
                .isEmpty();
    }

    @Test
    void wideNoiseProvesNothingOfAnEarlierExecution() {
        Session session = SPARK.on(Sessions.NEW);
        String view = "CREATE OR REPLACE TEMP VIEW mended AS SELECT id, sqrt(id + 0.5D) * %s AS x FROM range(10000)";
        session.execute(view.formatted("IF(id = 5000, 2, 1.009D)"));
        BothSides<Result> results = new BothSides<>(
                SPARK.run(Sessions.OLD, "SELECT " + PLAIN + " FROM range(10000)", CRAMPED),
                SPARK.run(Sessions.NEW, "TABLE mended", CRAMPED));
        session.execute(view.formatted("1.009D"));

        assertThat(judge(results, ONE_PERCENT)).isEmpty();
    }

    @Test
    void anOrderThatWasExpectedIsJudgedFromTheFirstExecution() {
        Session session = SPARK.on(Sessions.NEW);
        session.execute("CREATE OR REPLACE TEMP VIEW fleeting AS SELECT id FROM range(0, 900, 1, 3)");
        Result reference = Result.of(SPARK.on(Sessions.OLD), "SELECT id FROM range(900)", CRAMPED.settings, true);
        Result same = reference.counterpart(session, "TABLE fleeting");
        Result reversed = reference.counterpart(session, "SELECT 899 - id AS id FROM range(900)");
        session.execute("DROP VIEW fleeting");

        assertThat(Comparer.compare(reference, same, DEFAULT.inOrder()).matches())
                .isTrue();
        assertThat(Comparer.compare(reference, reversed, DEFAULT.inOrder()).onlyOrder())
                .isTrue();
    }

    private static BothSides<Result> run(String reference, String candidate) {
        return new BothSides<>(
                SPARK.run(Sessions.OLD, "SELECT " + reference + " FROM range(10000)", CRAMPED),
                SPARK.run(Sessions.NEW, "SELECT " + candidate + " FROM range(10000)", CRAMPED));
    }

    private static Optional<RowJudgement> judge(String reference, String candidate, Rules rules) {
        return judge(run(reference, candidate), rules);
    }

    private static Optional<RowJudgement> judge(BothSides<Result> results, Rules rules) {
        Result reference = results.reference();
        return new Shortcuts(
                        results,
                        ComparedColumns.of(reference.schema(), rules).columns(),
                        new RowBudget(CRAMPED.settings, reference.head()))
                .judge();
    }
}
