package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Details;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.runtime.Server;
import java.util.Optional;
import java.util.UUID;

/** A database of one side's own, made when it is first needed and dropped with all that was written in it. */
public final class Workspace implements AutoCloseable {
    /** Stands for the database in a workload's SQL. */
    public static final String PLACEHOLDER = "${workspace}";

    /** Stands for a folder that is this side's own. */
    public static final String OUTPUT = "${output}";

    private final Server server;
    private final Session session;
    private final String database =
            "assay_" + UUID.randomUUID().toString().replace("-", "").substring(0, 12);
    private boolean made;

    /** The catalog keeps the tables where it chooses, and lets nobody else write there. */
    private boolean managed;

    public Workspace(Server server, Session session) {
        this.server = server;
        this.session = session;
    }

    public Server server() {
        return server;
    }

    public Session session() {
        return session;
    }

    /** The SQL with this database, and a folder in it, in place of the placeholders. */
    public String resolve(String sql) {
        String resolved = sql.contains(PLACEHOLDER) ? sql.replace(PLACEHOLDER, database()) : sql;
        // A script may have a variable of that name.
        return sql.contains(OUTPUT) && session.setting("output").isEmpty()
                ? resolved.replace(OUTPUT, folder() + "/output-files")
                : resolved;
    }

    /** The text as the other side would have it too. */
    public String unresolve(String text) {
        return text.replace(database, PLACEHOLDER);
    }

    String table(String name) {
        return database() + "." + Sql.identifier(name);
    }

    /** The database's folder, as SQL on the server must spell it. */
    String folder() {
        database();
        if (managed) {
            return server.requireRemoteScratch() + "/" + database;
        }
        return Optional.ofNullable(Details.ofDatabase(session, database()).get("Location"))
                .filter(location -> !location.isBlank())
                .map(Locations::asPath)
                .orElseThrow(() -> AssayException.infrastructure(server.name() + " gives its databases no folder"));
    }

    private String database() {
        if (!made) {
            String location = server.seesLocalFiles()
                    ? ""
                    : " LOCATION " + Sql.literal(server.requireRemoteScratch() + "/" + database);
            create(location);
            made = true;
        }
        return database;
    }

    private void create(String location) {
        try {
            session.execute("CREATE DATABASE " + database + location);
        } catch (QueryError e) {
            // Unity Catalog's refusal has no error class.
            if (location.isEmpty() || !e.sparkMessage().contains("MANAGED LOCATION")) {
                throw e;
            }
            managed = true;
            try {
                session.execute("CREATE DATABASE " + database);
            } catch (QueryError refused) {
                throw Unavailable.skip(
                        Unavailable.Want.SERVICE,
                        "The scenario needs a database of its own, and " + server.name() + " refuses to create one: "
                                + refused.sparkMessage());
            }
        }
    }

    @Override
    public void close() {
        if (!made || !server.isAlive()) {
            return;
        }
        String drop = "DROP DATABASE IF EXISTS " + database + " CASCADE";
        try {
            session.execute(drop);
        } catch (AssayException outOfTime) {
            try (Session fresh = Session.open(server, Session.HOUSEKEEPING)) {
                fresh.execute(drop);
            } catch (AssayException e) {
                Progress.say("Could not drop the database " + database + ": " + e.getMessage());
            }
        }
    }
}
