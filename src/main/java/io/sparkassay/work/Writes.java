package io.sparkassay.work;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.WriteOptions;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.stored.Contents;
import io.sparkassay.stored.Listing;
import io.sparkassay.stored.Write;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalog.Catalog;
import org.apache.spark.sql.catalog.Table;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The tables and folders that one side's statements have made or changed. */
public final class Writes {
    private final Workspace workspace;
    private final Session session;
    private final boolean ownsCatalog;
    private final @Nullable ShadowFolder shadow;
    private final Map<String, String> tables = new TreeMap<>();
    private final Map<String, Supplier<List<DataSet>>> folders = new TreeMap<>();
    private final Map<String, List<String>> declaredPaths = new HashMap<>();
    private final Set<String> filledTables = new HashSet<>();
    private @Nullable Statement hidden;

    /** With {@code ownsCatalog}, every table that the session can list is this side's. */
    public Writes(Workspace workspace, boolean ownsCatalog, @Nullable ShadowFolder shadow) {
        this.shadow = shadow;
        this.workspace = workspace;
        this.session = workspace.session();
        this.ownsCatalog = ownsCatalog;
    }

    /** To be called straight after the statement has run, while its names still mean what they meant to it. */
    public void add(Statement statement) {
        if (statement.hidesItsTarget()) {
            hidden = statement;
        }
        keepFilesOfDroppedTables(statement);
        if (!changesRows(statement)) {
            return;
        }
        statement.targets().forEach(target -> addTable(Sql.qualified(filled(target))));
        if (statement.targets().isEmpty() || statement.startsWith("BEGIN", "FROM")) {
            Optional<Write> write = asText(statement);
            statement.paths().forEach(path -> addFolder(path, write));
        }
    }

    /** What is left of them now. A table that was dropped again is no output. */
    public Output.Written output(@Nullable Result readBack) {
        if (hidden != null && ownsCatalog) {
            session.execute("SHOW DATABASES").stream()
                    .map(database -> Sql.identifier(database.getString(0)))
                    .forEach(database -> session.execute("SHOW TABLES IN " + database).stream()
                            .filter(table -> !table.getBoolean(2))
                            .forEach(table -> addTable(database + "." + Sql.identifier(table.getString(1)))));
        }
        List<DataSet> ofTables = new ArrayList<>();
        tables.forEach((name, table) -> lookUp(table)
                .ifPresent(found -> ofTables.add(new DataSet(name, Contents.ofTable(table, this::filesIn)))));
        List<Supplier<List<DataSet>>> ofFolders = List.copyOf(folders.values());
        Supplier<List<DataSet>> all =
                () -> Stream.concat(ofTables.stream(), ofFolders.stream().flatMap(found -> found.get().stream()))
                        .toList();
        return new Output.Written(
                all.get(),
                readBack,
                hidden == null || ownsCatalog
                        ? null
                        : Sql.title(hidden.text())
                                + " does not name what it writes, and the catalog holds other people's tables.",
                all);
    }

    /** The record with these as its output, unless the work failed or wrote nothing. */
    public WorkRecord addedTo(WorkRecord record) {
        if (record.failure().isPresent()) {
            return record;
        }
        Output.Written written = output(record.result().orElse(null));
        return written.dataSets().isEmpty() && written.gap() == null ? record : record.with(written);
    }

    /** Declaring where files already lie, or caching them, makes an input. */
    private static boolean changesRows(Statement statement) {
        return !statement.startsWith("CACHE")
                && (statement.writesRows()
                        || (statement.startsWith("CREATE", "REPLACE", "ALTER", "TRUNCATE", "RESTORE", "BEGIN")
                                && statement.effect() == Statement.Effect.CATALOG
                                && statement.paths().isEmpty()));
    }

    private void addTable(String name) {
        lookUp(name).ifPresent(table -> {
            List<String> parts = Stream.of(
                            Stream.ofNullable(table.catalog()),
                            Stream.ofNullable(table.namespace()).flatMap(Stream::of),
                            Stream.of(table.name()))
                    .flatMap(part -> part)
                    .toList();
            String whole = parts.stream().map(Sql::identifier).collect(Collectors.joining("."));
            String shown = workspace.unresolve(String.join(".", parts)).replaceFirst("^spark_catalog\\.", "");
            String brief = shown.replaceFirst("^(default|\\$\\{workspace})\\.", "");
            tables.put(tables.getOrDefault(brief, whole).equals(whole) ? brief : shown, whole);
        });
    }

    /** Dropping a table with a location leaves what was written there. */
    private void keepFilesOfDroppedTables(Statement statement) {
        for (String target : statement.targets()) {
            String table = target.toLowerCase(Locale.ROOT);
            if (statement.startsWith("CREATE", "REPLACE")) {
                declaredPaths.put(
                        table,
                        statement.paths().stream()
                                .filter(path -> path.contains("/") || path.contains("${"))
                                .toList());
            }
            if (statement.writesRows()) {
                filledTables.add(table);
            } else if (statement.startsWith("DROP") && filledTables.remove(table)) {
                declaredPaths.getOrDefault(table, List.of()).forEach(path -> addFolder(path, Optional.empty()));
            }
        }
    }

    private Optional<Write> asText(Statement statement) {
        if (!WriteOptions.writesText(statement)) {
            return Optional.empty();
        }
        Map<String, String> options = WriteOptions.in(statement.text());
        options.replaceAll((key, value) -> filled(value));
        StructType columns;
        try {
            columns = statement
                    .storedQuery()
                    .map(workspace::resolve)
                    .map(session::schema)
                    .orElse(null);
        } catch (QueryError needsTheRestOfItsStatement) {
            columns = null;
        }
        return Optional.of(new Write(options, columns));
    }

    private void addFolder(String asWritten, Optional<Write> write) {
        String path = filled(asWritten);
        String written = asWritten.contains(Workspace.OUTPUT)
                ? path.replace(workspace.resolve(Workspace.OUTPUT), Workspace.OUTPUT)
                : path;
        folders.put(
                written,
                () -> DataSets.in(filesIn(path)).stream()
                        .map(found -> found.name().equals(".")
                                ? found.named(written).writtenBy(unused -> write)
                                : found.named(written + "/" + found.name()))
                        .toList());
    }

    /** The folder is named as a statement would name it. */
    private Listing filesIn(String folder) {
        if (shadow != null) {
            Listing own = ShadowOutputs.in(shadow.changes(), Address.parse(folder, shadow.path()));
            if (!own.files().isEmpty()) {
                return own;
            }
        }
        String path = folder.replaceFirst("^file:/+", "/").replaceFirst("(?<=.)/+$", "");
        return workspace.server().seesLocalFiles() && path.startsWith("/")
                ? Listing.of(Path.of(path))
                : Listing.onServer(session, folder);
    }

    private Optional<Table> lookUp(String name) {
        Catalog catalog = session.spark().catalog();
        return session.call("looking up " + name, () -> catalog.tableExists(name))
                ? Optional.of(session.call("looking up " + name, () -> describe(catalog, name)))
                : Optional.empty();
    }

    private static Table describe(Catalog catalog, String name) {
        try {
            return catalog.getTable(name);
        } catch (AnalysisException e) {
            throw AssayException.infrastructure("Spark has the table " + name + " and cannot describe it", e);
        }
    }

    /** Spark fills the variables that a script has set for itself. */
    private String filled(String text) {
        String resolved = workspace.resolve(text);
        return resolved.contains("${")
                ? session.execute("SELECT " + Sql.literal(resolved)).get(0).getString(0)
                : resolved;
    }
}
