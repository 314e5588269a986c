package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.Stage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoggedHistoryTest {
    private static final String START = """
            {"Event":"SparkListenerJobStart","Job ID":3,"Stage Infos":[{"Stage ID":5}],\
            "Properties":{"spark.job.tags":"x_Session_s_Operation_1"}}
            """;
    private static final String END = """
            {"Event":"SparkListenerStageCompleted","Stage Info":{"Stage ID":5,"Completion Time":1,"Accumulables":[\
            {"ID":1,"Name":"internal.metrics.diskBytesSpilled","Value":4096}]}}
            {"Event":"SparkListenerStageExecutorMetrics","Stage ID":5}
            {"Job ID":3,"Event":"SparkListenerJobEnd"}
            """;

    @TempDir
    Path folder;

    @Test
    void rollingZstdPartsAreReadInOrderWhileTheLastIsStillOpen() throws IOException {
        Path application = Files.createDirectory(folder.resolve("eventlog_v2_local-1"));
        Files.createFile(application.resolve("appstatus_local-1.inprogress"));
        try (OutputStream ninth = zstd(application.resolve("events_9_local-1.zstd"));
                OutputStream tenth = zstd(application.resolve("events_10_local-1.zstd"))) {
            ninth.write(START.getBytes(StandardCharsets.UTF_8));
            ninth.flush();
            tenth.write(END.getBytes(StandardCharsets.UTF_8));
            tenth.flush();
            assertThat(new LoggedHistory(folder).stagesOf("s", JobHistory.START))
                    .extracting(Stage::diskSpilledBytes)
                    .containsExactly(4096L);
        }
    }

    @Test
    void aSessionThatIsNotInTheLogHasNoStages() throws IOException {
        Path log = Files.writeString(folder.resolve("app"), START + END);
        assertThat(new LoggedHistory(log).stagesOf("another", JobHistory.START)).isEmpty();
    }

    @Test
    void whatIsNoReadableLogIsNamed() throws IOException {
        assertRefused(folder.resolve("absent"), "There is no event log at");
        assertRefused(Files.writeString(folder.resolve("notes"), "hello\n"), "is not a Spark event log");
        assertRefused(Files.createFile(folder.resolve("app.lz4.inprogress")), "compression.codec=zstd");
        assertRefused(
                Files.writeString(folder.resolve("cut"), START.substring(0, 50) + "\n" + END), "cut:1 is not a whole");
    }

    private static void assertRefused(Path location, String words) {
        assertThatThrownBy(() -> new LoggedHistory(location).jobs()).hasMessageContaining(words);
    }

    private static OutputStream zstd(Path file) throws IOException {
        return new ZstdOutputStream(Files.newOutputStream(file));
    }
}
