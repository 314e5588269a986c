package io.sparkassay.bench;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.work.application.Application;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.application.JobEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One application in a shadow against the same on the real files, in turns. Run by bench/shadow. */
public final class ShadowBenchmark {
    private static final int ROUNDS = 5;
    private static final Engine ENGINE = Engine.parse("Spark 4.1.1");
    private static final Cache CACHE = TestSpark.RUN.cache();

    /** Each row has four random longs, which take 32 bytes. */
    private static final long ROWS = Long.getLong("rows", 62_500_000);

    private ShadowBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Path users = Files.createTempDirectory("shadow");
        Scorecard score = new Scorecard();
        try (SubmitSite site = SubmitSite.of(TestSpark.RUN, ENGINE, false)) {
            run(
                    job(
                            site,
                            users.resolve("in"),
                            "SELECT xxhash64(id, 1) a, xxhash64(id, 2) b, xxhash64(id, 3) c, xxhash64(id, 4) d"
                                    + " FROM range(0, " + ROWS + ", 1, 64)"),
                    null);
            measure(
                    job(
                            site,
                            users.resolve("out"),
                            "SELECT * FROM parquet.`" + users.resolve("in") + "` WHERE (a ^ b ^ c ^ d) % 10 = 0"),
                    users,
                    score);
        } finally {
            Folders.delete(users);
        }
        System.exit(score.exitCode());
    }

    private static void measure(Application job, Path users, Scorecard score) {
        double[] ratios = new double[ROUNDS];
        long copied = 0;
        long grown = 0;
        // Every run finds the last one's output there, and overwrites it.
        run(job, null);
        for (int round = 0; round < ROUNDS; round++) {
            double plain = round % 2 == 0 ? run(job, null) : 0;
            try (ShadowFolder shadow = ShadowFolder.create(CACHE)) {
                Scorecard.timed("laying out the working folder", shadow::workingFolder);
                copied = Folders.bytesIn(shadow.path());
                double shadowed = run(job, shadow);
                grown = Folders.bytesIn(shadow.path()) - copied;
                plain = round % 2 == 0 ? plain : run(job, null);
                ratios[round] = shadowed / plain;
                Scorecard.print("  %.2f s on the real files, %.2f s in a shadow", plain, shadowed);
            }
        }
        Arrays.sort(ratios);
        long written = Folders.bytesIn(users.resolve("out"));
        Scorecard.print(
                "The job read %d MB and wrote %d MB. Before it, the working folder's small files took %d MB.",
                Folders.bytesIn(users.resolve("in")) / 1_000_000, written / 1_000_000, copied / 1_000_000);
        score.atMost("time in a shadow over time on the real files, median", ratios[ROUNDS / 2], 1.1);
        // The shadow's own notes take a line for each path that was deleted.
        score.atMost("bytes by which the shadow grew, over bytes written", (double) grown / written, 1.001);
    }

    private static Application job(SubmitSite site, Path destination, String query) {
        String line = "src/test/resources/jobs/Trial.java 'sql:INSERT OVERWRITE DIRECTORY \"" + destination
                + "\" USING parquet " + query + "'";
        return new Application(TestSpark.RUN, ENGINE, site, line, Map.of(), JobEnvironment.NONE);
    }

    /** Its seconds from launch to exit. */
    private static double run(Application job, @Nullable ShadowFolder shadow) {
        Path folder = WorkFolders.create(CACHE, "application");
        try {
            ApplicationRun run = job.run(new Application.Occasion(
                    Application.Purpose.TIMING,
                    folder,
                    folder.resolve("output"),
                    List.of(),
                    shadow,
                    Map.of(),
                    process -> () -> {}));
            run.death().ifPresent(error -> {
                throw error;
            });
            return run.seconds();
        } finally {
            Folders.delete(folder);
        }
    }
}
