package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A workload that can be set up in any session, since a start-up setting moves a side to another server. */
public final class Recipe {
    private final @Nullable String name;
    private final @Nullable String submitted;
    private final List<Statement> usersSql;
    private final Function<Workspace, Workload> maker;
    private final Map<Workspace, Workload> made = new HashMap<>();

    private Recipe(@Nullable String name, List<Statement> usersSql, Function<Workspace, Workload> maker) {
        this(name, null, usersSql, maker);
    }

    private Recipe(
            @Nullable String name,
            @Nullable String submitted,
            List<Statement> usersSql,
            Function<Workspace, Workload> maker) {
        this.submitted = submitted;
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

    /** An application, by spark-submit's arguments. It runs in no session. */
    public static Recipe application(String arguments) {
        return new Recipe(null, arguments, List.of(), workspace -> {
            throw AssayException.badInput(
                    "This step repeats SQL in a session, and cannot do that with a submitted application.");
        });
    }

    public Optional<String> application() {
        return Optional.ofNullable(submitted);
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
