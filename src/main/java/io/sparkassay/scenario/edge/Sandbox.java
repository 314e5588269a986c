package io.sparkassay.scenario.edge;

import io.sparkassay.config.Cache;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Token;
import io.sparkassay.data.analysed.AnalysedPlan;
import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Row;
import io.sparkassay.data.generate.RowsSql;
import io.sparkassay.data.generate.TableShape;
import io.sparkassay.finding.Gap;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workspace;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.CharType;

/**
 * A session of its own on a side's server, in which temporary views of generated rows stand for a query's tables. It runs
 * only queries, and writes only in a workspace that goes with it.
 */
final class Sandbox {
    /** Parquet written under these holds any date, and tells every reader how to take it. */
    static final Map<String, String> ANY_DATE = Map.of(
            "spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS",
            "spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");

    private static final Map<String, String> WHOLE_PLANS = Map.of("spark.sql.debug.maxToStringFields", "1000000");

    private final Side side;
    private final Reading reading;
    private final List<Statement> kept;
    private final Map<String, String> loaded = new HashMap<>();

    private Sandbox(Side side, Reading reading, List<Statement> kept) {
        this.kept = kept;
        this.side = side;
        this.reading = reading;
    }

    /** The session has the side's settings, variables and functions, and none of its views. */
    static <T> T on(Side side, Reading reading, Map<String, String> variables, Function<Sandbox, T> use) {
        List<Statement> kept = side.statements().footprint().statements().stream()
                .filter(statement -> statement.startsWith("SET", "RESET", "USE", "DECLARE", "ADD")
                        || statement.text().matches("(?is)CREATE\\s+(OR\\s+REPLACE\\s+)?TEMP\\w*\\s+FUNCTION\\b.*"))
                .toList();
        Consumer<Connection> setup = open -> {
            open.session().bind(variables);
            for (Statement statement : kept) {
                try {
                    open.execute(statement);
                } catch (QueryError needsWhatIsNotHere) {
                    // If the query depends on it, the query fails and says so.
                }
            }
        };
        return side.onCopy(
                List.of(setup), side.connection().borrowed(), copy -> use.apply(new Sandbox(copy, reading, kept)));
    }

    Side side() {
        return side;
    }

    Reading reading() {
        return reading;
    }

    /** The statements by which the work gave itself settings, variables and functions. */
    List<String> settings() {
        return kept.stream()
                .filter(statement -> !statement.startsWith("USE"))
                .map(Statement::text)
                .toList();
    }

    RowsSql rowsSql() {
        return new RowsSql(
                ZoneId.of(side.session().setting("spark.sql.session.timeZone").orElse("UTC"), ZoneId.SHORT_IDS));
    }

    /** The analysed plan of a query of the reading's tables and views. */
    Node plan(String query) {
        Connection connection = side.connection();
        Session session = connection.session();
        if (loaded.isEmpty()) {
            // Without their lengths, the plan shows a comparison with a CHAR as it was written.
            RowsSql none = new RowsSql(ZoneId.of("UTC"));
            reading.tables().values().forEach(table -> {
                loaded.put(table.view(), "");
                register(session, table, none.packed(table, List.of()), false);
            });
            reading.views().forEach(session::execute);
        }
        String explained = connection.withoutAccelerator(
                () -> session.preferring(WHOLE_PLANS, () -> session.explain(query, "EXTENDED")));
        List<String> literals = Stream.concat(
                        reading.words(Token.Kind.STRING).stream(),
                        new Reading(query, List.of(), Map.of()).words(Token.Kind.STRING).stream())
                .toList();
        return AnalysedPlan.read(explained, reading.tables().keySet(), literals).orElseThrow(() -> {
            // Spark 3.5 prints an error of analysis in the place of the plan, and this throws it.
            session.schema(query);
            return new Gap(
                            Gap.Reason.NOT_PLANNABLE,
                            "The server shows no analysed plan, so no rows could be made for the query.")
                    .skip();
        });
    }

    /** @param stored whether they go through Parquet, since an accelerator leaves literal rows to Spark */
    void load(List<Row> rows, RowsSql format, boolean stored) {
        for (TableShape table : reading.tables().values()) {
            String query = format.packed(table, rowsOf(table, rows));
            if (!(stored + query).equals(loaded.put(table.view(), stored + query))) {
                show(side.connection(), table, query, stored);
            }
        }
    }

    static List<Row> rowsOf(TableShape table, List<Row> rows) {
        return rows.stream().filter(row -> row.table().equals(table.view())).toList();
    }

    /** Makes the table's view of the rows of this query. */
    static void show(Connection connection, TableShape table, String query, boolean stored) {
        Session session = connection.session();
        String source = query;
        if (stored) {
            String name = connection.workspace().resolve(Workspace.PLACEHOLDER + ".rows_" + Cache.digest(query));
            connection.withoutAccelerator(() -> session.preferring(
                    ANY_DATE,
                    () -> session.execute("CREATE TABLE IF NOT EXISTS " + name + " USING parquet AS " + query)));
            source = "SELECT * FROM " + name;
        }
        register(session, table, source, true);
    }

    /** Spark pads what is compared with a CHAR only if the column's metadata says that it is one. */
    private static void register(Session session, TableShape table, String query, boolean withLengths) {
        Column[] columns = table.fields().stream()
                .map(field -> withLengths && field.dataType() instanceof CharType
                        ? functions.col(Sql.identifier(field.name())).as(field.name(), field.metadata())
                        : functions.col(Sql.identifier(field.name())))
                .toArray(Column[]::new);
        session.perform(
                "loading generated rows for " + table.name(),
                () -> session.query(query).select(columns).createOrReplaceTempView(Sql.identifier(table.view())));
    }

    /** Runs the query on the rows that are loaded. It can be done again under other settings. */
    Attempt run() {
        return Attempt.of(side, runOn(side)).replayedFrom(side.mark(), this::runOn);
    }

    /** Runs these statements first, which define the tables anew. */
    Attempt runAfter(List<String> statements) {
        loaded.replaceAll((view, query) -> "");
        statements.forEach(sql ->
                side.connection().withoutAccelerator(() -> side.connection().execute(Statement.of(sql))));
        return run();
    }

    /** A view keeps the settings under which it was made, so each run makes its views anew. */
    private WorkRecord runOn(Side again) {
        try {
            reading.views().forEach(again.session()::execute);
        } catch (QueryError error) {
            return WorkRecord.of(
                    again.engine(),
                    reading.query(),
                    List.of(Execution.failed(reading.query(), 0, error)),
                    Output.NO_COLUMNS);
        }
        return again.statements().runAdmitted(Statement.of(reading.query()), Optional.empty());
    }
}
