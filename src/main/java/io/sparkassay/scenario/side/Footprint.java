package io.sparkassay.scenario.side;

import io.sparkassay.connect.Details;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.DataFiles;
import io.sparkassay.runtime.Server;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a side's statements have touched outside its own session and workspace. */
public final class Footprint {
    private static final Pattern REPLACES = Pattern.compile("(?i)\\bOR\\s+REPLACE\\s+TABLE\\b");
    private static final Pattern DECLARES_DATABASE =
            Pattern.compile("(?is).*?\\bCREATE\\s+(DATABASE|SCHEMA|NAMESPACE)\\b");

    private final List<Statement> statements = new ArrayList<>();
    private final Set<String> paths = new TreeSet<>();
    private final Map<String, List<String>> declaredPaths = new HashMap<>();

    /** Tables that it wrote, whose folders only the catalog knows. */
    private final Set<String> tablesToLocate = new LinkedHashSet<>();

    private boolean streamed;

    /** Whether another session of the same server could see what the statement does, or be seen by it. */
    static boolean reachesOthers(Statement statement) {
        return switch (statement.effect()) {
            case NONE, SESSION -> false;
            case SERVER -> true;
            case CATALOG ->
                (statement.targets().isEmpty() && statement.paths().isEmpty())
                        || statement.caches()
                        || statement.hidesItsTarget()
                        || !statement.paths().stream().allMatch(path -> path.startsWith(Workspace.OUTPUT))
                        || !statement.targets().stream().allMatch(Footprint::isInWorkspace);
        };
    }

    Footprint copy() {
        Footprint copy = of(statements);
        copy.streamed = streamed;
        return copy;
    }

    /** A stream leaves tables that no statement can make again. */
    public void addStream() {
        streamed = true;
    }

    public boolean hasStreamed() {
        return streamed;
    }

    /** Whether its statements can run once more on an empty catalog of ours, or beside the first time on any other. */
    public boolean isRepeatable(boolean catalogIsOurs) {
        return paths.isEmpty() && (catalogIsOurs || statements.stream().noneMatch(Footprint::reachesOthers));
    }

    /** Whether the statement names a place outside the warehouse, or a table or database that was declared there. */
    boolean touchesOutside(Statement statement) {
        return !statement.paths().isEmpty() || (!declaredPaths.isEmpty() && mayTargetADeclaredPlace(statement));
    }

    /** Whether, after what the side has done, any of these may change files outside its own space. */
    public boolean mayChangeFilesBy(List<Statement> next) {
        Footprint then = copy();
        for (Statement statement : next) {
            if (mayChangeItsTarget(statement) && (namesAFixedPath(statement) || then.mayReachAFixedPath(statement))) {
                return true;
            }
            then.add(statement);
        }
        return false;
    }

    /** After USE, a table's name does not show that it is in a database with a location. */
    private boolean mayReachAFixedPath(Statement statement) {
        Footprint fixed =
                of(statements.stream().filter(Footprint::namesAFixedPath).toList());
        return !fixed.statements.isEmpty()
                && (fixed.mayTargetADeclaredPlace(statement)
                        || (statement.targets().isEmpty() && statement.paths().isEmpty())
                        || fixed.statements.stream()
                                .anyMatch(each ->
                                        DECLARES_DATABASE.matcher(each.text()).lookingAt()));
    }

    /** Whether it changes a table or a database outside the workspace, which may have been there before. */
    public static boolean changesWhatMayExist(Statement statement) {
        return changesTheCatalog(statement) && mayChangeItsTarget(statement);
    }

    /** What these statements leave, in this order. */
    public static Footprint of(List<Statement> statements) {
        Footprint footprint = new Footprint();
        statements.forEach(footprint::add);
        return footprint;
    }

    /** The fixed paths and the services that its statements write rows to. */
    public Stream<String> writtenPlaces() {
        return paths.stream();
    }

    /** Whether the place is a source such as JDBC, and no path. */
    public static boolean isAService(String place) {
        return place.matches("the .+ source");
    }

    /** Only declaring a table, caching it or asking about it leaves its files alone. */
    private static boolean mayChangeItsTarget(Statement statement) {
        return statement.writesRows()
                || (statement.effect() == Statement.Effect.CATALOG
                        && (REPLACES.matcher(statement.text()).find()
                                || !statement.startsWith(
                                        "CREATE", "CACHE", "UNCACHE", "REFRESH", "ANALYZE", "MSCK", "REPAIR")));
    }

