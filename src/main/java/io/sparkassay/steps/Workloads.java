package io.sparkassay.steps;

import io.sparkassay.config.Role;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import io.sparkassay.timing.Bench;
import io.sparkassay.work.SqlWorkload;
import io.sparkassay.work.Workload;
import io.sparkassay.work.Workspace;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The work that each side of a scenario last did, and the workspaces in which it does it. */
public final class Workloads {
    private final Queries queries;
    private final Observers observers;
    private final Map<Session, Workspace> workspaces = new HashMap<>();
    private final Map<Role, Done> last = new EnumMap<>(Role.class);
    private List<String> start = List.of();

    /** A workload that can be set up in any session, since a start-up setting moves a side to another server. */
    static final class Recipe {
        private final @Nullable String name;
        private final Function<Workspace, Workload> maker;
        private final Map<Workspace, Workload> made = new HashMap<>();

        Recipe(@Nullable String name, Function<Workspace, Workload> maker) {
            this.name = name;
            this.maker = maker;
        }

        @Nullable
        String name() {
            return name;
        }
    }

    private record Done(Recipe recipe, String resultSql) {}

    public Workloads(Queries queries, Observers observers) {
        this.queries = queries;
        this.observers = observers;
    }

    void startEachRunWith(String script) {
        start = SqlWorkload.statementsIn(script);
    }

    Recipe statements(String script) {
        Workload workload = SqlWorkload.of(start, script);
        return new Recipe(null, workspace -> workload);
    }

    Recipe job(String script) {
        Workload workload = SqlWorkload.job(start, script);
        return new Recipe(null, workspace -> workload);
    }

    /** Does the work once, and makes what it produced the side's last result. */
    void run(Side side, Recipe recipe) {
        Bench bench = bench(side, recipe);
        bench.reset();
        if (!bench.workload().isOneQuery()) {
            observers.around(side, Observers.Purpose.ANSWER, bench.workload().text(), bench::run);
        }
        readResult(side, recipe);
    }

    /** For work that has just been done. */
    void readResult(Side side, Recipe recipe) {
        Bench bench = bench(side, recipe);
        if (bench.workload().hasResult()) {
            String sql = bench.workspace().resolve(bench.workload().result());
            queries.attempt(side, sql);
            last.put(side.role(), new Done(recipe, sql));
        }
    }

    /** The workload behind the side's last query, or else that query itself. */
    Recipe lastOf(Side side) {
        String sql = queries.lastSql(side);
        Done done = last.get(side.role());
        return done != null && done.resultSql().equals(sql) ? done.recipe() : statements(sql);
    }

    Bench bench(Side side, Recipe recipe) {
        Workspace workspace = workspace(side.server(), side.session());
        if (!recipe.made.containsKey(workspace)) {
            recipe.made.put(workspace, side.preparing(() -> recipe.maker.apply(workspace)));
        }
        return new Bench(side.engine().label(), workspace, recipe.made.get(workspace));
    }

    Workspace workspace(Server server, Session session) {
        return workspaces.computeIfAbsent(session, unused -> new Workspace(server, session));
    }

    void close() {
        workspaces.values().forEach(Workspace::close);
    }
}
