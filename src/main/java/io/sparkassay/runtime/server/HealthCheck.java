package io.sparkassay.runtime.server;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.resolve.BrokenSubstitutes;
import java.util.Locale;

/** Shows that a server is what a feature asked for, and that it works. */
final class HealthCheck {
    static final String QUERY = "SELECT sum(id) FROM range(1, 5, 1, 1)";

    private HealthCheck() {}

    /** Returns the server if it passes the check, and otherwise stops it and throws. */
    static <S extends Server> S require(S server, Launch launch) {
        try (Session session = Session.open(server, launch.startLimit())) {
            requireVersion(server, session.version(), launch.spark().version());
            requireAnswers(server, session);
            return server;
        } catch (AssayException e) {
            String log = server.log().map(file -> file.since(0)).orElse("");
            server.discard();
            throw BrokenSubstitutes.judge(launch.cache(), launch.spark(), e, log);
        }
    }

    /** Vendors add a suffix to the version that they are built on. */
    static void requireVersion(Server server, String actual, Version expected) {
        if (!actual.matches(expected.text().replace(".", "\\.") + "(\\D.*)?")) {
            throw AssayException.infrastructure(server.name() + " at " + server.endpoint() + " is Spark " + actual
                    + ", not the " + expected + " that was asked for.");
        }
    }

    private static void requireAnswers(Server server, Session session) {
        long sum = session.execute(QUERY).get(0).getLong(0);
        if (sum != 1 + 2 + 3 + 4) {
            throw AssayException.infrastructure(server.name() + " answered " + sum + " to " + QUERY + ".");
        }
        if (server.software().plannerOnly()) {
            session.set("spark.sql.adaptive.enabled", "false");
            Accelerator accelerator = server.software().accelerator();
            String plan =
                    session.with(accelerator.switched(true), () -> session.explain("SELECT id + 1 FROM range(5)", ""));
            if (!plan.toUpperCase(Locale.ROOT).contains(accelerator.device())) {
                throw AssayException.infrastructure(
                        server.name() + " places nothing on " + accelerator.devicePhrase() + ":\n" + plan);
            }
        }
    }
}
