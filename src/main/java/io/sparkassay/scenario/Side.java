package io.sparkassay.scenario;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.Planning;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineFindings;
import io.sparkassay.runtime.GpuSharing;
import io.sparkassay.runtime.OwnCatalog;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Servers;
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

/**
 * The reference or the candidate of one scenario. Nothing starts until a step needs its session. It shares a server with
 * the other side while both keep to themselves, and moves to one of its own before its first statement that does not.
 */
final class Side {
    private final Role role;
    private final Sides sides;
    private final Context context;
    private Footprint footprint = new Footprint();
    private final SubmittedWork submitted = new SubmittedWork();
    private final List<UnaryOperator<Engine>> changes = new ArrayList<>();

    /** What brings a new session to the state that the scenario has given this side. */
    private final List<Consumer<Connection>> setups = new ArrayList<>();

    private final List<Connection> leftBehind = new ArrayList<>();
    private final List<Server> ownServers = new ArrayList<>();
    private @Nullable Engine named;
    private @Nullable LoggedRuns logged;
    private @Nullable Engine checked;
    private @Nullable Connection connection;
    private Loan.@Nullable Kind connectedAs;
    private @Nullable Loan given;
    
    private boolean alone;
    private boolean stale;
    private int setupsDone;

    Side(Role role, Sides sides, Context context) {
        this.role = role;
        this.sides = sides;
        this.context = context;
    }

    /** The state that a side had at some point, as far as it can be brought about again. */
    record Mark(List<Consumer<Connection>> setups, Footprint footprint) {}

    Role role() {
        return role;
    }

    Footprint footprint() {
        return footprint;
    }

    SubmittedWork submitted() {
        return submitted;
    }

    /** Whether a server did any of the work that the scenario gave it, which logs alone do not tell of. */
    boolean workedInSession() {
        return submitted.isEmpty() || !footprint.statements().isEmpty();
    }

    void name(Engine engine) {
        if (connection != null && !engine.equals(named)) {
            context.findings().add(EngineFindings.started(role, engine(), connection.server()));
        }
        named = engine;
        logged = null;
    }

    /** Makes this side runs that are over. */
    void become(LoggedRuns runs) {
        disconnect();
        named = null;
        logged = runs;
        refuseChangesToALog();
    }

    Optional<LoggedRuns> logged() {
        return Optional.ofNullable(logged);
    }

    /** Makes a check on each of its logs, if it is runs that are over. */
    boolean checkedInLogs(Function<LogFindings, Finding> check) {
        logged().ifPresent(runs -> runs.logs().forEach(log -> context.findings().check(check.apply(new LogFindings(role, log)))));
        return logged != null;
    }

    /** Changes the engine, whenever that is named. A change that needs another server starts a new session. */
    void change(UnaryOperator<Engine> change) {
        changes.add(change);
        refuseChangesToALog();
    }

    private void refuseChangesToALog() {
        if (logged != null && !changes.isEmpty()) {
            throw AssayException.badInput("The " + role + " is an event log, of a run that is over, so no step can give it settings or libraries.");
        }
    }

    /** Runs this side on a server that the scenario itself started, and stops that at the end. */
    void use(Server server) {
        disconnect();
        ownServers.add(server);
        alone = true;
    }

    Engine engine() {
        Engine own = asked();
        return logged != null ? own : GpuSharing.beside(context.run(), own, other().logged != null ? Engine.cpu(own.version()) : other().asked());
    }

