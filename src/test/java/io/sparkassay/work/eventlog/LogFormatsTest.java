package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.testing.WrittenLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jpountz.lz4.LZ4BlockOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xerial.snappy.SnappyOutputStream;

class LogFormatsTest {
    private static final int QUERIES = 1500;
    private static final WrittenLog LONG = longLog();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"plain", "zstd", "lz4", "lz4 frame", "snappy", "gzip"})
    void eachCodecIsKnownByItsBytesAndACutLosesOnlyWhatFollowsIt(String codec) throws IOException {
        byte[] whole = packed(codec, LONG.text());
        EventLog log = EventLog.read(Files.write(folder.resolve("log"), whole));
        assertThat(log.executions()).hasSize(QUERIES);
        assertThat(log.gaps()).isEmpty();
        int before = 0;
        for (int length : List.of(whole.length / 2, whole.length / 2 + 1, whole.length * 9 / 10)) {
            EventLog cut = EventLog.read(Files.write(folder.resolve("log"), Arrays.copyOf(whole, length)));
            assertThat(cut.executions().size()).isBetween(Math.max(1, before), QUERIES - 1);
            assertThat(cut.executions().subList(0, cut.executions().size() - 1))
                    .allMatch(each -> each.time().equals(Optional.of(Duration.ofMillis(100))));
            assertThat(cut.gaps()).isNotEmpty();
            before = cut.executions().size();
        }
    }

    @Test
    void aCutAtAnyByteOfAnEventIsAGapAndNeverAnError() throws IOException {
        WrittenLog log = new WrittenLog("a");
        int opening = log.text().length();
        String text = log.query("amount#1 > 5", 100).end().text().strip();
        for (int length = opening; length < text.length(); length++) {
            assertThat(EventLog.read(Files.writeString(folder.resolve("log"), text.substring(0, length)))
                            .gaps())
                    .isNotEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lz4", "gzip", "zstd"})
    void damageInTheMiddleIsRefused(String codec) throws IOException {
        byte[] bytes = packed(codec, LONG.text());
        Arrays.fill(bytes, bytes.length / 3, bytes.length / 3 + 400, (byte) 0xff);
        assertRefused(Files.write(folder.resolve("log"), bytes), "damaged");
    }

    @Test
    void aMarkAtTheStartWindowsLineEndsAndBlankLinesChangeNothing() throws IOException {
        String text = "\uFEFF"
                + new WrittenLog("a").query("amount#1 > 5", 100).end().text().replace("\n", "\r\n\r\n");
        EventLog log = EventLog.read(Files.writeString(folder.resolve("log"), text));
        assertThat(log.sparkVersion()).isEqualTo("3.5.7");
        assertThat(log.gaps()).isEmpty();
    }

    @Test
    void aRollingLogIsReadInTheOrderOfItsNumbersAndAMissingPartIsAGap() throws IOException {
        Files.createFile(folder.resolve("appstatus_a"));
        List<String> lines = new WrittenLog("a")
                .query("amount#1 > 5", 100)
                .query("amount#1 > 6", 200)
                .end()
                .lines();
        for (int i = 0; i < lines.size(); i++) {
            Files.write(folder.resolve("events_" + (i + 1) + "_a.zstd"), packed("zstd", lines.get(i) + "\n"));
        }
        assertThat(EventLog.read(folder).gaps()).isEmpty();
        assertThat(LoggedRuns.read(folder + "/*").logs())
                .singleElement()
                .satisfies(log -> assertThat(log.tasks().tasks()).isEqualTo(2));
        Files.delete(folder.resolve("events_7_a.zstd"));
        assertThat(EventLog.read(folder).gaps()).containsExactly("Part 7 of the rolling log is missing.");
        assertThat(EventLog.read(folder).missesWork()).isTrue();
    }

    @Test
    void databricksWritesLastInThePartWithoutADate() throws IOException {
        String opening =
                "{\"Event\":\"DBCEventLoggingListenerMetadata\",\"Spark Version\":\"3.4.1\",\"Rollover Number\":%d}\n";
        List<String> lines = new WrittenLog("a").query("amount#1 > 5", 100).lines();
        Path first = Files.write(
                folder.resolve("eventlog-2024-09-19--16-30.gz"),
                packed("gzip", opening.formatted(0) + String.join("\n", lines.subList(1, 6))));
        Files.writeString(
                folder.resolve("eventlog"), opening.formatted(1) + String.join("\n", lines.subList(6, lines.size())));
        assertThat(EventLog.read(folder).executions().get(0).time()).contains(Duration.ofMillis(100));
        assertThat(EventLog.read(folder).missesWork()).isFalse();
        Files.delete(first);
        assertThat(EventLog.read(folder).gaps()).contains("The part of the log with rollover number 0 is missing.");
    }

    @Test
    void whatIsNoLogIsRefusedWithTheCause() throws IOException {
        String log = new WrittenLog("a").text();
        assertRefused(write("id,amount\n1,2\n"), "is not a Spark event log");
        assertRefused(write("{\"formatVersion\":1}\n"), "is not a Spark event log");
        assertRefused(write("{\n  \"Event\": \"SparkListenerLogStart\"\n}\n"), "is not a Spark event log");
        assertRefused(write("ZV\1 packed"), "compressed with lzf");
        assertRefused(write(log.replace('\n', '\r')), "log:1 holds more than one event");
        assertRefused(write(""), "does not say which Spark wrote it");
        assertRefused(write(log + "hello\n" + log), "log:5 is not a whole event");
        assertRefused(
                write(log + "{\"Event\":\"SparkListenerJobEnd\",\"Job ID\":[1]}\n"),
                "log:5 has a field in a form that is not known: Job ID");
        assertRefused(write(log + new WrittenLog("b").text()), "holds more than one application");
        assertRefused(write(new WrittenLog("a", "2.4.8", Map.of()).text()), "from Spark 3.0 on");
        assertRefused(Files.writeString(folder.resolve("log"), log, StandardCharsets.UTF_16), "is UTF-16");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("log.zip")))) {
            zip.putNextEntry(new ZipEntry("log"));
        }
        assertRefused(folder.resolve("log.zip"), "Unzip it");
        assertRefused(folder, "is not a rolling event log");
        assertRefused(folder.resolve("none-*"), "There is no event log at");
        assertThatThrownBy(() -> LoggedRuns.read("s3://bucket/log")).hasMessageContaining("copy it here");
    }

    @Test
    void aLineOrANestingPastItsLimitIsRefused() throws IOException {
        String opening =
                new WrittenLog("a").text() + "{\"Event\":\"SparkListenerSQLExecutionStart\",\"sparkPlanInfo\":";
        assertRefused(
                write(opening + "{\"children\":[".repeat(501) + "]}".repeat(501) + "}\n"),
                "log:5 is past a limit on its JSON, which may nest 1000 levels");
        assertThat(EventLog.read(write(opening + "{\"children\":[".repeat(495) + "]}".repeat(495) + "}\n"))
                        .executions()
                        .get(0)
                        .lastTree()
                        .all())
                .hasSize(495);
        try (OutputStream out = new ZstdOutputStream(Files.newOutputStream(folder.resolve("log")))) {
            out.write(opening.getBytes(StandardCharsets.UTF_8));
            byte[] megabyte = "9".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
            for (int i = 0; i < 65; i++) {
                out.write(megabyte);
            }
        }
        assertRefused(folder.resolve("log"), "log:5 is longer than 64 MB");
    }

    @Test
    void aGlobMustHoldDifferentRunsOfOneEngine() {
        new WrittenLog("a").end().to(folder.resolve("run-1"));
        new WrittenLog("a").end().to(folder.resolve("run-2"));
        assertRefused(folder.resolve("run-*"), "logs of the same run");
        new WrittenLog("b", "4.1.1", Map.of()).end().to(folder.resolve("run-2"));
        assertRefused(folder.resolve("run-*"), "run-1 is Spark 3.5.7 and run-2 is Spark 4.1.1");
    }

    @Test
    void aPluginThatIsSwitchedOffMakesACpuRun() {
        Accelerator gpu = Accelerator.onDevice("the GPU");
        Map<String, String> settings = new HashMap<>(Map.of("spark.plugins", gpu.pluginClass()));
        Supplier<Accelerator> found = () -> LoggedRuns.read(new WrittenLog("a", "3.5.1-amzn-0", settings)
                        .query("amount#1 > 5", 1)
                        .to(folder.resolve("log"))
                        .toString())
                .engine()
                .accelerator();
        assertThat(found.get()).isEqualTo(gpu);
        settings.putAll(gpu.switched(false));
        assertThat(found.get()).isEqualTo(Accelerator.NONE);
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("log"), text);
    }

    private static void assertRefused(Path log, String words) {
        assertThatThrownBy(() -> LoggedRuns.read(log.toString()))
                .isInstanceOfSatisfying(
                        AssayException.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(AssayException.Kind.BAD_INPUT))
                .hasMessageContaining(words);
    }

    private static WrittenLog longLog() {
        WrittenLog log = new WrittenLog("a");
        IntStream.range(0, QUERIES).forEach(i -> log.query("amount#1 > " + i, 100));
        return log.end();
    }

    private static byte[] packed(String codec, String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = switch (codec) {
            case "zstd" -> new ZstdOutputStream(bytes);
            case "lz4" -> new LZ4BlockOutputStream(bytes, 32 << 10);
            case "lz4 frame" -> new LZ4FrameOutputStream(bytes, LZ4FrameOutputStream.BLOCKSIZE.SIZE_64KB);
            case "snappy" -> new SnappyOutputStream(bytes);
            case "gzip" -> new GZIPOutputStream(bytes);
            default -> bytes;
        }) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
