package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.probe.Eventually;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.work.eventlog.EventLog;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log that a live scenario wrote must give that scenario's own verdicts. */
@Tag("spark")
class OwnEventLogTest {
    private static final String CHECKS = """
            Then the candidate did not run out of memory
            And the candidate spilled more than 0 MB to disk
            And the candidate ran entirely on Comet
            """;

    @Test
    void aLogAgreesWithTheRunThatWroteIt(@TempDir Path folder) {
        String settings = """
                Given the candidate is Spark 4.1.1 with Comet
                And the candidate has the settings:
                  | spark.eventLog.enabled                          | true |
                  | spark.eventLog.dir                              | %s   |
                  | spark.eventLog.compress                         | true |
                  | spark.eventLog.compression.codec                | zstd |
                  | spark.eventLog.rolling.enabled                  | true |
                  | spark.sql.windowExec.buffer.in.memory.threshold | 10   |
                  | spark.sql.windowExec.buffer.spill.threshold     | 500  |
                  | spark.comet.exec.window.enabled                 | false |
                And the host is monitored
                When the candidate runs:
                """.formatted(folder.toUri());
        String logged = "Given the candidate is the event log \"" + folder + "\"\n";

        Scenarios.Outcome live = Scenarios.run(settings
                        + quoted("SELECT max(total) FROM (SELECT sum(id) OVER () AS total FROM range(2000))")
                        + CHECKS)
                .assertFailed("Window");
        await(folder, log -> !log.missesWork());
        Scenarios.Outcome read = Scenarios.run(logged + CHECKS).assertFailed("Window");
        assertThat(verdicts(read)).hasSize(3).isEqualTo(verdicts(live));
        assertThat(spilled(read)).isEqualTo(spilled(live));
        // The log also has the queries with which we read a result, and those wrap it in a Sample.
        assertThat(onCpu(read))
                .containsAll(onCpu(live))
                .filteredOn(operator -> !onCpu(live).contains(operator))
                .isSubsetOf("Sample");

        String fails = "Then the candidate fails with \"USER_RAISED_EXCEPTION\"";
        Scenarios.run(logged + fails).assertFailed();
        Scenarios.run(settings + quoted("SELECT raise_error(string(id)) FROM range(2)") + fails)
                .assertPassed();
        await(
                folder,
                log -> log.executions().stream().anyMatch(each -> each.error().isPresent()));
        Scenarios.run(logged + fails).assertPassed();
    }

    private static List<Finding.Outcome> verdicts(Scenarios.Outcome outcome) {
        return outcome.findings().stream()
                .filter(Finding::check)
                .map(Finding::outcome)
                .toList();
    }

    private static Object spilled(Scenarios.Outcome outcome) {
        return outcome.findings().stream()
                .map(StoredData::of)
                .filter(data -> "disk_spill_bytes".equals(data.get("metric")))
                .findFirst()
                .orElseThrow()
                .get("value");
    }

    private static Set<String> onCpu(Scenarios.Outcome outcome) {
        return outcome.result()
                .evidence(PlacementEvidence.class)
                .flatMap(placement -> placement.fallbacks().stream())
                .map(PlacementEvidence.Reason::operator)
                .collect(Collectors.toSet());
    }

    private static String quoted(String sql) {
        return "\"\"\"\n" + sql + "\n\"\"\"\n";
    }

    /** Spark writes an event a moment after its client has the answer. */
    private static void await(Path folder, Predicate<EventLog> caughtUp) {
        Eventually.eventually(() -> assertThat(EventLog.read(folder)).matches(caughtUp));
    }
}
