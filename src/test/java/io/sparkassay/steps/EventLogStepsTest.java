package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.SharedData;
import io.sparkassay.testing.WrittenLog;
import io.sparkassay.timing.QueryByQuery;
import io.sparkassay.verdict.Category;
import io.sparkassay.work.eventlog.CpuWork;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** None of these starts Spark. */
class EventLogStepsTest {
    private static final String FIVE = "amount#1 > 5";
    private static final String SLOWER = "Then the candidate is at most 10% slower";

    @TempDir
    Path folder;

    @Test
    void placementIsJudgedByTheFinalPlans() {
        Scenarios.Outcome entirely = onRecorded(
                        "q66-gpu.zstd",
                        "Then the candidate ran entirely on the GPU\nAnd no executor was lost\nAnd the candidate has 8 executors"
                                + "\nAnd the candidate did not run out of memory")
                .assertPassed();
        assertThat(entirely.verdict().headline()).startsWith("PROCEED:").contains("1 execution was on the GPU");
        onRecorded("join-gpu-*", "Then the candidate ran entirely on the GPU")
                .assertFailed("SerializeFromObject", "Scan");
        onRecorded("join-gpu-*", "Then the candidate ran on the GPU except for SerializeFromObject and Scan")
                .assertPassed();
        onRecorded("q88-photon.zstd", "Then the candidate ran entirely on the GPU")
                .assertFailed("has no RAPIDS plugin");
    }

    @Test
    void workOnRddsIsWorkOnTheCpu() throws IOException {
        String job =
                "{\"Event\":\"SparkListenerJobStart\",\"Job ID\":9,\"Stage Infos\":[{\"Stage ID\":99,\"Stage Name\":\"reduce at Pi.scala:3\"}]}\n"
                        + "{\"Event\":\"SparkListenerJobEnd\",\"Job ID\":9}\n";
        Path log = folder.resolve("log");
        try (InputStream recorded =
                new ZstdInputStream(Files.newInputStream(SharedData.resolve("event-logs/join-gpu-1.zstd")))) {
            Files.writeString(log, new String(recorded.readAllBytes(), StandardCharsets.UTF_8) + job);
        }
        on(log, "Then the candidate ran on the GPU except for SerializeFromObject and Scan")
                .assertFailed("RDD: a job on an RDD");
        on(log, "Then the candidate ran on the GPU except for SerializeFromObject, Scan and RDD")
                .assertPassed();
    }

    @Test
    void aGpuOutOfMemoryIsAFailureOfResourcesWithItsOwnAdvice() {
        Scenarios.Outcome outcome = onRecorded(
                        "q9-gpu-out-of-memory.zstd",
                        "Then gpu_retries is more than 0\nAnd gpu_memory_used is more than 1 GB\nAnd the candidate did not run out of memory")
                .assertFailed(
                        "GpuSplitAndRetryOOM", "112 failed tasks", "The GPU is short of memory", "concurrentGpuTasks");
        assertThat(outcome.result().problem().category()).isEqualTo(Category.OUT_OF_MEMORY);
        assertThat(outcome.verdict().headline()).isEqualTo("INVESTIGATE: 1 scenario ran out of memory.");
    }

    @ParameterizedTest
    @CsvSource({
        "com.nvidia.spark.rapids.jni.GpuRetryOOM,The GPU is short",
        "com.nvidia.spark.rapids.jni.CpuRetryOOM,short of host memory",
        "java.lang.OutOfMemoryError,Give the process more memory"
    })
    void aTaskThatRanOutOfMemoryCountsThoughItsRetrySucceededAndManyOthersFailedFirst(String error, String advice) {
        WrittenLog log = new WrittenLog("a").begin(FIVE);
        IntStream.range(0, 60).forEach(i -> log.failedTask("java.io.IOException", "block " + i + " is missing"));
        on(
                        write(
                                "log",
                                log.failedTask(error, "no room").finish(5, "").end()),
                        "Then the candidate did not run out of memory")
                .assertFailed(advice);
    }

