package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.report.fixture.Samples;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClosingVerdictTest {
    @TempDir
    Path out;

    private String printed(Instant buildBegan) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            ClosingVerdict.print(out, out, buildBegan);
        } finally {
            System.setOut(console);
        }
        return printed.toString(StandardCharsets.UTF_8);
    }

    @Test
    void onlyTheVerdictOfThisBuildIsRepeated() throws IOException {
        RunResult run = Results.run(Results.scenario("same", Samples.sameResults()));
        assertThat(printed(run.startedAt())).isEmpty();

        Files.write(out.resolve(ResultsFile.NAME), ResultsFile.bytes(run, Verdict.of(run)));

        assertThat(printed(run.startedAt()))
                .containsSubsequence(Verdict.of(run).headline(), "Report: " + out.resolve("report"));
        assertThat(printed(run.finishedAt().plusSeconds(1))).isEmpty();
    }
}
