package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.config.Folders;
import io.sparkassay.loop.Project.Ran;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Launched;
import io.sparkassay.verdict.Status;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
@Tag("long-running")
class ThousandFilesTest {
    /** Its report stays, for a look in a browser. */
    private static final Path FOLDER = Path.of("target", "thousand-files").toAbsolutePath();

    @Test
    void aFolderOfAThousandFilesRunsWholeInHalfAGigabyteAndThenOnlyWhatFailed()
            throws InterruptedException, ExecutionException, TimeoutException {
        Folders.delete(FOLDER);
        Project project = new Project(FOLDER);
        IntStream.rangeClosed(1, 1000)
                .forEach(file -> project.write(
                        "sql/team" + file % 10 + "/q" + file + ".sql",
                        "SELECT id, 6 / (id + %d) AS share FROM range(0, 50, 1, 1)".formatted(file % 25)));
        project.feature(
                "Scenario: A thousand files\n" + Project.SIDES + "Then every query in \"sql\" has matching results");

        Ran whole = inHalfAGigabyte("--parallel=4");
        assertThat(whole.named(Status.PASSED)).hasSize(960);
        assertThat(whole.named(Status.FAILED)).hasSize(40).contains("team5/q975.sql");

        whole.named(Status.FAILED).stream()
                .skip(1)
                .forEach(name -> project.write("sql/" + name, "SELECT try_divide(6, 0)"));
        Ran again = inHalfAGigabyte("--failed");
        assertThat(again.carried()).hasSize(960);
        assertThat(again.console()).contains("39 fixed, 0 new, 1 still differs");
    }

    private static Ran inHalfAGigabyte(String option)
            throws InterruptedException, ExecutionException, TimeoutException {
        List<String> line = Launched.javaLine(Main.class, "run", "a.feature", "--out", "out", option);
        line.add(1, "-Xmx512m");
        try (Launched run = Launched.command(FOLDER, Map.of(), line)) {
            run.handle().onExit().get(1, TimeUnit.HOURS);
            return new Ran(
                    ResultsFile.read(FOLDER.resolve("out")), run.assertExit(1).output(), false);
        }
    }
}
