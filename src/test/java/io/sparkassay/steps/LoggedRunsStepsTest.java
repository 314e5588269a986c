package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.WrittenLog;
import io.sparkassay.work.eventlog.EventLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the logs of a job that runs every night hold. None of these starts Spark. */
class LoggedRunsStepsTest {
    private static final LocalDate FIRST_NIGHT = LocalDate.parse("2025-06-16");
    private static final String FIVE = "amount#1 > 5";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t#1 < DATE 02:00:16.856250",
                "d#1 >= MONTH_AGO",
                "d#1 >= DAY_NUMBER",
                "t#1 < SECONDS",
                "rand(-SEED) < 0.5",
                "uuid(Some(SEED)) = u#1"
            })
    void aQueryMatchesWhateverItTookFromTheClockOrDrewAsASeed(String condition) {
        nights("old", 0, (log, day) -> log.query(FIVE, 10).query(filled(condition, day), 1000 + day.getDayOfMonth()));
        nights("new", 5, (log, day) -> log.query(FIVE, 10).query(filled(condition, day), 2000));

        slower("old", "new").assertFailed("REGRESSION");
        assertThat(slower("new", "old").assertPassed().verdict().headline()).startsWith("PROCEED:");
    }

    @ParameterizedTest
    @CsvSource({"d#1 >= MONTH_AGO, d#1 >= DATE", "rand(1) < 0.5, rand(2) < 0.5", "d#1 > 1999-02-22, d#1 > 1999-02-23"})
    void aClaimThatLeavesOutMuchOfTheTimeIsNotVerified(String old, String other) {
        nights("old", 0, (log, day) -> log.query(FIVE, 1000).query(filled(old, day), 1000));
        nights("new", 5, (log, day) -> log.query(FIVE, 1000).query(filled(other, day), 3000));

        slower("old", "new").assertSkipped("leave out 75% of the candidate's time");
    }

    @Test
    void aJobThatSparkCancelledIsAnErrorOnlyIfItsQueryWentNoFurther() throws IOException {
        String log = Files.readString(Path.of("src/test/resources/cases/workloads/logs/replanned-33"));
        String claim = "Then the candidate did not run out of memory";

        on(log, claim).assertPassed();
        on(log.replace("JobSucceeded", "JobFailed"), claim).assertBroken("cancelled");
        on(log.replace("Job 0 cancelled ", "Job aborted"), claim).assertBroken("aborted");
    }

    @Test
    void anExecutorThatSparkScaledDownWasNotLost() throws IOException {
        String claim = "Then no executor was lost";

        on(removed("Executor decommission: spark scale down"), claim).assertPassed();
        on(removed("Executor decommission finished: spark scale down (181.1s)"), claim)
                .assertPassed();
        on(removed("Executor decommission: worker decommissioned"), claim).assertFailed("worker");
    }

    @ParameterizedTest
    @CsvSource({
        "analyzePlan at SparkConnectServiceGrpc.java:1170, 0",
        "Spark Connect - session_id: 1, 0",
        "reduce at Pi.scala:3, 1"
    })
    void aConnectServerThatReadsASchemaDoesNoWorkOnRdds(String call, int jobs) throws IOException {
        String job =
                "{\"Event\":\"SparkListenerJobStart\",\"Job ID\":9,\"Stage Infos\":[{\"Stage ID\":9,\"Stage Name\":\""
                        + call + "\"}]}\n";

        assertThat(EventLog.read(Files.writeString(folder.resolve("log"), new WrittenLog("a").text() + job))
                        .jobsOutsideSql())
                .hasSize(jobs);
    }

    private static String filled(String condition, LocalDate day) {
        return condition
                .replace("DATE", day.toString())
                .replace("MONTH_AGO", day.minusDays(30).toString())
                .replace("DAY_NUMBER", String.valueOf(day.toEpochDay()))
                .replace("SECONDS", String.valueOf(day.toEpochDay() * 86_400 + 7200))
                .replace("SEED", String.valueOf(day.toEpochDay() * 123_456_789_012_345L));
    }

    private void nights(String name, int first, BiFunction<WrittenLog, LocalDate, WrittenLog> work) {
        for (int night = first; night < first + 3; night++) {
            LocalDate day = FIRST_NIGHT.plusDays(night);
            work.apply(new WrittenLog(name + night).at(day + "T02:00:00Z"), day)
                    .end()
                    .to(folder.resolve(name + "-" + night));
        }
    }

    private static String removed(String reason) {
        return new WrittenLog("a").executorRemoved(reason).end().text();
    }

    private Scenarios.Outcome slower(String reference, String candidate) {
        return Scenarios.run("Given the reference is the event log \"" + folder.resolve(reference + "-*")
                + "\"\nAnd the candidate is the event log \"" + folder.resolve(candidate + "-*")
                + "\"\nThen the candidate is at most 10% slower");
    }

    private Scenarios.Outcome on(String log, String steps) throws IOException {
        return Scenarios.run("Given the candidate is the event log \"" + Files.writeString(folder.resolve("log"), log)
                + "\"\n" + steps);
    }
}
