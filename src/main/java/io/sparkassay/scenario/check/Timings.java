package io.sparkassay.scenario.check;

import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.TimingLock;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.rerun.FreshServers;
import io.sparkassay.scenario.rerun.TimedPair;
import io.sparkassay.scenario.rerun.Tuning;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.TimedWork;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimingSetupFindings;
import io.sparkassay.timing.TuningTrial;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's timing. The step that starts it makes only the minimum of runs; the step that makes a claim goes on until
 * that claim is settled, since only it knows how much precision is needed.
 */
public final class Timings {
    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final Probes probes;
    private final LatestResults results;
    private final Tuning tuning;
    private final Doubts doubts;
    private TimingSettings settings;
    private @Nullable PastSpeed pastSpeed;
    private @Nullable TimedPair current;
    private Map<Role, Engine> enginesOfCurrent = Map.of();
    private List<Finding> doubtsAboutCurrent = List.of();
    private boolean reported;

    /** Judges the speed of two sides whose runs are over, by the times that they left. */
    @FunctionalInterface
    public interface PastSpeed {
        Finding claimed(Claim claim, TimingSettings settings);
    }

    public Timings(
            ScenarioState scenario, Sides sides, Probes probes, LatestResults results, Tuning tuning, Doubts doubts) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.probes = probes;
        this.results = results;
        this.tuning = tuning;
        this.doubts = doubts;
        this.settings = scenario.settings().timing();
        scenario.closers().push(Closers.Turn.LAST_WORK, health -> finish(health == Health.PASSED));
    }

    public void judgePastRunsBy(PastSpeed speed) {
        pastSpeed = speed;
    }

    public void change(UnaryOperator<TimingSettings> change) {
        settings = change.apply(settings);
    }

    /** Times what each side did last. */
    public void timeLatest() {
        if (!areOver()) {
            sides.requireRunnable();
            noteDoubts(timeBoth(sourceOf(sides.reference()), sourceOf(sides.candidate())));
        }
    }

    /** Times work that neither side has done yet, and then has it done once more for the record. */
    public void timeAndRecord(TimedWork.Source work, Runnable recording) {
        TimedPair timed = timeBoth(work, work);
        recording.run();
        noteDoubts(timed);
    }

    public void timeCandidateAlone() {
        Side candidate = sides.candidate();
        findings.add(ComparisonFindings.checksum(candidate.role(), results.of(candidate)));
        Doubts.idleness(
                        Topic.TIMING,
                        candidate.role(),
                        candidate.history().latest().record())
                .ifPresent(findings::add);
        TimedPair timed = start(Map.of(Role.CANDIDATE, sourceOf(candidate)));
        report(alone(() -> {
            timed.begin();
            return timed.findings().alone(timed.candidateAlone());
        }));
        current = null;
    }

    public void requireAtMostSlower(double percent) {
        require(Claim.atMostSlower(percent, settings.threshold()), false);
    }

    public void requireAtMostSlowerOnceTuned(double percent) {
        tuning.requireSettings();
        require(Claim.atMostSlower(percent, settings.threshold()), true);
    }

    public void requireAtLeastAsFast(double times) {
        require(Claim.atLeastAsFast(times, settings.threshold()), false);
    }

    private static TimedWork.Source sourceOf(Side side) {
        return side.history()
                .lastDone()
                .timing()
                .orElseThrow(
                        () -> AssayException.badInput(
                                "The " + side.role()
                                        + "'s last work cannot be timed by repeating it. A query, a script, a workload or a submitted application can."));
    }

    /** Whether the sides' times are those of runs that are over. It refuses such a run beside a live side. */
    private boolean areOver() {
        if (sides.reference().isOver() != sides.candidate().isOver()) {
            throw AssayException.badInput("An event log can be timed only against another. Name one for each side.");
        }
        return sides.candidate().isOver();
    }

    private TimedPair timeBoth(TimedWork.Source reference, TimedWork.Source candidate) {
        TimedPair timed = start(Map.of(Role.REFERENCE, reference, Role.CANDIDATE, candidate));
        findings.add(TimingSetupFindings.differences(timed.setup(Role.REFERENCE), timed.setup(Role.CANDIDATE)));
        return alone(() -> {
            timed.begin();
            return timed;
        });
    }

    private void noteDoubts(TimedPair timed) {
        doubtsAboutCurrent =
                doubts.about(Topic.TIMING, recordOf(sides.reference(), timed), recordOf(sides.candidate(), timed));
    }

    /** Work that was only planned, or whose side has changed since, is done once more for a record of what was timed. */
    private static WorkRecord recordOf(Side side, TimedPair timed) {
        Attempt last = side.history().lastDone();
        if (side.history().isStill(last.record().engine())) {
            return last.record().executions().isEmpty()
                    ? timed.done(side.role()).record()
                    : last.record();
        }
        WorkRecord again = timed.done(side.role()).record();
        // The GPU probe watched the timed runs, and not this one.
        WorkRecord probed = again.gpu().lacksFor(Reason.NOT_PROBED)
                ? again.withGpu(last.record().gpu())
                : again;
        if (side.history().isStill(side.history().lastDone().record().engine())) {
            // An application has already taken the place of its first run.
            side.history().amend(unused -> probed);
        } else {
            side.history().keep(Attempt.of(side, probed).timedAs(sourceOf(side)));
        }
        return probed;
    }

    /** Reports a timing on which no step made a claim: judged against the usual threshold, if the scenario is still well. */
    private void finish(boolean well) {
        TimedPair timed = current;
        if (timed == null) {
            return;
        }
        try {
            if (well
                    && !reported
                    && enginesOfCurrent.entrySet().stream()
                            .allMatch(
                                    then -> sides.side(then.getKey()).history().isStill(then.getValue()))) {
                Claim usual = Claim.atMostSlower(settings.thresholdPercent(), settings.threshold());
                report(timed.findings().unclaimed(alone(() -> explained(timed, timed.judgeUnasked(usual)))));
            }
        } finally {
            if (!reported) {
                report(timed.findings().unfinished(timed.runsSoFar()));
            }
            timed.startUp().ifPresent(findings::add);
        }
    }

    private TimedPair start(Map<Role, TimedWork.Source> sources) {
        finish(true);
        long submitted = sources.values().stream()
                .filter(TimedWork.Source::startsItsOwnSpark)
                .count();
        if (submitted > 0 && submitted < sources.size()) {
            throw AssayException.badInput(
                    "One side's last work is an application, whose time includes starting Spark, and the other's is not.");
        }
        // An application starts cold each time. The run that it has already made has warmed the disk's cache.
        TimedPair timed = new TimedPair(
                sources,
                sides,
                probes,
                new FreshServers(scenario, sides),
                submitted > 0 ? settings.withWarmUps(0, 0) : settings);
        timed.prepare();
        if (!timed.clearsEveryCache()) {
            findings.add(TimingSetupFindings.sharedCache());
        }
        timed.ageCaveat().ifPresent(findings::add);
        current = timed;
        enginesOfCurrent = sources.keySet().stream()
                .collect(Collectors.toMap(role -> role, role -> sides.side(role).engine()));
        reported = false;
        return timed;
    }

    private void require(Claim claim, boolean onceTuned) {
        if (areOver()) {
            findings.check(Objects.requireNonNull(pastSpeed).claimed(claim, settings));
            return;
        }
        TimedPair timed = current;
        if (timed == null) {
            throw AssayException.badInput(
                    "The two sides have not been timed. Put \"When both are timed\" or \"When both are timed on:\" before this step.");
        }
        sides.both()
                .forEach(side -> side.history()
                        .requireUnchanged(Objects.requireNonNull(enginesOfCurrent.get(side.role())), "it was timed"));
        Judgement judgement = alone(() -> explained(timed, timed.judge(claim)));
        List<TuningTrial> trials;
        try {
            trials = judgement.verdict() == SpeedVerdict.REGRESSION
                    ? alone(() -> tuning.tryEach(timed, claim))
                    : List.of();
        } catch (RuntimeException | AssertionError e) {
            // The regression stands, whatever became of the search for a cure.
            report(timed.findings().claimed(judgement, List.of()));
            throw e;
        }
        reported = true;
        findings.check(
                onceTuned
                        ? timed.findings().claimedOnceTuned(judgement, trials)
                        : timed.findings().claimed(judgement, trials),
                doubtsAboutCurrent);
        doubtsAboutCurrent = List.of();
    }

    private static Judgement explained(TimedPair timed, Judgement judgement) {
        return judgement.refuted() ? timed.explained(judgement) : judgement;
    }

    private void report(Finding finding) {
        findings.add(finding);
        reported = true;
    }

    /** The wait for another timing is no fault of this scenario, so its clock stands still. */
    private <T> T alone(Supplier<T> effort) {
        try (TimingLock unused =
                scenario.limit().paused(() -> TimingLock.acquire(scenario.run().cache()))) {
            return effort.get();
        }
    }
}
