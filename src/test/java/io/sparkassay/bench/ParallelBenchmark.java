package io.sparkassay.bench;

import static io.sparkassay.bench.Scorecard.timed;

import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What --parallel gains on files that only wait. It exits with 1 if the target is missed. */
public final class ParallelBenchmark {
    private static final Path FOLDER = Path.of("target", "bench", "parallel").toAbsolutePath();
    private static final int FILES = 40;

    /** No query is sent twice to a side, since Spark keeps the code that it has compiled. */
    private int serial;

    private ParallelBenchmark() {}

    /** The run of one file at a time comes last, so that warming does not favour the other. */
    public static void main(String[] arguments) throws IOException {
        ParallelBenchmark benchmark = new ParallelBenchmark();
        benchmark.scenario("warming", 0, 8);
        double atOnce = benchmark.scenario("eight at once", 2000, 8);
        double inTurn = benchmark.scenario("one at a time", 2000, 1);
        Scorecard score = new Scorecard();
        score.atMost("eight files at once, against one at a time", atOnce / inTurn, 0.2);
        System.exit(score.exitCode());
    }

    /** A task that sleeps holds a slot and no core, so the server gets as many slots as a small cluster has. */
    private double scenario(String name, int millis, int parallel) throws IOException {
        Files.createDirectories(FOLDER);
        for (int file = 0; file < FILES; file++) {
            Files.writeString(
                    FOLDER.resolve(file + ".sql"),
                    "SELECT id + %d AS n, java_method('java.lang.Thread', 'sleep', id + %d) AS slept FROM range(0, 1, 1, 1)"
                            .formatted(++serial, millis));
        }
        String steps = """
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                And both have the settings:
                  | spark.master | local[8] |
                Then every query in "%s" has matching results
                """.formatted(FOLDER);
        return timed(
                name, () -> Scenarios.run(steps, "assay.parallel=" + parallel).assertPassed());
    }
}
