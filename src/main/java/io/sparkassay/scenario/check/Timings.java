package io.sparkassay.scenario.check;

import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.TimingLock;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.rerun.FreshServers;
import io.sparkassay.scenario.rerun.TimedPair;
import io.sparkassay.scenario.rerun.TimedWork;
import io.sparkassay.scenario.rerun.Tuning;
import io.sparkassay.scenario.run.Applications;
import io.sparkassay.scenario.run.EventLogs;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.run.TimedWorkload;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimingSetupFindings;
import io.sparkassay.timing.TuningTrial;
import io.sparkassay.work.Recipe;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's timing. The step that starts it makes only the minimum of runs; the step that makes a claim goes on until
 * that claim is settled, since only it knows how much precision is needed.
 */
public final class Timings {
    private final Context context;
    private final Findings findings;
    private final Sides sides;
    private final SqlWork work;
    private final Applications applications;
    private final Observers observers;
    private final Tuning tuning;
    private final Doubts doubts;
    private final EventLogs logs;
    private TimingSettings settings;
    private @Nullable TimedPair current;
    private Map<Role, Engine> enginesOfCurrent = Map.of();
    private List<Finding> doubtsAboutCurrent = List.of();
    private boolean reported;

    public Timings(
            Context context,
            Sides sides,
            SqlWork work,
            Applications applications,
            Observers observers,
            Tuning tuning,
            Doubts doubts,
            EventLogs logs) {
        this.logs = logs;
        this.context = context;
        this.findings = context.findings();
        this.sides = sides;
        this.work = work;
        this.applications = applications;
        this.observers = observers;
        this.tuning = tuning;
        this.doubts = doubts;
        this.settings = context.settings().timing();
        context.closers().push(health -> finish(health == Health.PASSED));
    }

    public void change(UnaryOperator<TimingSettings> change) {
        settings = change.apply(settings);
    }

    public void listTuning(List<Map.Entry<String, String>> each) {
        each.forEach(setting -> tuning.add(Map.ofEntries(setting)));
    }

    /** Times what each side did last. */
    public void timeLatest() {
        if (logs.holdTheTimes()) {
            return;
        }
        sides.requireRunnable();
        timeBoth(work.recipeOf(sides.reference()), work.recipeOf(sides.candidate()));
        noteDoubts();
    }

    /** Times a script, and then runs it once more for the record. */
    public void timeScript(String script) {
        sides.requireRunnable();
        Recipe recipe = work.script(script);
        timeBoth(recipe, recipe);
        work.run(sides.both(), recipe);
        noteDoubts();
    }

    public void timeCandidateAlone() {
        Side candidate = sides.candidate();
        findings.add(ComparisonFindings.checksum(candidate.role(), work.result(candidate)));
        Doubts.idleness(Topic.TIMING, candidate.role(), work.records().latest(candidate))
                .ifPresent(findings::add);
        TimedPair timed = start(Map.of(Role.CANDIDATE, work.recipeOf(candidate)));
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

    private void timeBoth(Recipe reference, Recipe candidate) {
        TimedPair timed = start(Map.of(Role.REFERENCE, reference, Role.CANDIDATE, candidate));
        findings.add(TimingSetupFindings.differences(timed.setup(Role.REFERENCE), timed.setup(Role.CANDIDATE)));
        alone(() -> {
            timed.begin();
            return timed;
        });
    }

    /** The record of a side that has changed since says nothing about what was timed. */
    private void noteDoubts() {
        boolean unchanged = sides.both().stream()
                .allMatch(side -> work.records().asDone(side).engine().equals(side.engine()));
        doubtsAboutCurrent = unchanged
                ? doubts.about(
                        Topic.TIMING,
                        work.records().asDone(sides.reference()),
                        work.records().asDone(sides.candidate()))
                : List.of();
    }

    /** Reports a timing on which no step made a claim: judged against the usual threshold, if the scenario is still well. */
    private void finish(boolean well) {
        TimedPair timed = current;
        if (timed == null) {
            return;
        }
        try {
            if (well && !reported && changedSinceTimed().isEmpty()) {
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

    private TimedPair start(Map<Role, Recipe> recipes) {
        finish(true);
        long submitted = recipes.values().stream()
                .filter(recipe -> recipe.application().isPresent())
                .count();
        if (submitted > 0 && submitted < recipes.size()) {
            throw AssayException.badInput(
                    "One side's last work is an application, whose time includes starting Spark, and the other's is not.");
        }
        // An application starts cold each time. The run that it has already made has warmed the disk's cache.
        TimedPair timed = new TimedPair(
                recipes,
                this::contender,
                observers,
                new FreshServers(context, sides, work),
                submitted > 0 ? settings.withWarmUps(0, 0) : settings);
        timed.prepare();
        if (!timed.clearsEveryCache()) {
            findings.add(TimingSetupFindings.sharedCache());
        }
        timed.ageCaveat().ifPresent(findings::add);
        current = timed;
        enginesOfCurrent = recipes.keySet().stream()
                .collect(Collectors.toMap(role -> role, role -> sides.side(role).engine()));
        reported = false;
        return timed;
    }

    private TimedWork contender(Role role, Recipe recipe, Observers watching) {
        Side side = sides.side(role);
        return recipe.application()
                .map(arguments -> applications.contender(side, arguments))
                .orElseGet(() -> new TimedWorkload(side, recipe, work, watching));
    }

    private void require(Claim claim, boolean onceTuned) {
        if (logs.holdTheTimes()) {
            findings.check(logs.speed(claim, settings));
            return;
        }
        TimedPair timed = current;
        if (timed == null) {
            throw AssayException.badInput(
                    "The two sides have not been timed. Put \"When both are timed\" or \"When both are timed on:\" before this step.");
        }
        changedSinceTimed().ifPresent(role -> {
            throw AssayException.badInput(
                    "A step changed the " + role + " after it was timed, so that timing says nothing about it."
                            + " Put the Given steps first, or time the work again.");
        });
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
                        : timed.findings().claimed(judgement, trials));
        doubtsAboutCurrent.forEach(findings::add);
        doubtsAboutCurrent = List.of();
    }

    private Optional<Role> changedSinceTimed() {
        return enginesOfCurrent.keySet().stream()
                .sorted()
                .filter(role -> !sides.side(role).engine().equals(enginesOfCurrent.get(role)))
                .findFirst();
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
                context.limit().paused(() -> TimingLock.acquire(context.run().cache()))) {
            return effort.get();
        }
    }
}
