package io.sparkassay.steps;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.report.TimingFindings;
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
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** One timing of a scenario's sides. Its caller holds the timing lock. */
final class Measurement implements Timing.Runner {
    private final Sides sides;
    private final Workloads workloads;
    private final Observers observers;
    private final Map<Role, Workloads.Recipe> recipes;
    private final Timing timing;
    private final Map<Role, Profile> profiles = new EnumMap<>(Role.class);
    private final Map<Role, Setup> setups = new EnumMap<>(Role.class);

    Measurement(
            Sides sides,
            Workloads workloads,
            Observers observers,
            Map<Role, Workloads.Recipe> recipes,
            TimingSettings settings) {
        this.sides = sides;
        this.workloads = workloads;
        this.observers = observers;
        this.recipes = recipes;
        this.timing = new Timing(recipes.keySet(), this, settings, () -> System.nanoTime() / 1e9);
    }

    /** The same work, timed afresh and out of the probes' sight, whose figures are of the untuned candidate. */
    Measurement again(TimingSettings settings) {
        return new Measurement(sides, workloads, new Observers(), recipes, settings);
    }

    TimingSettings settings() {
        return timing.settings();
    }

    TimingFindings findings() {
        return new TimingFindings(recipe(Role.CANDIDATE).name());
    }

    /** Starts the servers and prepares the data, which must be over before the first run and needs no lock. */
    void prepare() {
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
    boolean resultsMatch(Rules rules) {
        return !bench(Role.CANDIDATE).workload().hasResult()
                || Comparer.compare(result(Role.REFERENCE), result(Role.CANDIDATE), rules)
                        .matches();
    }

    private Result result(Role role) {
        Bench bench = bench(role);
        return Queries.resultOf(
                bench.session(), bench.workspace().resolve(bench.workload().result()));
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

    Workloads.Recipe recipe(Role role) {
        return Objects.requireNonNull(recipes.get(role));
    }

    @Override
    public double warmUp(Role side) {
        return run(side, Observers.Purpose.WARM_UP);
    }

    @Override
    public double time(Role side) {
        return run(side, Observers.Purpose.TIMED);
    }

    private double run(Role role, Observers.Purpose purpose) {
        Bench bench = bench(role);
        bench.reset();
        return observers.around(sides.side(role), purpose, bench.workload().text(), bench::run);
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
        return workloads.bench(sides.side(role), recipe(role));
    }
}
