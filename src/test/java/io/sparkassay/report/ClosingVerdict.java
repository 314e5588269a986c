package io.sparkassay.report;

import io.sparkassay.config.RunOptions;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.SharedData;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** The end of {@code mvn test}: it repeats the features' verdict, which the other tests have pushed off the screen. */
public final class ClosingVerdict {
    private ClosingVerdict() {}

    /** Takes the project's folder and the time at which the build began. */
    public static void main(String[] arguments) {
        Path project = Path.of(arguments[0]);
        print(project, project.resolve(RunOptions.from(System.getProperties()).out()), Instant.parse(arguments[1]));
    }

    /** Says nothing of a run from before this build, as when the tests were skipped. */
    static void print(Path project, Path out, Instant buildBegan) {
        if (!Files.exists(out.resolve(ResultsFile.NAME))) {
            return;
        }
        RunResult run = ResultsFile.read(out);
        if (run.finishedAt().isAfter(buildBegan)) {
            SharedData.whyTestsSkip(project).ifPresent(why -> System.out.println(System.lineSeparator() + why));
            Console.verdict(run, Verdict.of(run), out.resolve(OutputFolder.PAGE));
        }
    }
}