    private Engine asked() {
        if (logged != null) {
            return logged.engine();
        }
        if (named == null && other().logged != null) {
            throw AssayException.badInput("The " + role.other() + " is an event log, and the scenario does not say what the " + role + " is.");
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
    void requireRunnable() {
        if (logged != null) {
            throw AssayException.badInput("The " + role + " is an event log, of a run that is over, so nothing can run on it.");
        }
        if (ownServers.isEmpty()) {
            context.findings().noting(() -> Servers.requireRunnable(context.run(), engine()));
        }
    }

    /** With the scenario's settings and tables in place. */
    Connection connection() {
        requireRunnable();
        return connect();
    }

    Session session() {
        return connection().session();
    }

    Server server() {
        return connect().server();
    }

    /** Its server, if a step has started one. */
    Optional<Server> runningServer() {
        return Optional.ofNullable(connection).map(Connection::server);
    }

    /** Does preparatory work in its session, if the scenario has put anything there. That needs no GPU. */
    <T> Optional<T> ifPrepared(Function<Session, T> work) {
        return connection == null && setups.isEmpty() ? Optional.empty() : Optional.of(preparing(() -> work.apply(connect().session())));
    }

    boolean hasOwnServer() {
        return !ownServers.isEmpty();
    }

    /** Plans the statement, which needs no GPU. */
    Planning plan(String sql) {
        Connection open = connect();
        Map<String, String> asked = engine().sessionSettings();
        asked.putAll(footprint.assignments());
        asked.keySet().retainAll(engine().accelerator().switched(true).keySet());
        engine().accelerator().planning().forEach(asked::putIfAbsent);
        return Planning.ask(open.server(), open.session(), open.workspace().resolve(sql), open.server().software().plannerOnly() ? asked : Map.of());
    }

    /** Refuses statements that could not mean what they say. */
    void vet(List<Statement> statements) {
        vet(connect(), statements);
    }

    /** Refuses a slip in these keys, which may be set later, before the next use of the session. */
    void vetKeys(Set<String> keys) {
        prepare(open -> settingsCheck().refuseNearMisses(keys));
    }

    /** Every statement of a user's passes here before it runs. */
    void admit(List<Statement> statements) {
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

    void prepare(Consumer<Connection> setup) {
        setups.add(open -> preparing(open, () -> {
            setup.accept(open);
            return open;
        }));
    }

    /** Does preparatory work off the clock, and without the accelerator. */
    <T> T preparing(Supplier<T> work) {
        return preparing(connect(), work);
    }

    /** For work that has just been done, and whose effects would be lost if this side moved or started afresh. */
    void mayHaveToRedo(List<Statement> statements, Consumer<Connection> work) {
        boolean changes = statements.isEmpty() || statements.stream().anyMatch(statement -> statement.effect() != Statement.Effect.NONE);
        if (changes && (!alone || canRepeat(footprint))) {
            setups.add(setupsDone++, open -> {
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
    boolean ownsCatalog() {
        return ownServers.isEmpty() && server().warehouse().isPresent() && OwnCatalog.isWhole(engine().startupSettings());
    }

    boolean canRepeat(Footprint done) {
        return done.isRepeatable(ownsCatalog());
    }

    Mark mark() {
        connect();
        return new Mark(List.copyOf(setups), footprint.copy());
    }

    /** Forgets what has been done since. With {@code afresh}, the next use gets a new session in the state of the mark. */
    void rewind(Mark mark, boolean afresh) {
        setups.clear();
        setups.addAll(mark.setups());
        setupsDone = setups.size();
        footprint = mark.footprint().copy();
        stale |= afresh;
    }

    Copies copies() {
        return new Copies(this);
    }

    /** Does something on another side with this engine and this state. Without a loan, it gets a server of its own. */
    <T> T onCopy(List<Consumer<Connection>> state, @Nullable Loan loan, Function<Side, T> use) {
        Side copy = new Side(role, sides, context);
        copy.named = engine();
        copy.checked = copy.engine();
        copy.given = loan;
        copy.alone = true;
        copy.setups.addAll(state);
        try {
            return use.apply(copy);
        } finally {
            copy.disconnect();
        }
    }

    boolean isOnPooledServer() {
        return ownServers.isEmpty();
    }

    /** With the scenario's settings and tables in place, also where it can only plan. */
    Connection planningConnection() {
        return connect();
    }

    private <T> T preparing(Connection open, Supplier<T> work) {
        return context.limit().paused(() -> open.withoutAccelerator(work));
    }

    private void vet(Connection open, List<Statement> statements) {
        Variables.requireValues(statements, open.session());
        statements.forEach(statement -> statement.assignment().ifPresent(set -> settingsCheck().beforeSet(Map.of(set.key(), set.value()), open)));
    }

    private void admit(Connection open, List<Statement> statements) {
        vet(open, statements);
        statements.forEach(open::expect);
        statements.forEach(footprint::add);
    }

    /** Moves to a server of its own if any of these could be seen by another session. */
    void makeRoomFor(List<Statement> statements) {
        if (alone || statements.stream().noneMatch(Footprint::reachesOthers)) {
            return;
        }
        alone = true;
        Connection others = other().connection;
        if (connection != null && connection.server().seesLocalFiles()
                && (!connection.loan().kind().equals(connectedAs) || (others != null && others.loan().equals(connection.loan())))) {
            // It stays open, since a result that is still to be compared may live in it.
            leftBehind.add(connection);
            connection = null;
        }
    }

    private Connection connect() {
        if (logged != null) {
            throw Unavailable.skip(Unavailable.Want.MEASUREMENT, "The " + role + " is an event log, and this step needs a running Spark.");
        }
        Engine engine = engine();
        if (ownServers.isEmpty()  && !engine.equals(checked)) {
            checked = context.limit().paused(() -> settingsCheck().beforeStart());
        }
        Loan.Kind kind = Loan.Kind.of(engine, context.run());
        if (stale || !kind.equals(connectedAs)) {
            stale = false;
            disconnect();
        }
        if (connection == null) {
            connection = new Connection(context.limit().paused(() -> borrow(engine)), context.limit());
            connectedAs = kind;
            setupsDone = 0;
        }
        Connection open = connection;
        open.applySettingsOf(engine);
        while (setupsDone < setups.size()) {
            setups.get(setupsDone++).accept(open);
        }
        return open;
    }

    private Loan borrow(Engine engine) {
        Run run = context.run();
        if (given != null) {
            return given;
        }
        if (!ownServers.isEmpty()) {
            return new Loan(ownServers.get(ownServers.size() - 1), Loan.Kind.of(engine, run), wear -> {});
        }
        boolean mayShare = !alone && !other().alone;
        Engine host = mayShare && Servers.canBorrow(run, engine, other().engine()) ? other().engine() : engine;
        Loan.Kind kind = Loan.Kind.of(host, run);
        Connection others = other().connection;
        if (mayShare && others != null && others.loan().kind().equals(kind)) {
            return others.loan();
        }
        Servers servers = context.services().servers();
        Server server = servers.acquire(run, host);
        return new Loan(server, kind, wear -> servers.release(server, wear));
    }

    private SettingsCheck settingsCheck() {
        return new SettingsCheck(context, role, engine(), other().engine());
    }

    private Side other() {
        return sides.side(role.other());
    }

    /** Says in the report what this side was, and lets go of its servers. */
    void close(Health health) {
        try {
            if (logged != null) {
                LogFindings.about(role, logged).forEach(context.findings()::add);
            } else if (submitted.engine().isPresent()) {
                submitted.engine().ifPresent(context.findings()::add);
            } else if (connection != null) {
                context.findings().add(EngineFindings.started(role, engine(), connection.server()));
                if (health == Health.FAILED) {
                    EngineFindings.log(connection.server()).filter(log -> !context.findings().all().contains(log)).ifPresent(context.findings()::add);
                }
            } else if (named != null || other().named != null) {
                context.findings().add(EngineFindings.unstarted(role, engine()));
            }
        } finally {
            leftBehind.forEach(Connection::close);
            disconnect();
            ownServers.forEach(Server::close);
        }
    }

    /** Gives its server back. The next use starts afresh. */
    void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }
}
