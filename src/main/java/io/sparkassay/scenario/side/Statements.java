package io.sparkassay.scenario.side;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Once;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Planning;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.OwnCatalog;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.work.Execution;
import io.sparkassay.work.NativeScans;
import io.sparkassay.work.Output;
import io.sparkassay.work.Refusals;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Writes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The way in for one side's SQL: it vets, plans and runs statements, and keeps track of what they touch. */
public final class Statements {
    private final Side side;
    private final Sides sides;
    private final CompareSettings limits;
    /** Those that will run at the next use of the session, and so are not yet in the footprint. */
    private final List<Statement> waiting = new ArrayList<>();

    private boolean needsShadow;
    private boolean reachesOthers;
    private boolean changesATable;
    private Footprint footprint = new Footprint();

    Statements(Side side, Sides sides, CompareSettings limits) {
        this.side = side;
        this.sides = sides;
        this.limits = limits;
    }

    public Footprint footprint() {
        return footprint;
    }

    void rewind(Footprint earlier) {
        footprint = earlier.copy();
    }

    /** Admits one statement and runs it. The other side's result of it tells whether it is large. */
    public WorkRecord run(Statement statement, Optional<Result> counterpart) {
        admit(List.of(statement));
        return runAdmitted(statement, counterpart);
    }

    public WorkRecord runAdmitted(Statement statement, Optional<Result> counterpart) {
        Connection connection = side.connection();
        Session session = connection.session();
        String sql = connection.workspace().resolve(statement.text());
        if (Scripts.mayReturnRows(statement)) {
            long began = System.nanoTime();
            try {
                return answered(
                        statement,
                        counterpart
                                .map(other -> other.counterpart(session, sql))
                                .orElseGet(() -> Result.of(session, sql, limits, sides.orderIsChecked())));
            } catch (QueryError error) {
                return executed(
                        statement, Execution.failed(sql, (System.nanoTime() - began) / 1e9, error), Output.NO_COLUMNS);
            }
        }
        return executed(
                statement,
                Execution.attempt(connection.server(), session, sql, () -> session.execute(sql)),
                Output.NO_COLUMNS);
    }

    /** The record of an admitted statement that has given this result. */
    public WorkRecord answered(Statement statement, Result result) {
        return executed(
                statement,
                Execution.of(result, this::plan),
                result.hasColumns() ? new Output.Rows(result) : Output.NO_COLUMNS);
    }

    private WorkRecord executed(Statement statement, Execution execution, Output output) {
        if (execution.error() == null) {
            mayHaveToRedo(List.of(statement), again -> again.execute(statement));
        }
        return record(
                statement.text(),
                List.of(statement),
                List.of(Scripts.handlesData(statement) ? execution : execution.withoutData()),
                output);
    }

    /** The record of work in the side's session. Its SQL, if it has any, is planned when a check first asks. */
    public WorkRecord record(String text, List<Statement> sql, List<Execution> executions, Output output) {
        WorkRecord record = WorkRecord.of(side.engine(), text, executions, output)
                .withStatements(sql)
                .withResources(
                        executions.isEmpty()
                                ? List.of()
                                : List.of(side.planningConnection().resources()));
        return sql.isEmpty()
                ? record
                : record.withPlans(new Once<>(() -> Seen.whole(sql.stream()
                        .filter(Scripts::handlesData)
                        .map(statement -> plan(statement.text()))
                        .toList())));
    }

    /** Plans the statement, which needs no GPU. */
    public Planning plan(String sql) {
        Connection open = side.planningConnection();
        Map<String, String> asked = side.engine().sessionSettings();
        asked.putAll(footprint.assignments());
        asked.keySet().retainAll(side.engine().accelerator().switched(true).keySet());
        side.engine().accelerator().planning().forEach(asked::putIfAbsent);
        return Planning.ask(
                open.server(),
                open.session(),
                open.workspace().resolve(sql),
                open.server().software().plannerOnly() ? asked : Map.of());
    }

    /** Refuses statements that could not mean what they say. */
    public void vet(List<Statement> statements) {
        vet(side.planningConnection(), statements);
    }

    /** Has the next use of the session refuse any of these keys that is misspelt. */
    public void vetKeys(Set<String> keys) {
        side.prepare(open -> side.settingsCheck().refuseNearMisses(keys));
    }

    /** Every statement of a user's passes here before it runs. */
    public void admit(List<Statement> statements) {
        side.requireRunnable();
        makeRoomToRun(statements);
        admit(side.planningConnection(), statements);
        side.history().noteUse(side.planningConnection().resources());
    }

    /** Has the statements run before the next use of the session. */
    void define(List<Statement> statements) {
        makeRoomToRun(statements);
        waiting.addAll(statements);
        side.prepare(open -> {
            waiting.removeAll(statements);
            new SharedWrites(sides).refuseOnBoth(side, statements);
            admit(open, statements);
            statements.forEach(open::execute);
        });
    }

    /** Keeps work that has just been done, so that its effects are not lost if the side moves or starts afresh. */
    public void mayHaveToRedo(List<Statement> statements, Consumer<Connection> work) {
        boolean changes = statements.isEmpty()
                || statements.stream().anyMatch(statement -> statement.effect() != Statement.Effect.NONE);
        if (changes && (!side.keeper().isAlone() || canRepeat(footprint))) {
            side.keeper().onLaterConnections(open -> {
                statements.forEach(open::expect);
                work.accept(open);
            });
        }
    }

