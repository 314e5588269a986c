package io.sparkassay.scenario.run;

import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Comparisons;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.LoggedTiming;
import io.sparkassay.timing.QueryByQuery;
import io.sparkassay.work.eventlog.LogFindings;
import io.sparkassay.work.eventlog.LoggedRuns;
import io.sparkassay.work.eventlog.QueryMatch;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The sides of a scenario that are event logs, and the report on their queries. */
public final class EventLogs {
    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final Doubts doubts;
    private final Map<Role, LoggedRuns> named = new EnumMap<>(Role.class);
    private @Nullable QueryMatch match;
    private boolean doubted;

    public EventLogs(ScenarioState scenario, Sides sides, Timings timings, Doubts doubts) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.doubts = doubts;
        timings.judgePastRunsBy(this::speed);
        scenario.closers().push(Closers.Turn.LAST_WORK, health -> report());
    }

    /** Makes a side the runs in a file, a rolling folder or a glob, and those its latest work. */
    public void name(Role role, String location) {
        sides.contradictions().choose(List.of(role), "engine", "the event log " + location);
        LoggedRuns runs = scenario.limit().paused(() -> LoggedRuns.read(location));
        sides.side(role).become(runs.asWork(role), LogFindings.about(role, runs));
        named.put(role, runs);
        match = null;
    }

    /**
     * Makes every check that two logs allow. One that fails does not stop the others.
     *
     * @return the speed-up in words
     */
    public String review(Claim claim) {
        QueryMatch both = match();
        ResourceChecks used =
                new ResourceChecks(Role.CANDIDATE, sides.candidate().history().resources());
        used.enoughMemory(Optional.empty()).forEach(memory -> findings.add(memory.asCheck()));
        used.noExecutorLost().stream()
                .filter(found -> found.outcome() == Outcome.FAILS)
                .forEach(lost -> findings.add(lost.restated(Outcome.CAVEAT, lost.summary())));
        both.newFailure().ifPresent(failure -> findings.add(failure.asCheck()));
        both.placement(Role.CANDIDATE).ifPresent(placement -> findings.add(placement.asCheck()));
        findings.add(speed(claim, scenario.settings().timing()).asCheck());
        findings.add(Doubt.finding(Topic.RESULTS, Doubt.Kind.NO_ROWS, Comparisons.NO_ROWS_IN_A_LOG.why()));
        return new LoggedTiming(both).sentence();
    }

    private Finding speed(Claim claim, TimingSettings settings) {
        LoggedTiming timing = new LoggedTiming(match());
        if (!doubted) {
            doubted = true;
            findings.add(timing.fairness());
            timing.doubts().forEach(findings::add);
            doubts.about(
                            Topic.TIMING,
                            sides.reference().history().current().record(),
                            sides.candidate().history().current().record())
                    .forEach(findings::add);
        }
        return timing.claimed(claim, settings);
    }

    private void report() {
        if (!logged().isEmpty()) {
            findings.add(new QueryByQuery(match(), scenario.settings().timing()).finding());
            // Without this, a scenario that asks only about speed would be said to have used no GPU.
            if (logged().containsKey(Role.CANDIDATE)
                    && findings.all().stream().noneMatch(found -> found.has(PlacementEvidence.class))) {
                match().placement(Role.CANDIDATE)
                        .ifPresent(found -> findings.add(found.restated(Outcome.NOTE, found.summary())));
            }
        }
    }

    private QueryMatch match() {
        match = Objects.requireNonNullElseGet(match, () -> QueryMatch.of(logged()));
        return match;
    }

    /** A later step may have made a side a live Spark again. */
    private Map<Role, LoggedRuns> logged() {
        named.keySet().removeIf(role -> !sides.side(role).isOver());
        return named;
    }
}