    private static boolean namesAFixedPath(Statement statement) {
        return !statement.paths().stream().allMatch(path -> path.startsWith(Workspace.OUTPUT));
    }

    private boolean mayTargetADeclaredPlace(Statement statement) {
        return statement.hidesItsTarget()
                || statement.targets().stream()
                        .flatMap(Footprint::partsOf)
                        .anyMatch(part -> declaredPaths.containsKey(part)
                                || (part.contains("${") && !part.equals(Workspace.PLACEHOLDER)));
    }

    private static Stream<String> partsOf(String target) {
        return Stream.of(target.toLowerCase(Locale.ROOT).split("\\."));
    }

    public boolean hasOnlyRead() {
        return statements.stream().allMatch(statement -> statement.effect() == Statement.Effect.NONE);
    }

    /** The last value that a statement gave each key. */
    public Map<String, String> assignments() {
        return statements.stream()
                .flatMap(statement -> statement.assignment().stream())
                .collect(Collectors.toMap(
                        Statement.Assignment::key, Statement.Assignment::value, (earlier, later) -> later));
    }

    void add(Statement statement) {
        statements.add(statement);
        for (String target : statement.targets()) {
            String table = target.substring(target.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
            if (!statement.paths().isEmpty()) {
                declaredPaths.put(table, statement.paths());
            }
            if (statement.writesRows()) {
                partsOf(target)
                        .forEach(part ->
                                declaredPaths.getOrDefault(part, List.of()).forEach(this::addPath));
            }
            if (statement.writesRows() && !isInWorkspace(target)) {
                tablesToLocate.add(target);
            }
        }
        if (statement.writesRows()) {
            statement.paths().forEach(this::addPath);
        }
        // A target that only Spark can work out may be any table.
        if (statement.hidesItsTarget()
                || (statement.writesRows() && statement.targets().stream().anyMatch(Footprint::hasAVariable))) {
            declaredPaths.values().forEach(declared -> declared.forEach(this::addPath));
        }
    }

    /** A leading workspace is ours, and does not count. */
    private static boolean hasAVariable(String target) {
        return target.lastIndexOf("${") > (isInWorkspace(target) ? 0 : -1);
    }

    public List<Statement> statements() {
        return statements;
    }

    boolean changedTheCatalog() {
        return statements.stream().anyMatch(Footprint::changesTheCatalog);
    }

    static boolean changesTheCatalog(Statement statement) {
        return reachesOthers(statement) && !Scripts.mayReturnRows(statement);
    }

    /** The places that this side wrote, and the other wrote or named. */
    Stream<String> placesSharedWith(Footprint other, Session own, Session others) {
        locateTables(own);
        other.locateTables(others);
        return paths.stream().filter(other::uses);
    }

    private boolean uses(String path) {
        return paths.contains(path)
                || statements.stream().anyMatch(statement -> statement.text().contains(path));
    }

    private void locateTables(Session session) {
        tablesToLocate.forEach(table -> locate(session, "TABLE", table).ifPresent(this::addPath));
        tablesToLocate.clear();
    }

    /** The folder of a TABLE or a DATABASE, unless it does not exist or is in the server's own folder. */
    static Optional<String> locate(Session session, String kind, String name) {
        try {
            Map<String, String> details = kind.equals("TABLE")
                    ? Details.ofTable(session, Sql.qualified(name))
                    : Details.ofDatabase(session, Sql.qualified(name));
            return Optional.ofNullable(details.get("Location"))
                    .filter(location -> location.startsWith("/") || DataFiles.isUrl(location))
                    .filter(location -> !isInOwnWarehouse(session, location));
        } catch (QueryError absent) {
            return Optional.empty();
        }
    }

    private static boolean isInOwnWarehouse(Session session, String location) {
        String path = Locations.asPath(location).replaceFirst("^file:/+", "/");
        return session.host() instanceof Server server
                && server.warehouse().filter(own -> path.startsWith(own + "/")).isPresent();
    }

    private void addPath(String path) {
        if (path.startsWith(Workspace.OUTPUT) && !assignments().containsKey("output")) {
            return;
        }
        paths.add(path.replaceFirst("^file:/+", "/").replaceFirst("(?<=.)/+$", ""));
    }

    private static boolean isInWorkspace(String name) {
        return name.startsWith(Workspace.PLACEHOLDER + ".");
    }
}
