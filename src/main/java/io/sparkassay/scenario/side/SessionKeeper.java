package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.connect.Configuration;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.ScenarioState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a side's session, and the setups that bring a new one to the same state. The side shares a server with the other
 * while both keep to themselves, and moves to one of its own before its first statement that does not.
 */
public final class SessionKeeper {
    private final ScenarioState scenario;
    private final Side side;
    private final Sides sides;
    private final Probes probes;
    private final List<Consumer<Connection>> setups = new ArrayList<>();
    private final List<Connection> leftBehind = new ArrayList<>();
    private final List<Server> ownServers = new ArrayList<>();
    private @Nullable Connection connection;
    private BorrowedServer.@Nullable Kind connectedAs;
    private @Nullable BorrowedServer given;
    private @Nullable ShadowFolder shadow;
    private Map<String, String> lastAsked = Map.of();
    private Map<String, String> onTrial = Map.of();
    private boolean alone;

    private boolean stale;
    private int setupsDone;

    SessionKeeper(ScenarioState scenario, Side side, Sides sides, Probes probes) {
        this.sides = sides;
        this.probes = probes;
        this.scenario = scenario;
        this.side = side;
    }

    /** Puts the side on a server that the scenario itself started, which stops at the end. */
    public void use(Server server) {
        disconnect();
        ownServers.add(server);
        alone = true;
    }

    /** Makes this a copy's keeper. The settings that the original has on trial hold for its setups too. */
    void copy(SessionKeeper original, @Nullable BorrowedServer server, List<Consumer<Connection>> state) {
        given = server;
        shadow = server == null && original.shadow != null && sides.shadows().holdsOnlySql(side)
                ? sides.shadows().ofACopy(side)
                : original.shadow;
        alone = true;
        onTrial = original.onTrial;
        setups.add(open -> new Configuration(open.session()).set(onTrial));
        setups.addAll(state);
    }

    /** Does work with further session settings, which follow the side to any new session and to its copies. */
    public <T> T withSettings(Map<String, String> settings, Supplier<T> work) {
        onTrial = settings;
        try (Trial unused = this::endTrial) {
            side.planningConnection();
            return work.get();
        }
    }

    private interface Trial extends AutoCloseable {
        @Override
        void close();
    }

    private void endTrial() {
        onTrial = Map.of();
        // At once, since a result that is still to be compared may be read again in that session.
        if (connection != null) {
            connection.tryOut(onTrial);
        }
    }

    /** From its next use on, the side is on a server that sees the files through this shadow. */
    public void enter(ShadowFolder own) {

        if (shadow == null && connection != null) {
            // It stays open, since a result that is still to be compared may live in it.
            leftBehind.add(connection);
            connection = null;
        }
        shadow = own;
        alone = true;
    }

    /** Whether what the side wrote to this place is seen to have gone to its shadow. */
    boolean shadowHolds(String place) {
        return shadow != null && shadow.changes().touch(Address.parse(place, shadow.path()));
    }

    public Optional<ShadowFolder> shadow() {
        return Optional.ofNullable(shadow);
    }

    public boolean hasOwnServer() {
        return !ownServers.isEmpty();
    }

    /** Whether its session has been ended, as by a time limit. */
    public boolean wasInterrupted() {
        return connection != null && connection.wasInterrupted();
    }

    boolean isAlone() {
        return alone;
    }

    /** Whether nothing has been done here, and nothing is waiting to be. */
    boolean isUntouched() {
        return connection == null && setups.isEmpty();
    }

    Optional<Server> server() {
        return Optional.ofNullable(connection).map(Connection::server);
    }

    public List<Consumer<Connection>> setups() {
        return List.copyOf(setups);
    }

    void beforeNextUse(Consumer<Connection> setup) {
        setups.add(setup);
    }

    /** Keeps a setup that the open session has already had, for any session that replaces it. */
    void onLaterConnections(Consumer<Connection> setup) {
        setups.add(setupsDone++, setup);
    }

    /** Goes back to these setups. With {@code afresh}, the next use gets a new session that has had only them. */
    void rewind(List<Consumer<Connection>> earlier, boolean afresh) {
        setups.clear();
        setups.addAll(earlier);
        setupsDone = setups.size();
        stale |= afresh;
    }

