package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.AssayException;
import io.sparkassay.saved.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
    @TempDir
    Path out;

    private void write(String summary) throws IOException {
        new OutputFolder(out).replace((draft, history) -> Files.writeString(draft.resolve("summary.md"), summary));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"summary.md", "results.json", "junit.xml", "report/index.html", "allure-results/categories.json"
            })
    void someoneElsesFileIsNeverReplaced(String name) throws IOException {
        Files.createDirectories(out.resolve(name).getParent());
        Path theirs = Files.writeString(out.resolve(name), "theirs");

        assertThatThrownBy(() -> write("ours"))
                .isInstanceOf(AssayException.class)
                .hasMessageContaining(theirs + " was not written by Spark Assay");
        assertThat(theirs).hasContent("theirs");
    }

    @Test
    void otherFilesStayEvenWhenTheListNamesThem() throws IOException {
        write("first");
        Path notes = Files.writeString(out.resolve("notes.txt"), "theirs");
        Files.writeString(out.resolve("assay-files.txt"), "notes.txt\n", StandardOpenOption.APPEND);

        write("second");

        assertThat(notes).hasContent("theirs");
        assertThat(out.resolve("summary.md")).hasContent("second");
    }

    @Test
    void aFailureWhileWritingLeavesTheLastOutputs() throws IOException {
        write("first");

        assertThatThrownBy(() -> new OutputFolder(out).replace((draft, history) -> {
                    Files.writeString(draft.resolve("summary.md"), "half");
                    throw new IOException("No space left on device");
                }))
                .hasMessage("No space left on device");
        assertThat(out.resolve("summary.md")).hasContent("first");
    }

    @Test
    void aFileInPlaceOfTheFolderIsRefusedByName() throws IOException {
        Path file = Files.createFile(out.resolve("file"));
        assertThatThrownBy(() -> Report.checkWritable(file.resolve("below")))
                .hasMessageContaining(file + " is not a writable folder");
    }

    @Test
    void damagedHistoryDoesNotStopTheReport() throws IOException {
        Path history = Files.createDirectory(out.resolve("assay-history"));
        for (String name : List.of("history.json", "history-trend.json", "speed-ups.json")) {
            Files.writeString(history.resolve(name), "{\"cut");
        }

        Report.write(Results.run(Results.scenario("fine")), out);

        assertThat(out.resolve("report/index.html")).isNotEmptyFile();
        assertThat(Json.MAPPER.readTree(history.resolve("history-trend.json").toFile()))
                .hasSize(1);
    }
}
