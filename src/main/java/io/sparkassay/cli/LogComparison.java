package io.sparkassay.cli;

import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.Parts;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.Services;
import io.sparkassay.scenario.run.EventLogs;
import io.sparkassay.timing.Claim;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** Two sides' event logs, as a run of one scenario. */
final class LogComparison {
    private LogComparison() {}

    static RunResult of(String reference, String candidate, Claim claim, Run run) {
        Instant start = Instant.now();
        Parts parts = new Parts(run, new Services());
        ScenarioState state = parts.state();
        EventLogs logs = parts.get(EventLogs.class);
        logs.name(Role.REFERENCE, reference);
        logs.name(Role.CANDIDATE, candidate);
        String speedUp = logs.review(claim);
        Ending steps = Ending.PASSED;
        try {
            state.close(
                    state.findings().all().stream().anyMatch(found -> found.outcome() == Outcome.FAILS)
                            ? Health.FAILED
                            : Health.PASSED);
        } catch (QueryError ofALog) {
            steps = Ending.by(ofALog);
        }
        List<Finding> findings = state.findings().all();
        Ending ending = Ending.judge(findings, steps, run.options());
        Instant end = Instant.now();
        String name = lastPart(candidate) + " against " + lastPart(reference);
        ScenarioResult scenario = new ScenarioResult(
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8))
                        .toString()
                        .replace("-", ""),
                name,
                new ScenarioResult.Origin("Event logs", null, lastPart(candidate), 1, "", List.of(), Map.of()),
                ending.status(),
                ending.problem(),
                start,
                Duration.between(start, end).toMillis() / 1e3,
                List.of(),
                findings);
        return new RunResult(
                start,
                end,
                false,
                Map.of("Reference", reference, "Candidate", candidate),
                List.of(speedUp),
                List.of(scenario));
    }

    private static String lastPart(String location) {
        return Objects.toString(Path.of(location).getFileName(), location);
    }
}