    /** Runs a statement that only sets things up, which needs no GPU. */
    void apply(Statement statement) {
        makeRoomFor(List.of(statement));
        Connection open = side.planningConnection();
        admit(open, List.of(statement));
        if (statement.assignment().isPresent()) {
            open.execute(statement);
        } else {
            open.withoutAccelerator(() -> open.execute(statement));
        }
    }

    /** What keeps track of the tables and folders that its next statements make. */
    public Writes newWrites() {
        return new Writes(
                side.connection().workspace(),
                ownsCatalog(),
                side.keeper().shadow().orElse(null));
    }

    /** Whether its tables are on a server that we empty afterwards. */
    public boolean ownsCatalog() {
        return !side.keeper().hasOwnServer() && ownsCatalog(side.server());
    }

    public boolean ownsCatalog(Server server) {
        return !side.keeper().hasOwnServer()
                && server.warehouse().isPresent()
                && OwnCatalog.isWhole(side.engine().startupSettings())
                && OwnCatalog.isWhole(footprint.assignments());
    }

    /** Why its SQL may have missed files that the side sees, or was kept from doing all that it says. */
    Optional<Gap> shadowGap() {
        return side.keeper()
                .shadow()
                .filter(shadow -> !footprint.statements().isEmpty())
                .flatMap(shadow -> Refusals.gap("The " + side.role() + "'s SQL", shadow.services())
                        .or(() -> NativeScans.gap(
                                        side.engine().accelerator(),
                                        shadow.bypasses().listed())
                                .filter(gap -> NativeScans.areOn(side.engine()))));
    }

    public boolean canRepeat(Footprint done) {
        Optional<ShadowFolder> shadow = side.keeper().shadow();
        if (shadow.isPresent() && sides.shadows().holdsOnlySql(side)) {
            return ownsCatalog() && done.writtenPlaces().noneMatch(Footprint::isAService);
        }
        return done.isRepeatable(ownsCatalog())
                && shadow.filter(own -> !own.changes().isEmpty()).isEmpty();
    }

    /** Whether the side's setups make all that is in its shadow. That can be known before it has a server. */
    boolean canRefill() {
        return sides.shadows().holdsOnlySql(side)
                && OwnCatalog.isWhole(settings())
                && footprint.writtenPlaces().noneMatch(Footprint::isAService);
    }

    /** Its engine's settings, under those that its statements have made. */
    Map<String, String> settings() {
        Map<String, String> all = new HashMap<>(side.engine().allSettings());
        all.putAll(footprint.assignments());
        waiting.forEach(statement -> statement.assignment().ifPresent(set -> all.put(set.key(), set.value())));
        return all;
    }

    /** Its footprint, with the statements that wait for the next use of its session. */
    Footprint soFar() {
        Footprint all = footprint.copy();
        waiting.forEach(all::add);
        return all;
    }

    /** Has Spark list again the files of each table that the side's statements name. */
    void refreshFixedPaths() {
        Connection open = side.planningConnection();
        footprint.statements().stream()
                .flatMap(statement -> statement.targets().stream())
                .distinct()
                .forEach(table -> {
                    try {
                        open.session()
                                .execute("REFRESH TABLE "
                                        + Sql.qualified(open.workspace().resolve(table)));
                    } catch (QueryError noTable) {
                        // It is a database or a function, or has been dropped.
                    }
                });
    }

    /** Moves to a server of its own if any of these could be seen by another session. */
    public void makeRoomFor(List<Statement> statements) {
        if (statements.stream().anyMatch(Footprint::reachesOthers)) {
            side.keeper().moveApart();
        }
    }

    /** As {@link #makeRoomFor}, and moves into its shadow if any of these may change a file of the user's. */
    public void makeRoomToRun(List<Statement> statements) {
        makeRoomFor(statements);
        if (statements.stream().anyMatch(statement -> statement.effect() != Statement.Effect.NONE)) {
            needsShadow |= footprint.mayChangeFilesBy(
                    Stream.concat(waiting.stream(), statements.stream()).toList());
            reachesOthers |= statements.stream().anyMatch(Footprint::reachesOthers);
            changesATable |= statements.stream().anyMatch(Footprint::changesWhatMayExist);
        }
    }

    /** This waits for the next use of the session, by when the steps have said what both sides are. */
    void takeShelter() {
        // Any table in a warehouse of the user's may have been there before. Such a side cannot move later, and moves
        // now.
        boolean needed = needsShadow
                || (reachesOthers
                        && !OwnCatalog.isWhole(settings())
                        && (changesATable || sides.shadows().obstacleToSql().isEmpty()));
        needsShadow = false;
        reachesOthers = false;
        changesATable = false;
        if (needed) {
            sides.shadows().shelter(side);
        }
    }

    private void vet(Connection open, List<Statement> statements) {
        statements.stream().filter(Statement::movesFiles).findFirst().ifPresent(load -> {
            throw AssayException.badInput(Sql.title(load.text())
                    + " would move your files into a table that is removed when the scenario ends."
                    + " Write LOAD DATA LOCAL INPATH, which copies them.");
        });
        Variables.requireValues(statements, open.session());
        statements.forEach(statement -> statement
                .assignment()
                .ifPresent(set -> side.settingsCheck().beforeSet(Map.of(set.key(), set.value()), open)));
    }

    private void admit(Connection open, List<Statement> statements) {
        vet(open, statements);
        new SharedWrites(sides).refuseOnOneServer(open, statements);
        statements.forEach(open::expect);
        statements.forEach(footprint::add);
    }
}
