package io.sparkassay.steps;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.report.TimingSetupFindings;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.TimingLock;
import io.sparkassay.timing.TuningTrial;
import io.sparkassay.timing.Verdict;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's timing. The step that starts it makes only the minimum of runs; the step that makes a claim goes on until
 * that claim is settled, since only it knows how much precision is needed.
 */
public final class Timings {
    private final Sides sides;
    private final Workloads workloads;
    private final Observers observers;
    private final Tuning tuning;
    private final Findings findings;
    private final TimeLimit limit;
    private TimingSettings settings = Current.run().settings().timing();
    private @Nullable Measurement current;
    private boolean reported;

    public Timings(
            Sides sides, Workloads workloads, Observers observers, Tuning tuning, Findings findings, TimeLimit limit) {
        this.sides = sides;
        this.workloads = workloads;
        this.observers = observers;
        this.tuning = tuning;
        this.findings = findings;
        this.limit = limit;
    }

    void change(UnaryOperator<TimingSettings> change) {
        settings = change.apply(settings);
    }

    void timeBoth(Workloads.Recipe reference, Workloads.Recipe candidate) {
        Measurement measurement = start(Map.of(Role.REFERENCE, reference, Role.CANDIDATE, candidate));
        findings.add(
                TimingSetupFindings.differences(measurement.setup(Role.REFERENCE), measurement.setup(Role.CANDIDATE)));
        alone(() -> {
            measurement.begin();
            return measurement;
        });
    }

    void timeCandidate(Workloads.Recipe recipe) {
        Measurement measurement = start(Map.of(Role.CANDIDATE, recipe));
        report(alone(() -> {
            measurement.begin();
            return measurement.findings().alone(measurement.candidateAlone());
        }));
        current = null;
    }

    public void requireAtMostSlower(double percent) {
        require(Claim.atMostSlower(percent, settings.threshold()), false);
    }

    void requireAtMostSlowerOnceTuned(double percent) {
        tuning.requireSettings();
        require(Claim.atMostSlower(percent, settings.threshold()), true);
    }

    public void requireAtLeastAsFast(double times) {
        require(Claim.atLeastAsFast(times, settings.threshold()), false);
    }

    /** Reports a timing on which no step made a claim: judged against the usual threshold, if the scenario is still well. */
    void finish(boolean well) {
        Measurement measurement = current;
        if (measurement == null || reported) {
            return;
        }
        try {
            if (well) {
                Claim usual = Claim.atMostSlower(settings.thresholdPercent(), settings.threshold());
                Judgement judgement = alone(() -> judge(measurement, usual));
                Finding finding = measurement.findings().unclaimed(judgement);
                report(finding);
                if (judgement.verdict() == Verdict.INCONCLUSIVE
                        && Current.run().options().strict()) {
                    throw Unavailable.skip(Unavailable.Want.MEASUREMENT, finding.summary());
                }
            }
        } finally {
            if (!reported) {
                report(measurement.findings().unfinished(measurement.runsSoFar()));
            }
        }
    }

    private Measurement start(Map<Role, Workloads.Recipe> recipes) {
        finish(true);
        Measurement measurement = new Measurement(sides, workloads, observers, recipes, settings);
        measurement.prepare();
        if (!measurement.clearsEveryCache()) {
            findings.add(TimingSetupFindings.sharedCache());
        }
        current = measurement;
        reported = false;
        return measurement;
    }

    private void require(Claim claim, boolean onceTuned) {
        Measurement measurement = current;
        if (measurement == null) {
            throw AssayException.badInput(
                    "The two sides have not been timed. Put \"When both are timed\" or \"When both are timed on:\" before this step.");
        }
        Judgement judgement = alone(() -> judge(measurement, claim));
        List<TuningTrial> trials;
        try {
            trials = judgement.verdict() == Verdict.REGRESSION
                    ? alone(() -> tuning.tryEach(measurement, claim))
                    : List.of();
        } catch (RuntimeException | AssertionError e) {
            // The regression stands, whatever became of the search for a cure.
            report(measurement.findings().claimed(judgement, List.of()));
            throw e;
        }
        Finding finding = onceTuned
                ? measurement.findings().claimedOnceTuned(judgement, trials)
                : measurement.findings().claimed(judgement, trials);
        reported = true;
        findings.check(finding);
        if (finding.outcome() == Finding.Outcome.NOT_VERIFIED) {
            throw Unavailable.skip(Unavailable.Want.MEASUREMENT, finding.summary());
        }
    }

    private static Judgement judge(Measurement measurement, Claim claim) {
        Judgement judgement = measurement.judge(claim);
        return judgement.refuted() ? measurement.explained(judgement) : judgement;
    }

    private void report(Finding finding) {
        findings.add(finding);
        reported = true;
    }

    /** The wait for another timing is no fault of this scenario, so its clock stands still. */
    private <T> T alone(Supplier<T> work) {
        try (TimingLock unused =
                limit.paused(() -> TimingLock.acquire(Current.run().cache()))) {
            return work.get();
        }
    }
}
