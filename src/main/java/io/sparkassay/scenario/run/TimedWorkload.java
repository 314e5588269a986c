package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.scenario.rerun.TimedWork;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.timing.Bench;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Profile;
import io.sparkassay.timing.Profiler;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.SetupReader;
import io.sparkassay.work.Recipe;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A workload that is repeated in the side's session. */
public final class TimedWorkload implements TimedWork {
    private final Side side;
    private final Recipe recipe;
    private final SqlWork work;
    private final Observers observers;
    private @Nullable Profile profile;
    private @Nullable Setup setup;

    public TimedWorkload(Side side, Recipe recipe, SqlWork work, Observers observers) {
        this.side = side;
        this.recipe = recipe;
        this.work = work;
        this.observers = observers;
    }

    @Override
    public void prepare() {
        side.admit(recipe.usersSql());
    }

    @Override
    public boolean clearsEveryCache() {
        return bench().clearsEveryCache();
    }

    @Override
    public double run(boolean timed) {
        Bench bench = bench();
        bench.reset();
        return observers.around(side, bench.workload().text(), timed, bench::run);
    }

    @Override
    public Setup setup() {
        Bench bench = bench();
        setup = Objects.requireNonNullElseGet(
                setup, () -> SetupReader.read(bench.workspace().server(), bench.session()));
        return setup;
    }

    @Override
    public Measured measured(Runs runs, boolean inFull) {
        Bench bench = bench();
        Profile known = Objects.requireNonNullElseGet(profile, () -> new Profiler(bench).profile());
        profile = inFull ? new Profiler(bench).withLogicalPlans(known) : known;
        return new Measured(bench.label(), bench.workload().text(), runs, profile, setup());
    }

    @Override
    public Optional<Result> result(CompareSettings limits) {
        Bench bench = bench();
        return bench.workload()
                .result()
                .map(query -> Result.of(bench.session(), bench.workspace().resolve(query.text()), limits));
    }

    private Bench bench() {
        return work.bench(side, recipe);
    }
}
