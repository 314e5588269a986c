package io.sparkassay.scenario;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.WorkFolders;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A place for what one scenario writes. It is removed when the scenario ends. */
public final class Scratch {
    private final String id = UUID.randomUUID().toString();
    private final Map<Server, String> remote = new HashMap<>();
    private final Cache cache;
    private @Nullable Path folder;

    public Scratch(ScenarioState scenario) {
        cache = scenario.run().cache();
        scenario.closers().push(Closers.Turn.FILES, health -> remove());
    }

    private Path folder() {
        if (folder == null) {
            folder = WorkFolders.create(cache, "scratch");
        }
        return folder;
    }

    /** A path, not yet created, that this server can write to. */
    public String location(Server server, String name) {
        if (server.seesLocalFiles()) {
            return folder().resolve(name).toString();
        }
        return remote.computeIfAbsent(server, unused -> server.requireRemoteScratch() + "/scenario-" + id) + "/" + name;
    }

    private void remove() {
        if (folder != null) {
            Folders.delete(folder);
        }
        remote.forEach(Scratch::empty);
    }

    /** Connect cannot delete a folder without touching the catalog, but it can overwrite one with nothing. */
    private static void empty(Server server, String location) {
        try (Session session = Session.open(server, Session.HOUSEKEEPING)) {
            session.perform(
                    "emptying " + location,
                    () -> session.query("SELECT '' AS a, '' AS b WHERE false")
                            .write()
                            .mode("overwrite")
                            .partitionBy("a")
                            .option("partitionOverwriteMode", "static")
                            .text(location));
        } catch (AssayException e) {
            Progress.say("Could not empty " + location + ": " + e.getMessage());
        }
    }
}
