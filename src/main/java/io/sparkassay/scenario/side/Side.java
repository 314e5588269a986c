package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.Planning;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineFindings;
import io.sparkassay.runtime.GpuSharing;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.OwnCatalog;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Health;
import io.sparkassay.work.eventlog.LogFindings;
import io.sparkassay.work.eventlog.LoggedRuns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The reference or the candidate of one scenario. Nothing starts until a step needs its session. */
public final class Side {
    private final Role role;
    private final Sides sides;
    private final Context context;
    private final SessionKeeper seat;
    private Footprint footprint = new Footprint();
    private final SubmittedWork submitted = new SubmittedWork();
    private final List<UnaryOperator<Engine>> changes = new ArrayList<>();

    private @Nullable Engine named;
    private @Nullable LoggedRuns logged;
    private @Nullable Engine checked;

    Side(Role role, Sides sides, Context context) {
        this.role = role;
        this.sides = sides;
        this.context = context;
        this.seat = new SessionKeeper(context, this);
    }

    /** The state that a side had at some point, as far as it can be brought about again. */
    public record Mark(List<Consumer<Connection>> setups, Footprint footprint) {}

    public Role role() {
        return role;
    }

    public SessionKeeper seat() {
        return seat;
    }

    public Footprint footprint() {
        return footprint;
    }

    public SubmittedWork submitted() {
        return submitted;
    }

    /** Whether a server did any of the work that the scenario gave it, which logs alone do not tell of. */
    public boolean workedInSession() {
        return submitted.isEmpty() || !footprint.statements().isEmpty();
    }

    public void name(Engine engine) {
        seat.server()
                .filter(server -> !engine.equals(named))
                .ifPresent(server -> context.findings().add(EngineFindings.started(role, engine(), server)));
        named = engine;
        logged = null;
    }

    /** Makes this side runs that are over. */
    public void become(LoggedRuns runs) {
        seat.disconnect();
        named = null;
        logged = runs;
        refuseChangesToALog();
    }

    public Optional<LoggedRuns> logged() {
        return Optional.ofNullable(logged);
    }

    /** Makes a check on each of its logs, if it is runs that are over. */
    public boolean checkedInLogs(Function<LogFindings, Finding> check) {
        logged().ifPresent(runs ->
                runs.logs().forEach(log -> context.findings().check(check.apply(new LogFindings(role, log)))));
        return logged != null;
    }

    /** Changes the engine, whenever that is named. A change that needs another server starts a new session. */
    public void change(UnaryOperator<Engine> change) {
        changes.add(change);
        refuseChangesToALog();
    }

    private void refuseChangesToALog() {
        if (logged != null && !changes.isEmpty()) {
            throw AssayException.badInput("The " + role
                    + " is an event log, of a run that is over, so no step can give it settings or libraries.");
        }
    }

    public Engine engine() {
        Engine own = asked();
        return logged != null
                ? own
                : GpuSharing.beside(
                        context.run(), own, other().logged != null ? Engine.cpu(own.version()) : other().asked());
    }

    private Engine asked() {
        if (logged != null) {
            return logged.engine();
        }
        if (named == null && other().logged != null) {
            throw AssayException.badInput("The " + role.other()
                    + " is an event log, and the scenario does not say what the " + role + " is.");
        }
        Engine other = other().named;
        Engine engine = named != null ? named : other != null ? Engine.cpu(other.version()) : null;
        if (engine == null) {
            throw AssayException.badInput("The scenario names no Spark. Start it with \"Given Spark 4.1.1\" or "
                    + "\"Given the candidate is Spark 4.1.1 with RAPIDS optimized\".");
        }
        engine = engine.under(context.run());
        for (UnaryOperator<Engine> change : changes) {
            engine = change.apply(engine);
        }
        return engine;
    }

    /** Skips the scenario if this side needs a GPU and has none. */
    public void requireRunnable() {
        if (logged != null) {
            throw AssayException.badInput(
                    "The " + role + " is an event log, of a run that is over, so nothing can run on it.");
        }
        if (!seat.hasOwnServer()) {
            context.findings().noting(() -> Servers.requireRunnable(context.run(), engine()));
        }
    }

    /** With the scenario's settings and tables in place. */
    public Connection connection() {
        requireRunnable();
        return connect();
    }

    public Session session() {
        return connection().session();
    }

    public Server server() {
        return connect().server();
    }

    /** Its server, if a step has started one. */
    public Optional<Server> runningServer() {
        return seat.server();
    }

    /** Does preparatory work in its session, if the scenario has put anything there. That needs no GPU. */
    <T> Optional<T> ifPrepared(Function<Session, T> work) {
        return seat.isUntouched()
                ? Optional.empty()
                : Optional.of(preparing(() -> work.apply(connect().session())));
    }

    /** Plans the statement, which needs no GPU. */
    public Planning plan(String sql) {
        Connection open = connect();
        Map<String, String> asked = engine().sessionSettings();
        asked.putAll(footprint.assignments());
        asked.keySet().retainAll(engine().accelerator().switched(true).keySet());
        engine().accelerator().planning().forEach(asked::putIfAbsent);
        return Planning.ask(
                open.server(),
                open.session(),
                open.workspace().resolve(sql),
                open.server().software().plannerOnly() ? asked : Map.of());
    }

