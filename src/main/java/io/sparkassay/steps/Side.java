package io.sparkassay.steps;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Session;
import io.sparkassay.plan.Planning;
import io.sparkassay.report.EngineFindings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Servers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The reference or the candidate of one scenario. Nothing starts until a step needs its session. */
public final class Side {
    private final Role role;
    private final Sides sides;
    private final Findings findings;
    private final TimeLimit limit;
    private final List<UnaryOperator<Engine>> changes = new ArrayList<>();
    private @Nullable Engine named;
    private @Nullable Server ownServer;
    private @Nullable Connection connection;
    private @Nullable Engine checked;
    private String connectedAs = "";
    private int setupsDone;

    Side(Role role, Sides sides, Findings findings, TimeLimit limit) {
        this.role = role;
        this.sides = sides;
        this.findings = findings;
        this.limit = limit;
    }

    public Role role() {
        return role;
    }

    void name(Engine engine) {
        named = engine;
    }

    /** Changes the engine, whenever that is named. A change that needs another server starts a new session. */
    public void change(UnaryOperator<Engine> change) {
        changes.add(change);
    }

    /** Runs this side on a server that the scenario itself started and will stop. */
    public void use(Server server) {
        disconnect();
        ownServer = server;
    }

    boolean isKnown() {
        return named != null || sides.side(role.other()).named != null;
    }

    public Engine engine() {
        Engine other = sides.side(role.other()).named;
        Engine engine = named != null ? named : other != null ? Engine.cpu(other.version()) : null;
        if (engine == null) {
            throw AssayException.badInput("The scenario names no Spark. Start it with \"Given Spark 4.1.1\" or "
                    + "\"Given the candidate is Spark 4.1.1 with RAPIDS optimized\".");
        }
        engine = engine.under(Current.run());
        for (UnaryOperator<Engine> change : changes) {
            engine = change.apply(engine);
        }
        return engine;
    }

    /** Skips the scenario if this side needs a GPU and has none. */
    public void requireRunnable() {
        if (ownServer == null) {
            Servers.requireRunnable(Current.run(), engine());
        }
    }

    /** The session, with the scenario's settings and tables in place. */
    public Session session() {
        requireRunnable();
        return connect().session();
    }

    public Server server() {
        return connect().server();
    }

    /** Its server, if a step has started one. */
    public Optional<Server> runningServer() {
        return Optional.ofNullable(connection).map(Connection::server);
    }

    /** Plans the query, which needs no GPU. */
    public Planning plan(String sql) {
        Connection open = connect();
        Map<String, String> asked = engine().sessionSettings();
        boolean plannerOnly = open.server().software().plannerOnly() && engine().accelerator().needsGpu();
        asked.keySet().retainAll(engine().accelerator().switched(true).keySet());
        return Planning.ask(open.server(), open.session(), sql, plannerOnly ? asked : Map.of());
    }

    /** Does preparatory work off the clock, and on Spark's own engine so that it is not what is being tested. */
    public <T> T preparing(Supplier<T> work) {
        Connection open = connect();
        return limit.paused(() -> onCpu(open, work));
    }

    private static <T> T onCpu(Connection open, Supplier<T> work) {
        return open.session().with(open.server().software().accelerator().switched(false), work);
    }

    private Connection connect() {
        Engine engine = engine();
        if (ownServer == null && !engine.equals(checked)) {
            checked = limit.paused(() -> SettingsCheck.beforeStart(role, engine, findings));
        }
        String identity = engine.version()
                + engine.accelerator().name()
                + engine.startupSettings()
                + engine.packages()
                + engine.target();
        if (!identity.equals(connectedAs)) {
            disconnect();
        }
        if (connection == null) {
            connection = limit.paused(() -> open(engine));
            connectedAs = identity;
            setupsDone = 0;
            refuseSubstitutesIfStrict(connection.server());
        }
        Connection open = connection;
        open.applySettingsOf(engine);
        List<Sides.Setup> setups = sides.setups();
        while (setupsDone < setups.size()) {
            Sides.Setup setup = setups.get(setupsDone++);
            limit.paused(() -> onCpu(open, () -> {
                setup.prepare(open.server(), open.session());
                return setup;
            }));
        }
        return open;
    }

    private Connection open(Engine engine) {
        if (ownServer != null) {
            return new Connection(ownServer, false, limit);
        }
        Engine other = sides.side(role.other()).engine();
        return new Connection(Current.SERVERS.acquire(Current.run(), Servers.canBorrow(Current.run(), engine, other) ? other : engine), true, limit);
    }

    private static void refuseSubstitutesIfStrict(Server server) {
        List<String> substitutions = server.software().substitutions();
        if (Current.run().options().strict() && !substitutions.isEmpty()) {
            throw new AssertionError(server.name() + " uses substitutes: " + substitutions);
        }
    }

    /** Says in the report what this side was. */
    void describe(boolean withLog) {
        if (connection != null) {
            Server server = connection.server();
            findings.add(EngineFindings.started(role, engine(), server));
            server.log()
                    .filter(log -> withLog)
                    .ifPresent(log -> findings.add(EngineFindings.log(server, log.tail(200))));
        } else if (isKnown()) {
            findings.add(EngineFindings.unstarted(role, engine()));
        }
    }

    void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }
}
