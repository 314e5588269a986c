package io.sparkassay.steps;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Wear;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A side's fresh session on a server, watched for the time limit and for trouble on that server. */
final class Connection {
    private static final long WATCH_MILLIS = 250;
    private static final int SETTLING_CHECKS = 30;

    private final Server server;
    private final Session session;
    private final boolean pooled;
    private final Timer watch = new Timer("assay-watch", true);
    private volatile boolean interrupted;
    private String database = "";
    private Map<String, String> applied = Map.of();

    Connection(Server server, boolean pooled, TimeLimit limit) {
        this.server = server;
        this.pooled = pooled;
        this.session = Session.open(server);
        watch.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        limit.passed()
                                .or(() -> server.trouble().map(AssayException::infrastructure))
                                .ifPresent(Connection.this::interrupt);
                    }
                },
                WATCH_MILLIS,
                WATCH_MILLIS);
    }

    Server server() {
        return server;
    }

    Session session() {
        return session;
    }

    void applySettingsOf(Engine engine) {
        Map<String, String> wanted = engine.sessionSettings();
        Accelerator loaded = server.software().accelerator();
        if (server.software().plannerOnly() || loaded != engine.accelerator()) {
            wanted.putAll(loaded.switched(false));
        }
        wanted.forEach((key, value) -> {
            if (!value.equals(applied.get(key))) {
                set(key, value);
            }
        });
        applied = wanted;
        if (database.isEmpty() && server.seesLocalFiles()) {
            useOwnDatabase();
        }
    }

    /** Tables outlive sessions, so on a server of ours each session keeps them in a database of its own. */
    private void useOwnDatabase() {
        String name = "assay_" + session.id().substring(0, 8);
        session.execute("CREATE DATABASE " + name);
        database = name;
        session.execute("USE " + name);
    }

    private void dropOwnDatabase() {
        try {
            if (!database.isEmpty()) {
                session.execute("USE default");
                session.execute("DROP DATABASE " + database + " CASCADE");
            }
        } catch (AssayException e) {
            // A session that was interrupted leaves its database, which goes with the server.
        }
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
        dropOwnDatabase();
        session.close();
        if (!pooled) {
            return;
        }
        Current.SERVERS.release(server, interrupted && (server.trouble().isPresent() || staysBusy()) ? Wear.LASTING : Wear.NONE);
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
