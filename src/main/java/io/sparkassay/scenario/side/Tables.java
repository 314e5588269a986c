package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TaxiSettings;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.DataFiles;
import io.sparkassay.data.DataFindings;
import io.sparkassay.data.Generated;
import io.sparkassay.data.PortableTable;
import io.sparkassay.data.RetailTables;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.data.Table;
import io.sparkassay.data.TableSource;
import io.sparkassay.data.hints.Hints;
import io.sparkassay.data.taxi.Taxi;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.work.Sample;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives both sides their tables. Each is made when a side is next used. */
public final class Tables {
    private static final Pattern QUALIFIED = Pattern.compile("(\\w+\\.)?(\\w+)\\.(\\w+)");

    private final ScenarioState scenario;
    private final Sides sides;
    private final Variables variables;
    private final Set<Path> definitions = new HashSet<>();
    private final Map<String, Table> inFiles = new HashMap<>();

    public Tables(ScenarioState scenario, Sides sides, Variables variables) {
        this.variables = variables;
        this.scenario = scenario;
        this.sides = sides;
    }

    public void taxiTrips() {
        TaxiSettings settings = scenario.settings().taxi();
        Stream.ofNullable(settings.trips()).forEach(this::failEarlyIfAbsent);
        Stream.ofNullable(settings.zones()).forEach(this::failEarlyIfAbsent);
        sides.onEach((server, session) -> {
            Taxi taxi = new Taxi(settings, server, session);
            register(session, "trips", taxi.trips());
            register(session, "zones", taxi.zones());
        });
    }

    public void fromFiles(String name, String pattern, Hints hints) {
        if (name.isBlank() || pattern.isBlank()) {
            throw AssayException.badInput("A table needs a name and a path, and neither may be empty.");
        }
        failEarlyIfAbsent(pattern);
        sides.contradictions()
                .choose(
                        Role.BOTH,
                        "table " + name.toLowerCase(Locale.ROOT),
                        hints.equals(Hints.NONE) ? pattern : pattern + " read with " + hints.stated() + hints.types());
        sides.onEach((server, session) ->
                register(session, name, new TableSource(Table.of(server, session, pattern, hints), pattern, false)));
        Matcher parts = QUALIFIED.matcher(name);
        if (parts.matches()) {
            putInDatabase(name, parts.group(2), parts.group(3));
        }
    }

    /** A temporary view is in no database, so its rows are copied to a table, in a catalog that is ours alone. */
    private void putInDatabase(String view, String database, String table) {
        String whole = Sql.identifier(database) + "." + Sql.identifier(table);
        List<Statement> statements = Stream.of(
                        "CREATE DATABASE IF NOT EXISTS " + Sql.identifier(database),
                        "CREATE TABLE IF NOT EXISTS " + whole + " USING parquet AS SELECT * FROM "
                                + Sql.identifier(view))
                .map(Statement::of)
                .toList();
        for (Side side : sides.both()) {
            side.prepare(open -> {
                if (!side.statements().ownsCatalog(open.server())) {
                    throw AssayException.badInput("The table " + view + " would be made in the " + side.role()
                            + "'s catalog, which is yours. Give it a name without a database.");
                }
            });
            side.statements().define(statements);
        }
        if (!view.equals(database + "." + table)) {
            scenario.findings()
                    .add(Finding.note(
                            Finding.Topic.DATA,
                            "Spark has no such catalog as that of " + view + ", so the table is " + database + "."
                                    + table + "."));
        }
    }

    /** Whether the file has given the sides their tables, and so is not among the work to judge. */
    public boolean defines(SqlFiles.SqlFile file) {
        return definitions.contains(file.path());
    }

    public void definedIn(String pattern) {
        SqlFiles.read(pattern).forEach(file -> definitions.add(file.path()));
        List<Statement> statements = variables.fill(SqlFiles.script(pattern));
        sides.both().forEach(side -> side.statements().define(statements));
    }

    public void retail(double scale) {
        RetailTables tables = new RetailTables(scale);
        for (RetailTables.Table table : RetailTables.Table.values()) {
            scenario.findings().add(DataFindings.generated(tables, table));
            sides.onEach((server, session) -> {
                String folder = Generated.parquet(server, session, table.toString(), tables.sql(table));
                session.execute("CREATE OR REPLACE TEMPORARY VIEW " + table + " USING parquet OPTIONS (path "
                        + Sql.literal(folder) + ")");
            });
        }
    }

    public void draw(Sample sample) {
        AtomicReference<Sample.Drawn> first = new AtomicReference<>();
        sides.both()
                .forEach(side -> side.prepare(connection -> {
                    Sample.Drawn drawn = sample.draw(connection.workspace());
                    inFiles.remove(sample.name().toLowerCase(Locale.ROOT));
                    Sample.Drawn earlier = first.compareAndExchange(null, drawn);
                    if (earlier == null) {
                        scenario.findings().add(sample.describe(drawn));
                    } else if (!earlier.equals(drawn)) {
                        scenario.findings().require(sample.unequal(earlier, drawn));
                    }
                }));
    }

    /** The side's tables and views, for an application. Those that are no files of the user's are copied into the folder. */
    public List<PortableTable> portable(Side side, Path folder) {
        Set<String> redefined = side.statements().footprint().statements().stream()
                .flatMap(statement -> statement.targets().stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return side.ifPrepared(session -> session.execute("SHOW TABLES").stream()
                        .map(row -> row.getString(1).toLowerCase(Locale.ROOT))
                        .distinct()
                        .map(name -> Optional.ofNullable(
                                        redefined.contains(name)
                                                        || QUALIFIED
                                                                .matcher(name)
                                                                .matches()
                                                ? null
                                                : inFiles.get(name))
                                .map(table -> table.portable(name))
                                .orElseGet(() -> PortableTable.copied(
                                        session,
                                        name,
                                        folder.resolve(UUID.randomUUID().toString())
                                                .toString())))
                        .toList())
                .orElse(List.of());
    }

    /** Without targets every server is local, so a wrong path need not wait for one to start. */
    private void failEarlyIfAbsent(String pattern) {
        if (scenario.settings().targets().isEmpty() && !DataFiles.isUrl(pattern)) {
            DataFiles.local(pattern);
        }
    }

    private void register(Session session, String name, TableSource source) {
        source.table().register(session, name);
        inFiles.put(name.toLowerCase(Locale.ROOT), source.table());
        Finding finding = DataFindings.of(name, source);
        if (!scenario.findings().all().contains(finding)) {
            scenario.findings().add(finding);
        }
    }
}
