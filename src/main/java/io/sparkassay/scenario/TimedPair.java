package io.sparkassay.scenario;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.timing.ApplicationTiming;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.Timing;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.work.Recipe;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One timing of a scenario's sides. Its caller holds the timing lock. */
final class TimedPair implements Timing.Runner {
    private final Map<Role, Recipe> recipes;
    private final Entry entry;
    private final Observers observers;
    private final Timing timing;
    private final Map<Role, Contender> contenders = new EnumMap<>(Role.class);

    /** Makes a side's work ready to be repeated. */
    @FunctionalInterface
    interface Entry {
        Contender of(Role role, Recipe recipe, Observers observers);
    }

    TimedPair(Map<Role, Recipe> recipes, Entry entry, Observers observers, TimingSettings settings) {
        this.recipes = recipes;
        this.entry = entry;
        this.observers = observers;
        this.timing = new Timing(recipes.keySet(), this, settings, () -> System.nanoTime() / 1e9);
    }

    /** The same work, timed afresh and out of the probes' sight, whose figures are of the untuned candidate. */
    TimedPair again(TimingSettings settings) {
        return new TimedPair(recipes, entry, new Observers(), settings);
    }

    TimingSettings settings() {
        return timing.settings();
    }

    TimingFindings findings() {
        return new TimingFindings(recipe(Role.CANDIDATE).name());
    }

    /** Starts the servers and prepares the data, which must be over before the first run and needs no lock. */
    void prepare() {
        recipes.keySet().forEach(role -> contender(role).prepare());
        recipes.keySet().forEach(this::setup);
    }

    boolean clearsEveryCache() {
        return recipes.keySet().stream().allMatch(role -> contender(role).clearsEveryCache());
    }

    void begin() {
        timing.begin();
    }

    Judgement judge(Claim claim) {
        timing.settle(claim);
        return new Judgement(measured(Role.REFERENCE, false), measured(Role.CANDIDATE, false), timing.ratio(), claim, true);
    }

    /** The same judgement, with all the plans that an explanation needs. */
    Judgement explained(Judgement judgement) {
        return new Judgement(measured(Role.REFERENCE, true), measured(Role.CANDIDATE, true), judgement.ratio(), judgement.claim(), true);
    }

    Measured candidateAlone() {
        timing.sharpen(Role.CANDIDATE);
        return measured(Role.CANDIDATE, true);
    }

    /** Compares what the latest runs produced. */
    boolean resultsMatch(Rules rules, CompareSettings limits) {
        return contender(Role.REFERENCE).result(limits)
                .flatMap(reference -> contender(Role.CANDIDATE).result(limits).map(candidate -> Comparer.compare(reference, candidate, rules).matches()))
                .orElse(true);
    }

    Map<Role, Runs> runsSoFar() {
        Map<Role, Runs> runs = new EnumMap<>(Role.class);
        recipes.keySet().forEach(role -> runs.put(role, timing.runs(role)));
        return runs;
    }

    Optional<Finding> startUp() {
        return ApplicationTiming.startUp(runsSoFar(), role -> contender(role).startUpSeconds());
    }

    Setup setup(Role role) {
        return contender(role).setup();
    }

    Recipe recipe(Role role) {
        return Objects.requireNonNull(recipes.get(role));
    }

    @Override
    public double warmUp(Role side) {
        return contender(side).run(false);
    }

    @Override
    public double time(Role side) {
        return contender(side).run(true);
    }

    private Measured measured(Role role, boolean inFull) {
        return contender(role).measured(timing.runs(role), inFull);
    }

    private Contender contender(Role role) {
        return contenders.computeIfAbsent(role, unused -> entry.of(role, recipe(role), observers));
    }
}
