package io.sparkassay.testing;

import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.server.Leftovers;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Services;
import io.sparkassay.work.stream.Brokers;

/** The run, servers and broker that tests share. */
public final class TestSpark {
    public static final Run RUN = Run.of(RunOptions.from(System.getProperties()));
    public static final Services SERVICES = new Services();
    public static final Servers SERVERS = SERVICES.servers();
    public static final Brokers BROKERS = SERVICES.brokers();

    private TestSpark() {}

    public static Server server(String version) {
        Server server = SERVERS.acquire(RUN, Engine.parse("Spark " + version));
        // Released at once: it is the most recently used, and so the last to be stopped.
        SERVERS.release(server, Leftovers.NONE);
        return server;
    }

    /** A fresh session, for the caller to close. */
    public static Session session(String version) {
        Session session = Session.open(server(version));
        Engine.parse("Spark " + version).under(RUN).sessionSettings().forEach(session::set);
        return session;
    }
}
