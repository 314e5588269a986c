package io.sparkassay.saved;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.timing.Measurements;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Saved runs of one cluster each, made up. */
public final class SavedRunFixtures {
    /** Two scenarios that start at the same moment are taken for the same run. */
    private static final AtomicLong STARTS = new AtomicLong();

    private SavedRunFixtures() {}

    public static ScenarioResult timed(String name, double seconds, String checksum) {
        return passed(name, checksum(checksum, 3, false), alone(seconds));
    }

    static Finding alone(double seconds) {
        return new TimingFindings(null).alone(Measurements.side(seconds));
    }

    static Finding checksum(String checksum, long rows, boolean approximate) {
        return note(
                Topic.RESULTS,
                Map.of("candidateChecksum", checksum, "candidateRows", rows, "approximate", approximate));
    }

    static Finding note(Topic topic, Map<String, Object> data) {
        return StoredData.finding(topic, Outcome.NOTE, "A note.", data, List.of());
    }

    static ScenarioResult passed(String name, Finding... findings) {
        ScenarioResult.Origin origin =
                new ScenarioResult.Origin("Upgrade", null, "upgrade.feature", 3, "", List.of(), Map.of());
        return new ScenarioResult(
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString(),
                name,
                origin,
                Status.PASSED,
                null,
                Instant.EPOCH.plusSeconds(STARTS.incrementAndGet()),
                1,
                List.of(),
                List.of(findings));
    }

    public static Path save(Path folder, ScenarioResult... scenarios) {
        RunResult run = new RunResult(Instant.EPOCH, Instant.EPOCH, false, Map.of(), List.of(), List.of(scenarios));
        try {
            return Files.write(
                    Files.createDirectories(folder).resolve(ResultsFile.NAME), ResultsFile.bytes(run, Verdict.of(run)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
