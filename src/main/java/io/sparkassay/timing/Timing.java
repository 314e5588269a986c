package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/** A timing in progress: it decides which side runs next, and when to stop. It can be taken up again for a new claim. */
public final class Timing implements Experiment {
    /** What the minimum of runs only suggests is pursued to this multiple of it. */
    private static final int PATIENCE = 4;

    /** Does a side's work once and says how many seconds count. */
    public interface Runner {
        double warmUp(Role side);

        double time(Role side);
    }

    private final Runner runner;
    private final TimingSettings settings;
    private final DoubleSupplier clock;
    private final ErrorSchedule looks;
    private final Map<Role, Series> sides = new TreeMap<>();
    private int rounds;
    private double spentSeconds;

    /** The clock, in seconds, charges the budget with everything, also the preparation between runs. */
    public Timing(Set<Role> roles, Runner runner, TimingSettings settings, DoubleSupplier clock) {
        this.runner = runner;
        this.settings = settings;
        this.clock = clock;
        this.looks = ErrorSchedule.of(settings);
        roles.forEach(role -> sides.put(role, new Series(role, new ArrayList<>(), new ArrayList<>())));
    }

    /** Warms the sides up, equally often so that neither gets more practice, and makes the minimum of timed runs. */
    @Override
    public void begin() {
        while (sides.values().stream().anyMatch(this::needsWarming)) {
            sides.values().forEach(side -> side.warmUps().add(charged(() -> runner.warmUp(side.role()))));
        }
        runToNextLook();
    }

    @Override
    public void settle(Claim claim) {
        continueUntil(() -> {
            Ratio ratio = ratio();
            return (claim.isProvedBy(ratio) || claim.isRefutedBy(ratio))
                    && (hasBeenPatient() || !claim.deservesASecondLook(ratio));
        });
    }

    /** For a side timed alone: goes on until its time is known to half the threshold, which a later comparison needs. */
    public void sharpen(Role side) {
        continueUntil(() -> hasBeenPatient()
                && Estimate.ofDrifting(runs(side).logs()).margin(1 - settings.confidence())
                        <= Math.log1p(settings.threshold() / 2));
    }

    /** For one pair of servers among several: goes on until its own ratio is known to a quarter of the threshold. */
    void refine() {
        continueUntil(() -> hasBeenPatient() || Math.sqrt(logRatio().variance()) <= settings.threshold() / 4);
    }

    Estimate logRatio() {
        return Estimate.ofChanges(runs(Role.REFERENCE), runs(Role.CANDIDATE));
    }

    double spentSeconds() {
        return spentSeconds;
    }

    @Override
    public Ratio ratio() {
        return Ratio.interleaved(runs(Role.REFERENCE), runs(Role.CANDIDATE), settings);
    }

    @Override
    public Runs runs(Role role) {
        Series side = sides.get(role);
        if (side == null) {
            throw new IllegalArgumentException("The " + role + " is not being timed");
        }
        return new Runs(side.warmUps(), WarmUp.hasSettled(side.warmUps()), side.timed());
    }

    public TimingSettings settings() {
        return settings;
    }

    /** The side that goes first in a round, counted from 0. The order is reference, candidate, candidate, reference. */
    public static Role firstIn(int round) {
        return round % 2 == 0 ? Role.REFERENCE : Role.CANDIDATE;
    }

    private boolean needsWarming(Series side) {
        int done = side.warmUps().size();
        return done < settings.minWarmUps()
                || (done < settings.maxWarmUps()
                        && spentSeconds < settings.budgetSeconds() / 2
                        && !WarmUp.hasSettled(side.warmUps()));
    }

    private boolean hasBeenPatient() {
        return rounds >= PATIENCE * settings.minRuns();
    }

    private void continueUntil(BooleanSupplier clear) {
        while (rounds < settings.maxRuns() && spentSeconds < settings.budgetSeconds() && !clear.getAsBoolean()) {
            runToNextLook();
        }
    }

    private void runToNextLook() {
        for (int look = looks.after(rounds); rounds < look; rounds++) {
            for (Role role : List.of(firstIn(rounds), firstIn(rounds).other())) {
                Series side = sides.get(role);
                if (side != null) {
                    side.timed().add(charged(() -> runner.time(role)));
                }
            }
        }
    }

    private double charged(DoubleSupplier run) {
        double start = clock.getAsDouble();
        double seconds = run.getAsDouble();
        spentSeconds += clock.getAsDouble() - start;
        return seconds;
    }

    private record Series(Role role, List<Double> warmUps, List<Double> timed) {}
}
