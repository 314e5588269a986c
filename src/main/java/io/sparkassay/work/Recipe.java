package io.sparkassay.work;

import io.sparkassay.connect.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A workload that can be set up in any session, since a start-up setting moves a side to another server. */
public final class Recipe {
    private final @Nullable String name;

    private final List<Statement> usersSql;
    private final Function<Workspace, Workload> maker;
    private final Map<Workspace, Workload> made = new HashMap<>();

    private Recipe(@Nullable String name, List<Statement> usersSql, Function<Workspace, Workload> maker) {
        this.name = name;
        this.usersSql = usersSql;
        this.maker = maker;
    }

    /** Statements that are all timed. The last one's rows are the result. */
    public static Recipe script(List<Statement> start, List<Statement> statements) {
        return of(SqlWorkload.of(start, statements));
    }

    /** Statements, and then perhaps a query for what they wrote. */
    public static Recipe job(List<Statement> start, List<Statement> statements) {
        return of(SqlWorkload.job(start, statements));
    }

    public static Recipe builtIn(String name) {
        UpgradeWorkload workload = UpgradeWorkload.named(name);
        return new Recipe(workload.toString(), List.of(), workload::on);
    }

    private static Recipe of(SqlWorkload workload) {
        return new Recipe(null, workload.everyStatement(), workspace -> workload);
    }

    public @Nullable String name() {
        return name;
    }

    /** Every statement that a feature wrote for it. Our own stay in the workspace. */
    public List<Statement> usersSql() {
        return usersSql;
    }

    /** The workload in this workspace. The first time, {@code preparing} gets the work of setting it up. */
    public Workload in(Workspace workspace, Function<Supplier<Workload>, Workload> preparing) {
        return made.computeIfAbsent(workspace, unused -> preparing.apply(() -> maker.apply(workspace)));
    }
}
