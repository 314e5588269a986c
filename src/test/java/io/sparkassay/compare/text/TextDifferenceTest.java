package io.sparkassay.compare.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import java.time.Instant;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference ran from 10:03:00 to 10:03:20 UTC, and the candidate in the 20 seconds after that. */
class TextDifferenceTest {
    private static final Instant START = Instant.parse("2026-03-05T10:03:00Z");

    @ParameterizedTest
    @CsvSource(delimiterString = " vs ", textBlock = """
            2026-03-05 10:03:05,123 INFO wrote 7 rows vs 2026-03-05 10:03:31,9 INFO wrote 7 rows
            [2026-03-05T15:33:05.123456+05:30] go vs [2026-03-05T15:33:25.000001+05:30] go
            Thu Mar  5 02:03:05 2026 start vs Thu Mar  5 02:03:25 2026 start
            to out/20260305_100305.csv vs to out/20260305_100325.csv
            |  1|2026-03-05 10:03:...| vs |1|2026-03-05 10:03:25.1|
            at 1772704985.25 and 1772704985123 vs at 1772705010.5 and 1772705010456
            loaded 7 rows in 1.25 s vs loaded 7 rows in 980 ms
            Elapsed time: 3.21 vs Elapsed time: 4.5
            {"total_elapsed_sec": 3.25, "rows": 7} vs {"total_elapsed_sec": 4.125, "rows": 7}
            --- 3.2100012302398 seconds --- vs --- 4.5000123456789 seconds ---
            done after 0:00:03.123456 vs done after 0:00:11.654321
            <etl local-1772704985123> is up vs <etl local-1772705010456> is up
            run 0e1b1c1a-1111-4222-8333-444455556666 vs run 9e1b1c1a-1111-4222-8333-444455556667
            run_id=ab12cd pid 4711 vs run_id=ef34ab pid 4712
            <SparkSession object at 0x7f12ab34cd50> vs <SparkSession object at 0x7f99ab34cd10>
            to /c/work/71-application-123456789012345/output vs to /c/work/71-application-99945678901234/output
            Running on 3.5.7, pandas 2.1.0 vs Running on 4.1.1, pandas 2.3.3
            Pipeline_0123456789ab fitted vs Pipeline_ba9876543210 fitted
            sum 0.30000000000000004 vs sum 0.3
            no state: [PATH_NOT_FOUND] No path a. vs no state: [PATH_NOT_FOUND] No path a. SQLSTATE: 42K03
            """)
    void timesIdsAndVersionsDoNotCount(String reference, String candidate) {
        assertThat(between(reference, candidate).differingLines()).isZero();
        assertThat(between(reference, candidate).maskedLines()).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " vs ", textBlock = """
            2026-03-05 10:03:05 INFO wrote 7 rows vs 2026-03-05 10:03:25 INFO wrote 8 rows
            first order 2024-01-15 10:03:05 vs first order 2024-01-15 11:03:25
            opens at 09:00:00 vs opens at 10:00:00
            newest 1700000000 vs newest 1700003600
            trip took 12.5 minutes vs trip took 13.5 minutes
            average wait time: 3.5 s vs average wait time: 4.5 s
            took 3 rows vs took 4 rows
            duration: 12.5 vs duration: 13.5
            customer id: 4711 vs customer id: 4712
            total 1.234.567 vs total 1.234.568
            total 1234567890123.45 vs total 1234567890123.46
            rate 0.123456789 vs rate 0.123456788
            md5 0cc175b9c0f1b6a831c399e269772661 vs md5 92eb5ffee6ae2fec3ad71c777531578f
            order#12, paid vs order#13, paid
            [ETL_JOB] count=5 vs [ETL_JOB] count=6
            |  1|null| vs |  1|   0|
            """)
    void aChangedValueIsNeverTakenForOne(String reference, String candidate) {
        assertThat(between(reference, candidate).differingLines()).isOne();
    }

    @Test
    void theChatterOfLibrariesIsLeftOutAndTheLinesAroundItAreNot() {
        String chatter = """
                /venv/pyspark/sql/context.py:113: FutureWarning: Deprecated in 3.0.0.
                Use another.
                  warnings.warn(
                one
                job.py:7: UserWarning: slow
                  frame.toPandas()
                two
                == Physical Plan ==
                * Range (1)


                (1) Range [codegen id : 1]
                Output [1]: [id#0L]

                three
                {"ts": "2026-03-05 10:03:25.887", "level": "ERROR", "logger": "SQLQueryContextLogger", "msg": "x"}
                  File "/venv/pyspark/errors.py", line 179, in deco
                    return f(*a, **kw)
                \tat org.apache.spark.Job.run(Job.scala:12)
                DEBUG:py4j.clientserver:Command to send: c
                o12
                e
                INFO:py4j.clientserver:Closing down clientserver connection
                four
                """;

        TextDifference difference = between("one\ntwo\nthree\nfour", chatter);

        assertThat(difference.differingLines()).isZero();
        assertThat(TextFindings.about(difference, true))
                .singleElement()
                .extracting(Finding::summary)
                .isEqualTo("Both sides printed the same 4 lines.");
    }

    @Test
    void differingLinesAreADoubtAndAreShownSideBySide() {
        Finding found = TextFindings.about(between("a\ntotal 7\nb\nb", "a\ntotal 8\nb"), true)
                .get(0);

        assertThat(found.has(Doubt.class)).isTrue();
        assertThat(found.summary())
                .isEqualTo(
                        "What the job printed differs in 2 lines. The reference has \"total 7\" where the candidate has \"total 8\".");
        assertThat(found.blocks())
                .containsExactly(new Block.SideBySide(
                        "The printed lines that differ",
                        new Block.Code("reference", "total 7\nb"),
                        new Block.Code("candidate", "total 8")));
    }

    @Test
    void anotherOrderIsNamedAndTextThatWasCutIsADoubt() {
        assertThat(TextFindings.about(between("3\n4", "4\n3"), false))
                .satisfiesExactly(
                        order -> assertThat(order.summary()).endsWith("but in another order."),
                        cut -> assertThat(cut.has(Doubt.class)).isTrue());
    }

    @Test
    void textAloneProvesAMatchOnlyAsFarAsItHoldsRows() {
        String header = "+---+\n| id|\n+---+\n";
        TextDifference table = between(header + "|  1|\n+---+", header + "|  1|\n+---+");
        TextDifference empty = between(header + "+---+", header + "+---+");
        TextDifference number = between("step 1", "step 1");

        assertThat(TextFindings.asTheOnlyAnswer(table)).get().matches(Finding::upheld);
        assertThat(TextFindings.lackOfRows(table)).isEmpty();
        assertThat(TextFindings.asTheOnlyAnswer(empty)).isEmpty();
        assertThat(TextFindings.asTheOnlyAnswer(between("done in 2 s", "done in 3 s")))
                .isEmpty();
        assertThat(TextFindings.lackOfRows(number)).isPresent();
        assertThat(TextFindings.asTheOnlyAnswer(between("1", "2"))).get().matches(found -> !found.upheld());
    }

    private static TextDifference between(String reference, String candidate) {
        return TextDifference.ofPrinted(of(reference, 0, "3.5.7"), of(candidate, 20, "4.1.1"));
    }

    private static Transcript of(String text, int after, String spark) {
        return new Transcript(
                text.lines().toList(),
                true,
                new Transcript.Origin(
                        START.plusSeconds(after), START.plusSeconds(after + 20), spark, Set.of("PATH_NOT_FOUND")));
    }
}
