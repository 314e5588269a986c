package io.sparkassay.cli;

import static io.sparkassay.saved.SavedRunFixtures.save;
import static io.sparkassay.saved.SavedRunFixtures.timed;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
    private final StringWriter errors = new StringWriter();

    @TempDir
    Path folder;

    private Path old;
    private Path slower;
    private Path out;

    @BeforeEach
    void saveTwoRuns() {
        old = save(folder.resolve("old"), timed("scan", 1, "aa"));
        slower = save(folder.resolve("new"), timed("scan", 1.3, "aa"));
        out = folder.resolve("out");
    }

    @Test
    void aRegressionExitsWithOneAndIsInTheReport() {
        assertThat(compare(old, slower, "--out", out)).isEqualTo(1);
        assertThat(out.resolve("summary.md"))
                .content()
                .contains("INVESTIGATE", "REGRESSION", "+30.0%", "not interleaved");
        assertThat(out.resolve("report/index.html")).isNotEmptyFile();
    }

    @Test
    void anInconclusiveTimingFailsOnlyUnderStrict() {
        assertThat(compare(old, slower, "--out", out, "--threshold", "30")).isZero();
        assertThat(compare(old, slower, "--out", out, "--threshold", "30", "--strict"))
                .isEqualTo(1);
    }

    @Test
    void theReportNeverReplacesARunThatItCompares() {
        assertThat(compare(old.getParent(), slower, "--out", old.getParent())).isEqualTo(2);
        assertThat(errors.toString()).contains("which is being compared");
    }

    @Test
    void aMissingRunIsNamed() {
        assertThat(compare(old, folder.resolve("none.json"), "--out", out)).isEqualTo(2);
        assertThat(errors.toString()).contains("none.json");
    }

    private int compare(Object... arguments) {
        return Main.commandLine()
                .setErr(new PrintWriter(errors, true))
                .execute(
                        Stream.concat(Stream.of("compare"), Stream.of(arguments).map(String::valueOf))
                                .toArray(String[]::new));
    }
}