    /** Refuses statements that could not mean what they say. */
    public void vet(List<Statement> statements) {
        vet(connect(), statements);
    }

    /** Refuses a slip in these keys, which may be set later, before the next use of the session. */
    public void vetKeys(Set<String> keys) {
        prepare(open -> settingsCheck().refuseNearMisses(keys));
    }

    /** Every statement of a user's passes here before it runs. */
    public void admit(List<Statement> statements) {
        requireRunnable();
        makeRoomFor(statements);
        admit(connect(), statements);
    }

    /** Has the statements run before the next use of the session. */
    void define(List<Statement> statements) {
        makeRoomFor(statements);
        prepare(open -> {
            admit(open, statements);
            statements.forEach(open::execute);
        });
    }

    public void prepare(Consumer<Connection> setup) {
        seat.beforeNextUse(open -> preparing(open, () -> {
            setup.accept(open);
            return open;
        }));
    }

    /** Does preparatory work off the clock, and without the accelerator. */
    public <T> T preparing(Supplier<T> work) {
        return preparing(connect(), work);
    }

    /** For work that has just been done, and whose effects would be lost if this side moved or started afresh. */
    public void mayHaveToRedo(List<Statement> statements, Consumer<Connection> work) {
        boolean changes = statements.isEmpty()
                || statements.stream().anyMatch(statement -> statement.effect() != Statement.Effect.NONE);
        if (changes && (!seat.isAlone() || canRepeat(footprint))) {
            seat.onLaterConnections(open -> {
                statements.forEach(open::expect);
                work.accept(open);
            });
        }
    }

    /** Runs a statement that only sets things up, which needs no GPU. */
    void apply(Statement statement) {
        makeRoomFor(List.of(statement));
        Connection open = connect();
        admit(open, List.of(statement));
        if (statement.assignment().isPresent()) {
            open.execute(statement);
        } else {
            open.withoutAccelerator(() -> open.execute(statement));
        }
    }

    /** Whether its tables are on a server that we empty afterwards. */
    public boolean ownsCatalog() {
        return !seat.hasOwnServer()
                && server().warehouse().isPresent()
                && OwnCatalog.isWhole(engine().startupSettings())
                && OwnCatalog.isWhole(footprint.assignments());
    }

    public boolean canRepeat(Footprint done) {
        return done.isRepeatable(ownsCatalog());
    }

    public Mark mark() {
        connect();
        return new Mark(seat.setups(), footprint.copy());
    }

    /** Forgets what has been done since. With {@code afresh}, the next use gets a new session in the state of the mark. */
    void rewind(Mark mark, boolean afresh) {
        seat.rewind(mark.setups(), afresh);
        footprint = mark.footprint().copy();
    }

    public Copies copies() {
        return new Copies(this);
    }

    /** Does something on another side with this engine and this state. Without a loan, it gets a server of its own. */
    <T> T onCopy(List<Consumer<Connection>> state, @Nullable BorrowedServer loan, Function<Side, T> use) {
        Side copy = new Side(role, sides, context);
        copy.named = engine();
        copy.checked = copy.engine();
        copy.seat.use(loan, state);
        try {
            return use.apply(copy);
        } finally {
            copy.seat.disconnect();
        }
    }

    /** With the scenario's settings and tables in place, also where it can only plan. */
    public Connection planningConnection() {
        return connect();
    }

    private <T> T preparing(Connection open, Supplier<T> work) {
        return context.limit().paused(() -> open.withoutAccelerator(work));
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
                .ifPresent(set -> settingsCheck().beforeSet(Map.of(set.key(), set.value()), open)));
    }

    private void admit(Connection open, List<Statement> statements) {
        vet(open, statements);
        statements.forEach(open::expect);
        statements.forEach(footprint::add);
    }

    /** Moves to a server of its own if any of these could be seen by another session. */
    public void makeRoomFor(List<Statement> statements) {
        if (statements.stream().anyMatch(Footprint::reachesOthers)) {
            seat.moveApart();
        }
    }

    private Connection connect() {
        if (logged != null) {
            throw Unavailable.skip(
                    Unavailable.Want.MEASUREMENT,
                    "The " + role + " is an event log, and this step needs a running Spark.");
        }
        Engine engine = engine();
        if (!seat.hasOwnServer() && !engine.equals(checked)) {
            checked = context.limit().paused(() -> settingsCheck().beforeStart());
        }
        return seat.connect(engine);
    }

    private SettingsCheck settingsCheck() {
        return new SettingsCheck(context, role, engine(), other().engine());
    }

    Side other() {
        return sides.side(role.other());
    }

    /** Says in the report what this side was, and lets go of its servers. */
    void close(Health health) {
        try {
            if (logged != null) {
                LogFindings.about(role, logged).forEach(context.findings()::add);
            } else if (submitted.engine().isPresent()) {
                submitted.engine().ifPresent(context.findings()::add);
            } else if (seat.server().isPresent()) {
                Server server = seat.server().orElseThrow();
                context.findings().add(EngineFindings.started(role, engine(), server));
                if (health == Health.FAILED) {
                    EngineFindings.log(server)
                            .filter(log -> !context.findings().all().contains(log))
                            .ifPresent(context.findings()::add);
                }
            } else if (named != null || other().named != null) {
                context.findings().add(EngineFindings.unstarted(role, engine()));
            }
        } finally {
            seat.close();
        }
    }
}
