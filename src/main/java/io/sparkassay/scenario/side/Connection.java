package io.sparkassay.scenario.side;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Configuration;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.probe.resources.SessionResources;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.OwnCatalog;
import io.sparkassay.runtime.resolve.UserJar;
import io.sparkassay.runtime.server.Leftovers;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.TimeLimit;
import io.sparkassay.work.Workspace;
import io.sparkassay.work.eventlog.LoggedHistory;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;

/** A side's fresh session on a server, watched for the time limit and for trouble on that server. */
public final class Connection {
    private static final long WATCH_MILLIS = 250;
    private static final int SETTLING_CHECKS = 30;

    private final Server server;
    private final Session session;
    private final BorrowedServer borrowed;
    private final Workspace workspace;
    private final Telemetry telemetry;
    private final ResourceUse resources;
    private final Set<String> cached = new LinkedHashSet<>();
    private final Timer watch = new Timer("assay-watch", true);
    private final boolean forgetsFixedPaths;
    private volatile boolean interrupted;
    private boolean pointsAtUsersFiles;

    private Map<String, String> applied = Map.of();
    private Map<String, String> onTrial = Map.of();
    private Map<String, String> beforeTrial = Map.of();

    /** With {@code forgetsFixedPaths}, what it writes to them is in a shadow, and no table format on the server caches it. */
    Connection(BorrowedServer borrowed, ScenarioState scenario, Probes probes, boolean forgetsFixedPaths) {
        this.forgetsFixedPaths = forgetsFixedPaths;
        TimeLimit limit = scenario.limit();
        this.borrowed = borrowed;
        this.server = borrowed.server();
        this.session = Session.open(server);
        this.workspace = new Workspace(server, session);
        this.telemetry = new Telemetry(server, scenario.settings().probes(), LoggedHistory::new);
        this.resources =
                new SessionResources(telemetry, session.id(), scenario.start(), () -> probes.samplesOf(server));
        borrowed.join();
        Optional<Starvation> starvation = Starvation.of(server);
        watch.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        limit.passed()
                                .or(() -> server.trouble().map(AssayException::infrastructure))
                                .or(() -> starvation.flatMap(Starvation::check))
                                .ifPresent(Connection.this::interrupt);
                    }
                },
                WATCH_MILLIS,
                WATCH_MILLIS);
    }

    Server server() {
        return server;
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    public Session session() {
        return session;
    }

    public BorrowedServer borrowed() {
        return borrowed;
    }

    public Workspace workspace() {
        return workspace;
    }

    public Telemetry telemetry() {
        return telemetry;
    }

    public ResourceUse resources() {
        return resources;
    }

    /** Puts these settings in force in place of the last that were tried, whose keys get their old values back. */
    void tryOut(Map<String, String> settings) {
        if (!settings.equals(onTrial)) {
            Configuration configuration = new Configuration(session);
            configuration.set(beforeTrial);
            beforeTrial = settings.isEmpty() ? Map.of() : configuration.restoring(settings.keySet());
            onTrial = settings;
            configuration.set(settings);
        }
    }

    public List<Row> execute(Statement statement) {
        return session.execute(workspace.resolve(statement.text()));
    }

    /** Notes what a statement will leave on the server, which the next scenario must not find there. */
    void expect(Statement statement) {
        // Dropping a managed table deletes the folders that its partitions were pointed at, so nothing is dropped after
        // this.
        if (statement.startsWith("ALTER", "BEGIN")
                && statement.paths().stream().anyMatch(path -> !path.startsWith(Workspace.OUTPUT))) {
            pointsAtUsersFiles = true;
            borrowed.noteLeftovers(Leftovers.LASTING);
        }
        if (statement.effect() == Statement.Effect.SERVER
                || (statement.writesRows()
                        && !forgetsFixedPaths
                        && statement.paths().stream().anyMatch(path -> !path.startsWith(Workspace.OUTPUT)))) {
            borrowed.noteLeftovers(Leftovers.LASTING);
        } else if (statement.effect() == Statement.Effect.CATALOG) {
            borrowed.noteLeftovers(Leftovers.CATALOG);
        }
        if (statement.caches()) {
            cached.addAll(statement.targets());
        }
    }

    /** Does work on Spark's own engine, so that it is not what is being tested. */
    public <T> T withoutAccelerator(Supplier<T> work) {
        return session.with(server.software().accelerator().switched(false), work);
    }

    void applySettingsOf(Engine engine) {
        Map<String, String> wanted = engine.sessionSettings();
        Accelerator loaded = server.software().accelerator();
        if (server.software().plannerOnly() || !loaded.equals(engine.accelerator())) {
            wanted.putAll(loaded.switched(false));
        }
        wanted.forEach((key, value) -> {
            if (!value.equals(applied.get(key))) {
                set(key, value);
            }
        });
        if (applied.isEmpty() && !server.seesLocalFiles()) {
            engine.packages().stream()
                    .flatMap(name -> UserJar.in(name).stream())
                    .forEach(jar -> {
                        session.requireLaterConnect("be sent a jar");
                        session.perform("sending " + jar, () -> session.spark().addArtifact(jar.toUri()));
                    });
        }
        // Where the default database is not the server's own, tables without a database go to the workspace.
        if (applied.isEmpty()
                && server.seesLocalFiles()
                && !OwnCatalog.hasOwnDefaultDatabase(engine.startupSettings())) {
            session.execute(workspace.resolve("USE " + Workspace.PLACEHOLDER));
        }
        applied = wanted;
    }

    /** Gives these keys the engine's values again, whatever a statement has set since. */
    void reapply(Set<String> keys) {
        applied.forEach((key, value) -> {
            if (keys.contains(key)) {
                set(key, value);
            }
        });
    }

    /** Returns what puts the session's settings and current database back to what they are now. */
    Runnable markSettings() {
        Map<String, String> before = session.settings();
        Row place =
                session.execute("SELECT current_catalog(), current_database()").get(0);
        return () -> {
            Map<String, String> after = session.settings();
            after.keySet().stream()
                    .filter(key -> !before.containsKey(key))
                    .forEach(key -> session.perform(
                            "unsetting " + key, () -> session.spark().conf().unset(key)));
            before.forEach((key, value) -> {
                if (!value.equals(after.get(key))) {
                    session.set(key, value);
                }
            });
            session.execute("USE " + Sql.identifier(place.getString(0)) + "." + Sql.identifier(place.getString(1)));
        };
    }

    private void set(String key, String value) {
        try {
            session.set(key, value);
        } catch (QueryError e) {
            throw AssayException.badInput(server.name() + " refuses the setting " + key + ": " + e.sparkMessage());
        }
    }

    private void interrupt(AssayException reason) {
        interrupted = true;
        watch.cancel();
        session.expire(reason);
    }

    void close() {
        watch.cancel();
        session.expireAfter(Session.HOUSEKEEPING);
        try {
            uncacheOnRemoteServer();
            if (!pointsAtUsersFiles) {
                workspace.close();
            }
            session.close();
            if (interrupted && (server.trouble().isPresent() || staysBusy())) {
                borrowed.noteLeftovers(Leftovers.LASTING);
            }
        } finally {
            borrowed.leave();
        }
    }

    /** Our own servers are scrubbed whole. Another's cache holds other people's data too. */
    private void uncacheOnRemoteServer() {
        for (String name : server.seesLocalFiles() ? Set.<String>of() : cached) {
            try {
                session.executeIfAllowed("UNCACHE TABLE IF EXISTS " + Sql.qualified(workspace.resolve(name)));
            } catch (AssayException e) {
                Progress.say("Could not uncache " + name + ": " + e.getMessage());
            }
        }
    }

    /** A task in a tight loop never notices its interrupt, and would take a core from the next scenario. */
    private boolean staysBusy() {
        Optional<URI> ui = server.ui();
        if (ui.isEmpty() || server.processIds().isEmpty()) {
            return false;
        }
        try {
            SparkRestApi api = new SparkRestApi(ui.get());
            for (int check = 0; check < SETTLING_CHECKS; check++) {
                if (api.executors().stream().allMatch(executor -> executor.activeTasks() == 0)) {
                    return false;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
            return true;
        } catch (AssayException e) {
            return true;
        }
    }
}
