package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Resources;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsFileTest {
    /** Frozen: files like it are kept by users, so it is never edited to make a test pass. */
    private static final String VERSION_1 = Resources.text("report/results-v1.json");

    @TempDir
    Path folder;

    private RunResult read(String json) throws IOException {
        return ResultsFile.read(Files.writeString(folder.resolve("saved.json"), json));
    }

    @Test
    void versionOneIsWrittenBackWithEveryKeyAndValue() throws IOException {
        RunResult run = read(VERSION_1);

        ObjectNode written = Json.read(ResultsFile.bytes(run, Verdict.of(run)), ObjectNode.class);
        ObjectNode frozen = (ObjectNode) Json.MAPPER.readTree(VERSION_1);
        // The headline is for people, and its wording may change.
        assertThat(written.remove("headline").asText()).startsWith("INVESTIGATE");
        frozen.remove("headline");
        assertThat(written).isEqualTo(frozen);
        assertThat(run.scenarios()).extracting(ScenarioResult::status).containsExactly(Status.values());
    }

    @Test
    void aWholeReportIsWrittenFromASavedRun() throws IOException {
        RunResult saved = read(VERSION_1);
        SampleRun again = new SampleRun(folder.resolve("out"), "", true);

        Report.write(saved, again.out());

        assertThat(again.result()).isEqualTo(saved);
        assertThat(again.rawResults())
                .as("four scenarios, and a query that one of them screened")
                .hasSize(5)
                .filteredOn(result -> !result.path("steps").isEmpty())
                .hasSize(4);
        assertThat(again.text("summary.md")).contains("An invented run.");
    }

    @Test
    void keysFromALaterReleaseAreIgnored() throws IOException {
        assertThat(read(VERSION_1.replace("\"name\"", "\"later\": [1], \"name\"")))
                .isEqualTo(read(VERSION_1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedAgainOnWindowsReadsTheSame(String encoding) throws IOException {
        Path file = Files.writeString(
                folder.resolve("again.json"), "\uFEFF" + VERSION_1.replace("\n", "\r\n"), Charset.forName(encoding));
        assertThat(ResultsFile.read(file)).isEqualTo(read(VERSION_1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "formatVersion" : 1 | "formatVersion" : 2 | has format version 2, and this Spark Assay reads version 1
            "formatVersion"     | "other"             | it has no formatVersion
            "scenarios"         | "other"             | /scenarios is missing
            "feature"           | "other"             | /scenarios/0/origin/feature is missing
            "seconds"           | "other"             | /scenarios/0/seconds is missing
            "PASSED"            | "GREEN"             | /scenarios/0/status is missing or not valid
            "16afc4d3           | "two words          | the id of "Join" is repeated or not valid
            "counts" :          | "counts"            | malformed or nested too deeply at line 6
            """)
    void aDamagedFileIsRefusedWithThePlace(String from, String to, String message) {
        assertThatThrownBy(() -> read(VERSION_1.replace(from, to)))
                .isInstanceOf(AssayException.class)
                .hasMessageContaining("saved.json")
                .hasMessageContaining(message);
    }

    @Test
    void anEmptyOrMissingFileIsRefusedByName() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("saved.json is not a results.json");
        assertThatThrownBy(() -> ResultsFile.read(folder))
                .hasMessage("There is no file " + folder.resolve("results.json") + ".");
    }
}
