package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.timing.ApplicationTiming;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Experiment;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.PairedTiming;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.Timing;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.timing.TimingSetupFindings;
import io.sparkassay.work.Recipe;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One timing of a scenario's sides. Its caller holds the timing lock. */
public final class TimedPair {
    private final Map<Role, Recipe> recipes;
    private final Entry entry;
    private final Observers observers;
    private final FreshServers fresh;
    private final Timing inPlace;
    private Experiment timing;
    private final Map<Role, TimedWork> contenders = new EnumMap<>(Role.class);

    /** Makes a side's work ready to be repeated. */
    @FunctionalInterface
    public interface Entry {
        TimedWork of(Role role, Recipe recipe, Observers observers);
    }

    public TimedPair(
            Map<Role, Recipe> recipes, Entry entry, Observers observers, FreshServers fresh, TimingSettings settings) {
        this.fresh = fresh;
        this.recipes = recipes;
        this.entry = entry;
        this.observers = observers;
        this.inPlace = new Timing(recipes.keySet(), TimedWork.runner(this::contender), settings, TimedPair::now);
        this.timing = inPlace;
    }

    /** The same work, timed afresh and out of the probes' sight, whose figures are of the untuned candidate. */
    TimedPair again(TimingSettings settings) {
        return new TimedPair(recipes, entry, new Observers(), fresh, settings);
    }

    TimingSettings settings() {
        return inPlace.settings();
    }

    public TimingFindings findings() {
        return new TimingFindings(recipe(Role.CANDIDATE).name());
    }

    /** Starts the servers and prepares the data, which must be over before the first run and needs no lock. */
    public void prepare() {
        recipes.keySet().forEach(role -> contender(role).prepare());
        recipes.keySet().forEach(this::setup);
    }

    public boolean clearsEveryCache() {
        return recipes.keySet().stream().allMatch(role -> contender(role).clearsEveryCache());
    }

    /** The caveat of a timing that needs fresh servers and cannot have them. */
    public Optional<Finding> ageCaveat() {
        return needsFreshServers()
                ? fresh.obstacle(settings()).map(TimingSetupFindings::serversOfUnknownAge)
                : Optional.empty();
    }

    public void begin() {
        if (needsFreshServers() && fresh.obstacle(settings()).isEmpty()) {
            // The probes watch the scenario's own servers.
            recipes.keySet().forEach(role -> contender(role).run(true));
            timing = new PairedTiming(fresh.of(recipes), settings(), TimedPair::now);
        }
        timing.begin();
    }

    /** An application starts its own JVM for every run. */
    private boolean needsFreshServers() {
        return recipes.size() > 1 && recipe(Role.CANDIDATE).application().isEmpty() && fresh.areNeeded();
    }

    private static double now() {
        return System.nanoTime() / 1e9;
    }

    public Judgement judge(Claim claim) {
        timing.settle(claim);
        return asItStands(claim);
    }

    /** No step has asked for precision, so no further servers are started for it. */
    public Judgement judgeUnasked(Claim claim) {
        return timing.equals(inPlace) ? judge(claim) : asItStands(claim);
    }

    private Judgement asItStands(Claim claim) {
        return new Judgement(
                measured(Role.REFERENCE, false),
                measured(Role.CANDIDATE, false),
                timing.ratio(),
                claim,
                true,
                timing.pairRatios());
    }

    /** The same judgement, with all the plans that an explanation needs. */
    public Judgement explained(Judgement judgement) {
        return new Judgement(
                measured(Role.REFERENCE, true),
                measured(Role.CANDIDATE, true),
                judgement.ratio(),
                judgement.claim(),
                true,
                judgement.pairRatios());
    }

    public Measured candidateAlone() {
        inPlace.sharpen(Role.CANDIDATE);
        return measured(Role.CANDIDATE, true);
    }

    /** Compares what the latest runs produced. */
    boolean resultsMatch(Rules rules, CompareSettings limits) {
        return contender(Role.REFERENCE)
                .result(limits)
                .flatMap(reference -> contender(Role.CANDIDATE)
                        .result(limits)
                        .map(candidate ->
                                Comparer.compare(reference, candidate, rules).matches()))
                .orElse(true);
    }

    public Map<Role, Runs> runsSoFar() {
        Map<Role, Runs> runs = new EnumMap<>(Role.class);
        recipes.keySet().forEach(role -> runs.put(role, timing.runs(role)));
        return runs;
    }

    public Optional<Finding> startUp() {
        return ApplicationTiming.startUp(runsSoFar(), role -> contender(role).startUpSeconds());
    }

    public Setup setup(Role role) {
        return contender(role).setup();
    }

    Recipe recipe(Role role) {
        return Objects.requireNonNull(recipes.get(role));
    }

    private Measured measured(Role role, boolean inFull) {
        return contender(role).measured(timing.runs(role), inFull);
    }

    private TimedWork contender(Role role) {
        return contenders.computeIfAbsent(role, unused -> entry.of(role, recipe(role), observers));
    }
}