    @Test
    void anErrorInALogNeverPassesInSilence() {
        Path log = write(
                "log",
                new WrittenLog("a")
                        .begin(FIVE)
                        .failedTask("SparkArithmeticException", "")
                        .finish(5, "[DIVIDE_BY_ZERO] Division by zero.")
                        .end());
        on(log, "Then the candidate did not run out of memory").assertBroken("DIVIDE_BY_ZERO");
        on(log, "Then the candidate fails with \"DIVIDE_BY_ZERO\"").assertPassed();
    }

    @Test
    void spillsAndLostExecutorsAreFound() {
        WrittenLog spills = new WrittenLog("a")
                .begin(FIVE)
                .task(Map.of("Reason", "Success"), 2 << 20)
                .finish(5, "");
        Path log = write(
                "log", spills.executorRemoved("Executor heartbeat timed out").end());
        on(log, "Then the candidate spilled at most 2 MB to disk").assertPassed();
        on(log, "Then the candidate spilled at most 1 MB to disk").assertFailed("2 MB");
        on(log, "Then no executor was lost").assertFailed("heartbeat timed out");
        on(log, "Then the candidate has 2 executors").assertFailed("1 executor");
        on(
                        write(
                                "log",
                                new WrittenLog("a")
                                        .executorRemoved("Executor killed by driver.")
                                        .end()),
                        "Then no executor was lost")
                .assertPassed();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "the candidate did not run out of memory",
                "the candidate spilled at most 0 MB to disk",
                "no executor was lost"
            })
    void aLogThatStopsInAQueryCannotShowThatNothingWentWrong(String claim) {
        WrittenLog log = new WrittenLog("a").query(FIVE, 5);
        assertThat(on(write("log", log), "Then " + claim)
                        .assertPassed()
                        .verdict()
                        .headline())
                .contains("WITH CAUTION", "an event log is not whole");
        on(write("log", log.begin(FIVE)), "Then " + claim).assertSkipped("Execution 1 has no end");
    }

    @Test
    void whatALogDoesNotHoldIsNotVerified() {
        Path log = write("log", new WrittenLog("a").query(FIVE, 5).end());
        on(log, "Then the results match").assertSkipped("holds no rows");
        on(log, "Then the outputs match").assertSkipped("holds no rows");
        on(log, "Then the candidate returns:\n|a|\n|1|").assertSkipped("holds no rows");
        on(log, "Then the candidate's peak heap is at most 1 GB").assertSkipped("no samples");
        on(log, "Then gpu_retries is at most 0").assertSkipped("not of a run on a GPU");
        on(log, "Then the Spark UI answers").assertSkipped("needs a running Spark");
        onRecorded("join-gpu-1.zstd", "Then gpu_spill is at most 0 MB").assertSkipped("no RAPIDS accumulator");
        on(write("empty", new WrittenLog("a").end()), "Then the candidate ran entirely on the GPU")
                .assertSkipped("nothing to place");
    }

    @Test
    void nothingRunsOnALog() {
        Path log = write("log", new WrittenLog("a").query(FIVE, 5).end());
        on(log, "When the candidate runs:\n'''\nSELECT 1\n'''").assertBroken("nothing can run on it");
        on(log, "And the candidate is Spark 4.1.1").assertBroken("contradict");
        on(
                        log,
                        "And the candidate has the settings:\n|spark.sql.ansi.enabled|true|\nThen the candidate did not run out of memory")
                .assertBroken("no step can give it settings");
        on(log, SLOWER).assertBroken("only against another");
    }

    @Test
    void oneRunASideGivesARatioAndNoVerdict() {
        Scenarios.Outcome outcome = Scenarios.run(given("reference", SharedData.resolve("event-logs/join-cpu.zstd"))
                        + given("candidate", SharedData.resolve("event-logs/join-gpu-1.zstd"))
                        + "Then the candidate is at least 2 times as fast")
                .assertSkipped("a ratio and no verdict");
        assertThat(outcome.findings())
                .filteredOn(found -> found.has(QueryByQuery.Figures.class))
                .singleElement()
                .satisfies(report -> {
                    assertThat(report.summary())
                            .contains(
                                    "speed-up of 3.58",
                                    "not the GPU's doing alone",
                                    "Spark 3.1.1 against 3.0.1",
                                    "cores 28 (24 at once) against 12");
                    QueryByQuery.Figures figures =
                            report.evidence(QueryByQuery.Figures.class).orElseThrow();
                    assertThat(figures.loggedQueries().get(0).fallbacks())
                            .extracting(CpuWork::operators)
                            .containsExactly("SerializeFromObject, Scan");
                    assertThat(figures.unmatchedQueries())
                            .extracting(QueryByQuery.Row::query)
                            .containsExactly("Job 0: collect at <console>:28");
                });
    }

    @Test
    void repeatedRunsGiveAnIntervalAndQueriesMatchInAnyOrder() {
        runs("old", (log, noise) -> log.query(FIVE, 1000 + noise).query("amount#1 > 9", 3000));
        runs("new", (log, noise) -> log.query("amount#7 > 9", 1000).query("amount#7 > 5", 1000 + noise));
        Scenarios.Outcome faster = compare(
                        "old", "new", "When both are timed\nThen the candidate is at least 1.8 times as fast")
                .assertPassed();
        assertThat(faster.verdict().headline()).startsWith("PROCEED:");
        assertThat(faster.result()
                        .evidence(QueryByQuery.Figures.class)
                        .flatMap(figures -> figures.loggedQueries().stream())
                        .map(row -> Math.round(row.speedUp())))
                .containsExactly(3L, 1L);
        compare("new", "old", SLOWER).assertFailed("REGRESSION", "interval");
    }

    @Test
    void aSpeedThatLeavesWorkOutOrComparesUnlikeWorkDoesNotSayProceed() {
        runs("old", (log, noise) -> log.query(FIVE, 1000 + noise));
        runs("more", (log, noise) -> log.query(FIVE, 1000 + noise).query("amount#1 > 9", 50));
        runs("much", (log, noise) -> log.query(FIVE, 1000 + noise).query("amount#1 > 9", 60_000));
        runs("less", (log, noise) -> log.reading(1000).query(FIVE, 100 + noise));
        runs("other", (log, noise) -> log.query("amount#1 > 6", 100));
        assertThat(compare("old", "more", SLOWER).verdict().headline())
                .contains("WITH CAUTION", "do not hold the same work");
        assertThat(compare("old", "less", SLOWER).verdict().headline())
                .contains("WITH CAUTION", "do not hold the same work");
        assertThat(compare("old", "old", SLOWER).verdict().headline()).contains("WITH CAUTION", "compared with itself");
        compare("old", "much", SLOWER).assertSkipped("leave out 98.3%");
        compare("old", "other", SLOWER).assertSkipped("no speed was compared");
    }

    private void runs(String name, BiFunction<WrittenLog, Integer, WrittenLog> work) {
        IntStream.range(0, 3)
                .forEach(run -> write(
                        name + "-" + run,
                        work.apply(new WrittenLog(name + run), run * 10).end()));
    }

    private Scenarios.Outcome compare(String reference, String candidate, String steps) {
        return Scenarios.run(given("reference", folder.resolve(reference + "-*"))
                + given("candidate", folder.resolve(candidate + "-*"))
                + steps);
    }

    private Path write(String name, WrittenLog log) {
        return log.to(folder.resolve(name));
    }

    private static Scenarios.Outcome onRecorded(String name, String steps) {
        return on(SharedData.resolve("event-logs/" + name), steps);
    }

    private static Scenarios.Outcome on(Path log, String steps) {
        return Scenarios.run(given("candidate", log) + steps);
    }

    private static String given(String role, Path log) {
        return "Given the " + role + " is the event log \"" + log + "\"\n";
    }
}
