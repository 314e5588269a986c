package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Executes the queries of several files at once, on both sides, before those files are judged one by one as ever.
 * Nothing runs while a file is judged, since that may change a session's settings. A query that fails here is run
 * again alone, so that no verdict comes from its neighbours.
 */
public final class ReadAhead {
    /** The results are held until they are judged. */
    private static final int MOST_QUERIES_OF_A_FILE = 4;

    private final ScenarioState scenario;
    private final Sides sides;
    private final Variables variables;
    private final Probes probes;
    private final Filling filling;
    private final Map<Path, Optional<List<BothSides<Result>>>> tried = new HashMap<>();

    public ReadAhead(ScenarioState scenario, Sides sides, Variables variables, Probes probes, Filling filling) {
        this.scenario = scenario;
        this.sides = sides;
        this.variables = variables;
        this.probes = probes;
        this.filling = filling;
    }

    /** The first of the files is about to be judged. A probe's readings, and generated rows, belong to one file at a time. */
    void before(List<SqlFiles.SqlFile> upcoming) {
        if (upcoming.size() < 2
                || tried.containsKey(upcoming.get(0).path())
                || probes.areWatching()
                || filling.isWanted()) {
            return;
        }
        tried.clear();
        Map<Path, List<BothSides<Supplier<Result>>>> work = new LinkedHashMap<>();
        for (SqlFiles.SqlFile file : upcoming) {
            List<Statement> queries = queriesOf(file);
            if (queries.isEmpty()) {
                // A file that changes something may leave the sides in other sessions.
                break;
            }
            tried.put(file.path(), Optional.empty());
            work.put(
                    file.path(),
                    queries.stream()
                            .map(query -> new BothSides<>(sides.reference(), sides.candidate())
                                    .map(side -> executionOf(side, query)))
                            .toList());
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            Map<Path, CompletableFuture<Optional<List<BothSides<Result>>>>> running = new HashMap<>();
            work.forEach((file, queries) ->
                    running.put(file, CompletableFuture.supplyAsync(() -> execute(queries), threads)));
            running.forEach((file, results) -> tried.put(file, results.join()));
        } finally {
            threads.shutdown();
        }
    }

    /** The results of all of a file's statements, if they were executed ahead, and in the sessions that the sides still have. */
    Optional<List<BothSides<Result>>> take(SqlFiles.SqlFile file, List<Statement> statements) {
        return Objects.requireNonNullElse(tried.remove(file.path()), Optional.<List<BothSides<Result>>>empty())
                .filter(results -> results.size() == statements.size()
                        && IntStream.range(0, results.size())
                                .allMatch(i -> isOf(
                                                sides.reference(),
                                                statements.get(i),
                                                results.get(i).reference())
                                        && isOf(
                                                sides.candidate(),
                                                statements.get(i),
                                                results.get(i).candidate())));
    }

    /** For the end of a folder, since a later step may change what its files would give. */
    void forget() {
        tried.clear();
    }

    private static boolean isOf(Side side, Statement query, Result result) {
        return result.source().session().equals(side.session())
                && result.sql().equals(side.connection().workspace().resolve(query.text()));
    }

    /** None unless the file only reads. */
    private List<Statement> queriesOf(SqlFiles.SqlFile file) {
        try {
            List<Statement> statements = variables.fill(file.runnable());
            sides.both().forEach(side -> side.statements().vet(statements));
            return statements.size() <= MOST_QUERIES_OF_A_FILE
                            && statements.stream()
                                    .allMatch(each -> each.isQuery() && each.effect() == Statement.Effect.NONE)
                    ? statements
                    : List.of();
        } catch (AssayException refused) {
            // It is refused again in its turn.
            return List.of();
        }
    }

    private Supplier<Result> executionOf(Side side, Statement query) {
        Connection connection = side.connection();
        String sql = connection.workspace().resolve(query.text());
        return () -> Result.of(connection.session(), sql, scenario.settings().compare());
    }

    private static Optional<List<BothSides<Result>>> execute(List<BothSides<Supplier<Result>>> queries) {
        List<BothSides<Result>> results = new ArrayList<>();
        for (BothSides<Supplier<Result>> query : queries) {
            Optional<BothSides<Result>> both = query.atOnce(ReadAhead::attempt).flatten(Function.identity());
            if (both.isEmpty()) {
                return Optional.empty();
            }
            results.add(both.get());
        }
        return Optional.of(results);
    }

    private static Optional<Result> attempt(Supplier<Result> execution) {
        try {
            return Optional.of(execution.get());
        } catch (AssayException | Unavailable toldInItsTurn) {
            return Optional.empty();
        }
    }
}
