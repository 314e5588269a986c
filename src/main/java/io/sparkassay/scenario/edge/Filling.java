package io.sparkassay.scenario.edge;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Generator;
import io.sparkassay.data.generate.Row;
import io.sparkassay.data.generate.RowsSql;
import io.sparkassay.data.generate.TableShape;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Footprint;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives empty tables rows that get through the SQL that is about to read them. Only a table that the scenario made in a
 * warehouse of ours is written. Any other is covered by a temporary view, and stays as it is.
 */
public final class Filling {
    private static final int SAMPLE_ROWS = 200;

    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final Variables variables;
    private final Guarantees guarantees;
    private final Set<String> filled = new HashSet<>();
    private boolean wanted;

    private record Filler(TableShape table, RowsSql format, List<Row> rows) {}

    public Filling(ScenarioState scenario, Sides sides, Variables variables, Guarantees guarantees) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.variables = variables;
        this.guarantees = guarantees;
    }

    public void want() {
        wanted = true;
    }

    public boolean isWanted() {
        return wanted;
    }

    /** A table keeps the rows that it first got, so that sides which run different SQL still read the same. */
    public void before(List<Side> which, List<Statement> work) {
        if (wanted) {
            which.forEach(side -> side.statements().makeRoomToRun(work));
            which.forEach(side -> refuseLeaks(side, work));
            fill(which.get(0), work, Set.of());
        }
    }

    /** Each file of a folder gets rows of its own. */
    public void beforeFile(List<Statement> work) {
        if (wanted) {
            sides.both().forEach(side -> refuseLeaks(side, work));
            fill(sides.reference(), work, Set.copyOf(filled));
        }
    }

    /** An application shows no SQL beforehand, so every empty table gets rows that know nothing of its filters. */
    public void beforeApplication(Side side) {
        if (wanted) {
            before(
                    List.of(side),
                    side.planningConnection().session().execute("SHOW TABLES").stream()
                            .map(table -> Statement.of("SELECT * FROM " + Sql.identifier(table.getString(1))))
                            .toList());
        }
    }

    /** Work that copies from a filled table could carry generated rows into a real one. */
    private static void refuseLeaks(Side side, List<Statement> work) {
        side.connection();
        List<String> places = Stream.concat(side.statements().footprint().statements().stream(), work.stream())
                .flatMap(statement -> statement.paths().stream())
                .filter(path -> !path.startsWith(Workspace.OUTPUT))
                .toList();
        boolean sheltered =
                side.keeper().shadow().isPresent() && places.stream().noneMatch(Footprint::isAService);
        for (Statement statement : work) {
            boolean inOwnSpace = !statement.hidesItsTarget()
                    && statement.targets().stream().allMatch(target -> target.startsWith(Workspace.PLACEHOLDER + "."));
            boolean tablesAreOurs = inOwnSpace || side.statements().ownsCatalog();
            if (statement.writesRows()
                    && !(tablesAreOurs
                            && (sheltered || !side.statements().footprint().mayChangeFilesBy(work)))) {
                throw AssayException.badInput(
                        Sql.title(statement.text())
                                + " could store generated rows in a table or folder of yours on the " + side.role()
                                + ", so it was not run. Write in ${workspace}, or use \"Then the outputs match on edge cases\" on empty tables.");
            }
        }
    }

    /** @param stale the tables whose generated rows may be replaced */
    private Map<String, Filler> rowsFor(Side side, List<Statement> work, Set<String> stale) {
        Readings readings = new Readings(side, work);
        Map<String, Filler> fillers = new LinkedHashMap<>();
        for (Statement statement : work) {
            if (!Readings.queryOf(statement)
                            .filter(query -> generate(side, readings, query, stale, fillers))
                            .isPresent()
                    && (statement.isQuery() || statement.writesRows())) {
                statement
                        .sources()
                        .forEach(source -> generate(side, readings, "SELECT * FROM " + source, stale, fillers));
            }
            readings.note(statement);
        }
        return fillers;
    }

    private void fill(Side side, List<Statement> work, Set<String> stale) {
        scenario.limit().paused(() -> rowsFor(side, work, stale)).forEach((key, filler) -> {
            String query = filler.format().packed(filler.table(), filler.rows());
            boolean written = work.stream()
                    .anyMatch(
                            statement -> statement.targets().stream().anyMatch(target -> Readings.isSame(target, key)));
            sides.both().forEach(each -> each.prepare(open -> put(each, open, filler.table(), query, written)));
            if (filled.add(key)) {
                String source = "generated from its columns and the plan of the SQL that reads it";
                findings.add(Finding.note(
                        Finding.Topic.DATA,
                        "The table " + filler.table().name() + " is synthetic: "
                                + Words.rows(filler.rows().size()) + " " + source + ".",
                        new DataEvidence(filler.table().name(), source, true)));
            }
        });
    }

    /** False where Spark cannot plan the query yet, as when the work itself first makes one of its tables. */
    private boolean generate(
            Side side, Readings readings, String query, Set<String> stale, Map<String, Filler> fillers) {
        try {
            Reading reading = readings.of(query);
            Map<String, List<List<String>>> given = new HashMap<>();
            reading.tables().values().stream()
                    .filter(table -> !stale.contains(TableNames.key(table.name())))
                    .forEach(table -> given.put(table.view(), sampleOf(side, table)));
            given.values().removeIf(List::isEmpty);
            return given.size() == reading.tables().size()
                    || Sandbox.on(side, reading, variables.given(), sandbox -> {
                        RowsSql format = sandbox.rowsSql();
                        Generator generator = new Generator(
                                sandbox.plan(reading.query()),
                                new Generator.Inputs(reading.tables(), guarantees.plansIn(sandbox), given, true));
                        List<Row> rows = Case.rowsOf(guarantees.keptBy(generator.ordinary(), sandbox, format));
                        reading.tables().values().stream()
                                .filter(table -> !given.containsKey(table.view()))
                                .forEach(table -> fillers.computeIfAbsent(
                                                TableNames.key(table.name()),
                                                key -> new Filler(table, format, new ArrayList<>()))
                                        .rows()
                                        .addAll(Sandbox.rowsOf(table, rows)));
                        return true;
                    });
        } catch (QueryError notPlannable) {
            return false;
        }
    }

    private static List<List<String>> sampleOf(Side side, TableShape table) {
        String columns = table.fields().stream()
                .map(field -> "CAST(" + Sql.identifier(field.name()) + " AS STRING)")
                .collect(Collectors.joining(", "));
        return side
                .preparing(() -> side.connection()
                        .execute(Statement.of("SELECT " + columns + " FROM " + table.name() + " LIMIT " + SAMPLE_ROWS)))
                .stream()
                .map(row -> IntStream.range(0, row.length())
                        .mapToObj(row::getString)
                        .toList())
                .toList();
    }

    private void put(Side side, Connection open, TableShape table, String query, boolean written) {
        if (isOurs(side, open, table.name())) {
            open.session()
                    .preferring(
                            Map.of("spark.sql.sources.partitionOverwriteMode", "STATIC"),
                            () -> open.session()
                                    .execute("INSERT OVERWRITE TABLE "
                                            + open.workspace().resolve(table.name()) + " " + query));
        } else if (!TableNames.isQualified(table.name()) && !written) {
            boolean stored = sides.both().stream()
                    .anyMatch(each -> !each.engine().accelerator().equals(Accelerator.NONE));
            Sandbox.show(
                    open,
                    new TableShape(table.name(), TableNames.lastPart(table.name()), table.fields()),
                    query,
                    stored);
        } else {
            throw AssayException.badInput("The empty table " + table.name()
                    + " is yours, so generated rows may not be written to it. A temporary view cannot stand in for it, since the SQL "
                    + (written ? "changes it" : "names its database")
                    + ". Define it without a location, or use \"Then the results match on edge cases\".");
        }
    }

    /** Whether the table's files are in a folder that goes when the scenario ends. */
    private static boolean isOurs(Side side, Connection open, String name) {
        boolean inWorkspace = name.startsWith(Workspace.PLACEHOLDER + ".");
        boolean pointedElsewhere = side.statements().footprint().statements().stream()
                .anyMatch(statement -> !statement.paths().isEmpty()
                        && statement.targets().stream().anyMatch(target -> Readings.isSame(target, name)));
        if (pointedElsewhere
                || !(inWorkspace
                        || side.statements().ownsCatalog(open.workspace().server()))) {
            return false;
        }
        Map<String, String> details = Readings.details(open, name);
        String location = Locations.asPath(details.getOrDefault("Location", "/"));
        return "MANAGED".equals(details.get("Type"))
                && (inWorkspace
                        || open.workspace()
                                .server()
                                .warehouse()
                                .filter(folder ->
                                        location.replaceFirst("^file:/+", "/").startsWith(folder + "/"))
                                .isPresent());
    }
}
