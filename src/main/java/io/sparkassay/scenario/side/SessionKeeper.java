package io.sparkassay.scenario.side;

import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a side sits: its connection to a server, and what brings a new one to the side's state. It shares a server with the
 * other side while both keep to themselves, and moves to one of its own before its first statement that does not.
 */
public final class SessionKeeper {
    private final Context context;
    private final Side side;
    private final List<Consumer<Connection>> setups = new ArrayList<>();
    private final List<Connection> leftBehind = new ArrayList<>();
    private final List<Server> ownServers = new ArrayList<>();
    private @Nullable Connection connection;
    private BorrowedServer.@Nullable Kind connectedAs;
    private @Nullable BorrowedServer given;
    private Map<String, String> lastAsked = Map.of();
    private boolean alone;
    private boolean stale;
    private int setupsDone;

    SessionKeeper(Context context, Side side) {
        this.context = context;
        this.side = side;
    }

    /** On a server that the scenario itself started, which stops at the end. */
    public void use(Server server) {
        disconnect();
        ownServers.add(server);
        alone = true;
    }

    /** For a copy of a side. Without a loan, it gets a server of its own. */
    void use(@Nullable BorrowedServer loan, List<Consumer<Connection>> state) {
        given = loan;
        alone = true;
        setups.addAll(state);
    }

    public boolean hasOwnServer() {
        return !ownServers.isEmpty();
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

    List<Consumer<Connection>> setups() {
        return List.copyOf(setups);
    }

    public void beforeNextUse(Consumer<Connection> setup) {
        setups.add(setup);
    }

    /** For what this connection has already had. */
    public void onLaterConnections(Consumer<Connection> setup) {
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
        Connection others = side.other().seat().connection;
        if (connection != null
                && connection.server().seesLocalFiles()
                && (!connection.loan().kind().equals(connectedAs)
                        || (others != null && others.loan().equals(connection.loan())))) {
            // It stays open, since a result that is still to be compared may live in it.
            leftBehind.add(connection);
            connection = null;
        }
    }

    /** An engine that needs another server gets a new session. */
    Connection connect(Engine engine) {
        overruleEarlierSets(engine.sessionSettings());
        BorrowedServer.Kind kind = BorrowedServer.Kind.of(engine, context.run());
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

    /** A new connection gets the engine's settings first, and then repeats each SET, even one that a later step overruled. */
    private void overruleEarlierSets(Map<String, String> asked) {
        Set<String> overruled = asked.keySet().stream()
                .filter(key -> !Objects.equals(asked.get(key), lastAsked.get(key)))
                .filter(key -> side.footprint().assignments().containsKey(key))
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

    private BorrowedServer borrow(Engine engine) {
        Run run = context.run();
        if (given != null) {
            return given;
        }
        if (hasOwnServer()) {
            return new BorrowedServer(
                    ownServers.get(ownServers.size() - 1), BorrowedServer.Kind.of(engine, run), leftovers -> {});
        }
        Side other = side.other();
        boolean mayShare = !alone && !other.seat().alone;
        Engine host = mayShare && Servers.canBorrow(run, engine, other.engine()) ? other.engine() : engine;
        BorrowedServer.Kind kind = BorrowedServer.Kind.of(host, run);
        Connection others = other.seat().connection;
        if (mayShare && others != null && others.loan().kind().equals(kind)) {
            return others.loan();
        }
        Servers servers = context.services().servers();
        Server server = servers.acquire(run, host);
        return new BorrowedServer(server, kind, leftovers -> servers.release(server, leftovers));
    }
}
