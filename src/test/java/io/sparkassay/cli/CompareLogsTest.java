package io.sparkassay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.TextFile;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.SharedData;
import io.sparkassay.testing.WrittenLog;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareLogsTest {
    private static final String FIVE = "amount#1 > 5";

    private final StringWriter errors = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void theJoinLogsGiveTheirSpeedUpWithItsCaveat() {
        Path logs = SharedData.resolve("event-logs");
        assertThat(compare(logs.resolve("join-cpu.zstd"), logs.resolve("join-gpu-*")))
                .isZero();
        assertThat(summary())
                .contains(
                        "**PROCEED WITH CAUTION:** in the logs, 1 query ran 3.6 times as fast on the candidate, but ",
                        "partly on the GPU",
                        "the results are not verified",
                        "| 11 s | 3.06 s | 3.6 | partly | not measured",
                        "not the GPU's doing alone",
                        "| SerializeFromObject, Scan |",
                        "Queries that not every log has");
        assertThat(ResultsFile.read(folder.resolve("out")).scenarios()).hasSize(1);
    }

    @Test
    void aQueryThatFailsOnlyOnTheCandidateFailsTheComparisonAndNoSecretIsWritten() throws IOException {
        List<String> secrets = List.of("s3cr3t-of-aws", "in-java-options", "in-an-address", "azure-signature");
        Map<String, String> settings = Map.of(
                "spark.hadoop.fs.s3a.secret.key",
                secrets.get(0),
                "spark.driver.extraJavaOptions",
                "-Xss4m -Ddb.password=" + secrets.get(1),
                "spark.job.source",
                "postgres://etl:" + secrets.get(2) + "@db/shop",
                "spark.job.blob",
                "https://store/x?sv=1&sig=" + secrets.get(3),
                "spark.job.jdbc",
                "jdbc:sqlserver://db;pwd=q7!");
        Path old = new WrittenLog("a")
                .query("amount#1 = " + secrets.get(0), 10)
                .end()
                .to(folder.resolve("old.json"));
        Path fresh = new WrittenLog("b", "4.1.1", settings)
                .begin("amount#1 = " + secrets.get(0))
                .failedTask("Denied", secrets.get(1))
                .finish(10, "Denied to " + secrets.get(2) + " at " + secrets.get(3))
                .end()
                .to(folder.resolve("new.json"));
        assertThat(compare(old, fresh)).isEqualTo(1);
        assertThat(summary()).contains("INVESTIGATE", "behaved differently", "failed after 0.01 s");
        assertThat(folder.resolve("out/results.json")).content().contains("spark.job.jdbc");
        try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
            assertThat(files.filter(Files::isRegularFile).map(TextFile::read).toList())
                    .allSatisfy(text -> assertThat(Stream.concat(secrets.stream(), Stream.of("pwd=q7!")))
                            .noneMatch(text::contains));
        }
    }

    @Test
    void repeatedRunsCanFailOnSpeedAndNeverSayProceed() {
        for (int run = 0; run < 3; run++) {
            new WrittenLog("a" + run).query(FIVE, 1000 + run).end().to(folder.resolve("old-" + run));
            new WrittenLog("b" + run).query(FIVE, 1300 + run).end().to(folder.resolve("new-" + run));
        }
        assertThat(compare(folder.resolve("old-*"), folder.resolve("new-*"))).isEqualTo(1);
        assertThat(summary()).contains("REGRESSION", "+30.0%");
        assertThat(compare(folder.resolve("old-*"), folder.resolve("new-*"), "--threshold", "50", "--strict"))
                .isZero();
        assertThat(summary()).contains("PROCEED WITH CAUTION", "the results were not verified");
    }

    @Test
    void badArgumentsAreNamed() {
        Path log = new WrittenLog("a").end().to(folder.resolve("log"));
        assertThat(compare(log, log, log)).isEqualTo(2);
        assertThat(compare(log, folder.resolve("none"))).isEqualTo(2);
        assertThat(compare(log, folder.resolve("results.json"))).isEqualTo(2);
        assertThat(errors.toString())
                .contains("Put a glob in quotes", "There is no event log at", "a saved run with an event log");
    }

    private String summary() {
        return TextFile.read(folder.resolve("out/summary.md"));
    }

    private int compare(Object... arguments) {
        return Main.commandLine()
                .setErr(new PrintWriter(errors, true))
                .execute(Stream.concat(
                                Stream.of(
                                        "compare",
                                        "--out",
                                        folder.resolve("out").toString()),
                                Stream.of(arguments).map(String::valueOf))
                        .toArray(String[]::new));
    }
}
