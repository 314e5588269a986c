package io.sparkassay.scenario;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.timing.Bench;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Profile;
import io.sparkassay.timing.Profiler;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.SetupReader;
import io.sparkassay.timing.Timing;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.work.Recipe;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One timing of a scenario's sides. Its caller holds the timing lock. */
final class TimedPair implements Timing.Runner {
    private final Sides sides;
    private final Work work;
    private final Observers observers;
    private final Map<Role, Recipe> recipes;
    private final Timing timing;
    private final Map<Role, Profile> profiles = new EnumMap<>(Role.class);
    private final Map<Role, Setup> setups = new EnumMap<>(Role.class);

    TimedPair(
            Sides sides,
            Work work,
            Observers observers,
            Map<Role, Recipe> recipes,
            TimingSettings settings) {
        this.sides = sides;
        this.work = work;
        this.observers = observers;
        this.recipes = recipes;
        this.timing = new Timing(recipes.keySet(), this, settings, () -> System.nanoTime() / 1e9);
    }

    /** The same work, timed afresh and out of the probes' sight, whose figures are of the untuned candidate. */
    TimedPair again(TimingSettings settings) {
        return new TimedPair(sides, work, new Observers(), recipes, settings);
    }

    TimingSettings settings() {
        return timing.settings();
    }

    TimingFindings findings() {
        return new TimingFindings(recipe(Role.CANDIDATE).name());
    }

    /** Starts the servers and prepares the data, which must be over before the first run and needs no lock. */
    void prepare() {
        recipes.forEach((role, recipe) -> sides.side(role).admit(recipe.usersSql()));
        recipes.keySet().forEach(this::setup);
    }

    boolean clearsEveryCache() {
        return recipes.keySet().stream().allMatch(role -> bench(role).clearsEveryCache());
    }

    void begin() {
        timing.begin();
    }

    Judgement judge(Claim claim) {
        timing.settle(claim);
        return new Judgement(measured(Role.REFERENCE), measured(Role.CANDIDATE), timing.ratio(), claim, true);
    }

    /** The same judgement, with all the plans that an explanation needs. */
    Judgement explained(Judgement judgement) {
        return new Judgement(
                inFull(Role.REFERENCE), inFull(Role.CANDIDATE), judgement.ratio(), judgement.claim(), true);
    }

    Measured candidateAlone() {
        timing.sharpen(Role.CANDIDATE);
        return inFull(Role.CANDIDATE);
    }

    /** Compares what the latest runs produced. */
    boolean resultsMatch(Rules rules, CompareSettings limits) {
        return result(Role.REFERENCE, limits)
                .flatMap(reference -> result(Role.CANDIDATE, limits).map(candidate -> Comparer.compare(reference, candidate, rules).matches()))
                .orElse(true);
    }

    private Optional<Result> result(Role role, CompareSettings limits) {
        Bench bench = bench(role);
        return bench.workload().result().map(query -> Result.of(bench.session(), bench.workspace().resolve(query.text()), limits));
    }

    Map<Role, Runs> runsSoFar() {
        Map<Role, Runs> runs = new EnumMap<>(Role.class);
        recipes.keySet().forEach(role -> runs.put(role, timing.runs(role)));
        return runs;
    }

    Setup setup(Role role) {
        Bench bench = bench(role);
        return setups.computeIfAbsent(
                role, unused -> SetupReader.read(bench.workspace().server(), bench.session()));
    }

    Recipe recipe(Role role) {
        return Objects.requireNonNull(recipes.get(role));
    }

    @Override
    public double warmUp(Role side) {
        return run(side, false);
    }

    @Override
    public double time(Role side) {
        return run(side, true);
    }

    private double run(Role role, boolean timed) {
        Bench bench = bench(role);
        bench.reset();
        return observers.around(sides.side(role), bench.workload().text(), timed, bench::run);
    }

    private Measured inFull(Role role) {
        profiles.put(role, new Profiler(bench(role)).withLogicalPlans(profile(role)));
        return measured(role);
    }

    private Measured measured(Role role) {
        Bench bench = bench(role);
        return new Measured(bench.label(), bench.workload().text(), timing.runs(role), profile(role), setup(role));
    }

    private Profile profile(Role role) {
        return profiles.computeIfAbsent(role, unused -> new Profiler(bench(role)).profile());
    }

    private Bench bench(Role role) {
        return work.bench(sides.side(role), recipe(role));
    }
}
