package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.side.History;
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
import org.jspecify.annotations.Nullable;

/** The sides of a scenario that are event logs, and the report on their queries. */
public final class EventLogs {
    private final Context context;
    private final Findings findings;
    private final Sides sides;
    private final History records;
    private @Nullable QueryMatch match;
    private boolean doubted;

    public EventLogs(Context context, Sides sides, History records) {
        this.context = context;
        this.findings = context.findings();
        this.sides = sides;
        this.records = records;
        context.closers().push(health -> report());
    }

    /** Makes a side the runs in a file, a rolling folder or a glob, and those its latest work. */
    public void name(Role role, String location) {
        sides.choices().choose(List.of(role), "engine", "the event log " + location);
        LoggedRuns runs = context.limit().paused(() -> LoggedRuns.read(location));
        sides.side(role).become(runs);
        records.replace(sides.side(role), runs.asWork());
        match = null;
    }

    /**
     * Makes every check that two logs allow. One that fails does not stop the others.
     *
     * @return the speed-up in words
     */
    public String review(Claim claim) {
        QueryMatch both = match();
        both.side(Role.CANDIDATE)
                .logs()
                .forEach(log -> findings.add(
                        new LogFindings(Role.CANDIDATE, log).enoughMemory().asCheck()));
        both.side(Role.CANDIDATE).logs().stream()
                .filter(log -> !log.lostExecutors().isEmpty())
                .map(log -> new LogFindings(Role.CANDIDATE, log).noExecutorLost())
                .forEach(lost -> findings.add(lost.restated(Outcome.CAVEAT, lost.summary())));
        both.newFailure().ifPresent(failure -> findings.add(failure.asCheck()));
        both.placement(Role.CANDIDATE).ifPresent(placement -> findings.add(placement.asCheck()));
        findings.add(speed(claim, context.settings().timing()).asCheck());
        findings.add(Doubt.finding(Topic.RESULTS, Doubt.Kind.NO_ROWS, Sides.NO_ROWS));
        return new LoggedTiming(both).sentence();
    }

    /** Whether the sides' times are in their logs. It refuses a log beside a live side. */
    public boolean holdTheTimes() {
        if (logged().size() == 1) {
            throw AssayException.badInput("An event log can be timed only against another. Name one for each side.");
        }
        return !logged().isEmpty();
    }

    public Finding speed(Claim claim, TimingSettings settings) {
        LoggedTiming timing = new LoggedTiming(match());
        if (!doubted) {
            doubted = true;
            findings.add(timing.fairness());
            timing.doubts().forEach(findings::add);
            sides.both()
                    .forEach(side -> Doubts.idleness(Topic.TIMING, side.role(), records.asDone(side))
                            .ifPresent(findings::add));
        }
        return timing.claimed(claim, settings);
    }

    private void report() {
        if (!logged().isEmpty()) {
            findings.add(new QueryByQuery(match(), context.settings().timing()).finding());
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

    private Map<Role, LoggedRuns> logged() {
        Map<Role, LoggedRuns> logged = new EnumMap<>(Role.class);
        sides.both().forEach(side -> side.logged().ifPresent(runs -> logged.put(side.role(), runs)));
        return logged;
    }
}
