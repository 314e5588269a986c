package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.connect.Details;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.OwnCatalog;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/**
 * Empties a server's cache and catalog. Dropping deletes files, so it drops only what lies in the warehouse that we made,
 * and gives up on a server that holds anything else. Stopping that server deletes nothing of the user's.
 */
final class Scrubber {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Pattern MANAGED = Pattern.compile("(?m)^Type: MANAGED$");
    private static final Pattern LOCATION = Pattern.compile("(?m)^Location: (.*)$");

    private final Session session;
    private final Path warehouse;

    /** How a scrub ended. */
    enum Result {
        CLEAN,

        /** Its metastore, catalogs or warehouse are the user's, so nothing was touched. */
        NOT_OURS,
        FAILED
    }

    private Scrubber(Session session, Path warehouse) {
        this.session = session;
        this.warehouse = warehouse;
    }

    /** Whether the server is fit for its next user, after any scrub that its leftovers call for. */
    static boolean restores(Server server, Leftovers leftovers) {
        return switch (leftovers) {
            case NONE -> true;
            case CATALOG -> server.isAlive() && scrub(server) == Result.CLEAN;
            case LASTING -> false;
        };
    }

    static Result scrub(Server server) {
        Path folder = server.warehouse().orElse(null);
        if (folder == null) {
            return Result.NOT_OURS;
        }
        try (Session session = Session.open(server, PATIENCE)) {
            return new Scrubber(session, folder).scrub();
        } catch (AssayException | IllegalArgumentException e) {
            return Result.FAILED;
        }
    }

    private Result scrub() {
        Map<String, String> settings = session.settings();
        if (!OwnCatalog.hasOwnMetastore(settings)
                || !OwnCatalog.hasNoOtherCatalog(settings)
                || !isOurs(settings.getOrDefault("spark.sql.warehouse.dir", ""))) {
            return Result.NOT_OURS;
        }
        List<String> databases = names("SHOW DATABASES", 0);
        if (!databases.stream().allMatch(this::canDrop)) {
            return Result.FAILED;
        }
        session.execute("CLEAR CACHE");
        String global = Sql.identifier(settings.getOrDefault("spark.sql.globalTempDatabase", "global_temp"));
        names("SHOW VIEWS IN " + global, 1).forEach(view -> drop("VIEW " + global + ".", view));
        databases.stream()
                .filter(name -> !name.equals("default"))
                .forEach(name -> session.execute("DROP DATABASE " + Sql.identifier(name) + " CASCADE"));
        names("SHOW VIEWS IN default", 1).forEach(view -> drop("VIEW default.", view));
        for (Row table : session.execute("SHOW TABLE EXTENDED IN default LIKE '*'")) {
            if (!canDrop(table.getString(1), table.getString(3))) {
                return Result.FAILED;
            }
            drop("TABLE default.", table.getString(1));
        }
        // An extension's own functions are listed too, without a database.
        names("SHOW USER FUNCTIONS IN default", 0).stream()
                .filter(function -> function.contains("default."))
                .forEach(function -> drop("FUNCTION default.", function.substring(function.lastIndexOf('.') + 1)));
        Folders.list(warehouse).forEach(Folders::delete);
        return Result.CLEAN;
    }

    /** The default database stays, so it must also be as it was. */
    private boolean canDrop(String database) {
        Map<String, String> facts = Details.ofDatabase(session, Sql.identifier(database));
        String location = facts.getOrDefault("Location", "");
        return database.equals("default")
                ? pathOf(location).equals(warehouse)
                        && facts.getOrDefault("Properties", "").isEmpty()
                        && facts.getOrDefault("Comment", "").matches("default database|Default Hive database")
                : isOurs(location);
    }

    /** A managed table takes its folder with it, and those of its partitions, wherever they were moved to. */
    private boolean canDrop(String table, String description) {
        if (!MANAGED.matcher(description).find()) {
            return true;
        }
        String name = "default." + Sql.identifier(table);
        return hasOurLocation(description)
                && (!description.contains("\nPartition Provider: Catalog")
                        || !description.contains("\nPartition Columns: ")
                        || names("SHOW PARTITIONS " + name, 0).stream().allMatch(part -> isOurPartition(table, part)));
    }

    private boolean isOurPartition(String table, String partition) {
        String values = Arrays.stream(partition.split("/"))
                .map(pair -> pair.split("=", 2))
                .map(pair -> Sql.identifier(unescaped(pair[0])) + " = " + Sql.literal(unescaped(pair[1])))
                .collect(Collectors.joining(", "));
        String show = "SHOW TABLE EXTENDED IN default LIKE " + Sql.literal(table) + " PARTITION (" + values + ")";
        return hasOurLocation(session.execute(show).get(0).getString(3));
    }

    private static String unescaped(String folderName) {
        return URLDecoder.decode(folderName.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private boolean hasOurLocation(String description) {
        List<String> locations = LOCATION.matcher(description)
                .results()
                .map(line -> line.group(1))
                .toList();
        return !locations.isEmpty() && locations.stream().allMatch(this::isOurs);
    }

    private boolean isOurs(String location) {
        return pathOf(location).startsWith(warehouse);
    }

    private static Path pathOf(String location) {
        return Path.of(Locations.asPath(location).replaceFirst("^file:", "")).normalize();
    }

    private List<String> names(String sql, int column) {
        return session.execute(sql).stream().map(row -> row.getString(column)).toList();
    }

    private void drop(String kindAndDatabase, String name) {
        session.execute("DROP " + kindAndDatabase + Sql.identifier(name));
    }
}
