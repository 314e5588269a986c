package io.sparkassay.scenario.run;

import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.TimedWork;
import io.sparkassay.timing.Bench;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Profile;
import io.sparkassay.timing.Profiler;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.SetupReader;
import io.sparkassay.work.Output;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workload;
import io.sparkassay.work.Workspace;
import io.sparkassay.work.Writes;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A workload in a side's session, which is done for the record or repeated for the clock. */
final class SessionWorkload implements TimedWork {
    private final Side side;
    private final Recipe recipe;
    private final Sides sides;
    private final Probes probes;
    private @Nullable Profile profile;
    private @Nullable Setup setup;
    private @Nullable Runnable restore;

    record Source(Recipe recipe, Sides sides) implements TimedWork.Source {
        @Override
        public TimedWork on(Side side, Probes probes) {
            return new SessionWorkload(side, recipe, sides, probes);
        }

        @Override
        public @Nullable String name() {
            return recipe.name();
        }
    }

    public SessionWorkload(Side side, Recipe recipe, Sides sides, Probes probes) {
        this.side = side;
        this.recipe = recipe;
        this.sides = sides;
        this.probes = probes;
    }

    @Override
    public void prepare() {
        side.statements().admit(recipe.usersSql());
    }

    @Override
    public boolean clearsEveryCache() {
        return bench().clearsEveryCache();
    }

    @Override
    public double run(boolean timed) {
        Bench bench = bench();
        bench.reset();
        return leavingTheShadowAsItWas(
                () -> probes.repeat(side, bench.workload().text(), timed, bench::run));
    }

    private <T> T leavingTheShadowAsItWas(Supplier<T> work) {
        if (recipe.usersSql().stream().allMatch(statement -> statement.effect() == Statement.Effect.NONE)) {
            return work.get();
        }
        Runnable undo =
                Objects.requireNonNullElseGet(restore, () -> sides.shadows().mark(side));
        restore = undo;
        T result = work.get();
        undo.run();
        return result;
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
        Profile known =
                Objects.requireNonNullElseGet(profile, () -> leavingTheShadowAsItWas(new Profiler(bench)::profile));
        profile = inFull ? new Profiler(bench).withLogicalPlans(known) : known;
        return new Measured(bench.label(), bench.workload().text(), runs, profile, setup());
    }

    @Override
    public WorkRecord record() {
        restore = null;
        return perform(new Probes());
    }

    /** Does it once from its starting state. The probes see the work, and not the reading back of what it wrote. */
    WorkRecord perform(Probes watching) {
        Bench bench = bench();
        Workload workload = bench.workload();
        Writes writes = side.statements().newWrites();
        bench.reset();
        WorkRecord record = watching.record(side, workload.text(), () -> {
            WorkRecord done = side.statements()
                    .record(
                            workload.text(),
                            workload.statements(),
                            workload.execute(bench.workspace(), writes),
                            Output.NO_COLUMNS);
            return workload.endsInItsResult() ? readBack(done, workload) : done;
        });
        return writes.addedTo(workload.endsInItsResult() ? record : readBack(record, workload));
    }

    private WorkRecord readBack(WorkRecord done, Workload workload) {
        return workload.result()
                .filter(query -> done.failure().isEmpty())
                .map(query -> done.readBack(
                        side.statements().runAdmitted(query, sides.counterpart(side)), workload.endsInItsResult()))
                .orElse(done);
    }

    private Bench bench() {
        Workspace workspace = side.connection().workspace();
        return new Bench(side.engine().label(), workspace, recipe.in(workspace, side::preparing));
    }
}