    void moveApart() {
        if (alone) {
            return;
        }
        alone = true;
        Connection others = side.other().keeper().connection;
        if (connection != null
                && connection.server().seesLocalFiles()
                && (!connection.borrowed().kind().equals(connectedAs)
                        || (others != null && others.borrowed().equals(connection.borrowed())))) {
            // It stays open, since a result that is still to be compared may live in it.
            leftBehind.add(connection);
            connection = null;
        }
    }

    /** Gives the side's connection, with every setup done. An engine that needs another server gets a new session. */
    Connection connect(Engine engine) {
        overruleEarlierSets(engine.sessionSettings());
        BorrowedServer.Kind kind = BorrowedServer.Kind.of(engine, scenario.run());
        if (stale || !kind.equals(connectedAs)) {
            stale = false;
            disconnect();
        }
        if (connection == null) {
            if (shadow != null && given == null && side.statements().canRefill()) {
                // The setups are about to write it all again.
                sides.shadows().empty(shadow);
            }
            connection = new Connection(
                    scenario.limit().paused(() -> borrow(engine)),
                    scenario,
                    probes,
                    shadow != null && engine.packages().isEmpty());
            connectedAs = kind;
            setupsDone = 0;
        }
        Connection open = connection;
        open.applySettingsOf(engine);
        while (setupsDone < setups.size()) {
            setups.get(setupsDone++).accept(open);
        }
        open.tryOut(onTrial);
        return open;
    }

    /** A new connection gets the engine's settings first, and then repeats each SET, even one that a later step overruled. */
    private void overruleEarlierSets(Map<String, String> asked) {
        Set<String> overruled = asked.keySet().stream()
                .filter(key -> !Objects.equals(asked.get(key), lastAsked.get(key)))
                .filter(key -> side.statements().footprint().assignments().containsKey(key))
                .collect(Collectors.toSet());
        lastAsked = asked;
        if (!overruled.isEmpty()) {
            beforeNextUse(open -> open.reapply(overruled));
        }
    }

    /** Gives its server back. The next use starts afresh. */
    public void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }

    void close() {
        leftBehind.forEach(Connection::close);
        disconnect();
        ownServers.forEach(Server::close);
    }

    private BorrowedServer borrowInShadow(Engine engine, ShadowFolder own) {
        Run run = scenario.run();
        Optional<String> obstacle = hasOwnServer() || !Servers.canStartAnother(run, engine)
                ? Optional.of("its server is already running")
                : ShadowFolder.obstacle(engine.startupSettings());
        if (obstacle.isPresent()) {
            throw AssayException.badInput("The " + side.role() + " cannot work in a shadow, because " + obstacle.get()
                    + ". So no sample can stand in for a path.");
        }
        Servers servers = scenario.services().servers();
        Server server = servers.acquire(run, engine, own);
        return new BorrowedServer(
                server, BorrowedServer.Kind.of(engine, run), leftovers -> servers.release(server, leftovers));
    }

    private BorrowedServer borrow(Engine engine) {
        Run run = scenario.run();
        if (given != null) {
            return given;
        }
        if (shadow != null) {
            return borrowInShadow(engine, shadow);
        }
        if (hasOwnServer()) {
            return new BorrowedServer(
                    ownServers.get(ownServers.size() - 1), BorrowedServer.Kind.of(engine, run), leftovers -> {});
        }
        Side other = side.other();
        boolean mayShare = !alone && !other.keeper().alone;
        Engine host = mayShare && Servers.canBorrow(run, engine, other.engine()) ? other.engine() : engine;
        BorrowedServer.Kind kind = BorrowedServer.Kind.of(host, run);
        Connection others = other.keeper().connection;
        if (mayShare && others != null && others.borrowed().kind().equals(kind)) {
            return others.borrowed();
        }
        Servers servers = scenario.services().servers();
        Server server = servers.acquire(run, host);
        return new BorrowedServer(server, kind, leftovers -> servers.release(server, leftovers));
    }
}
