package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.List;
import java.util.regex.Pattern;

/** A workload of SQL statements. */
public record SqlWorkload(List<String> start, List<String> timed, String result) implements Workload {
    private static final Pattern COMMAND = Pattern.compile(
            "(?i)(ALTER|ANALYZE|CACHE|COPY|CREATE|DECLARE|DELETE|DROP|INSERT|MERGE|MSCK|OPTIMIZE|REFRESH|REPLACE|RESET"
                    + "|RESTORE|SET|TRUNCATE|UNCACHE|UPDATE|USE|VACUUM)\\b");

    /** Every statement is timed. */
    public static SqlWorkload of(List<String> start, String script) {
        List<String> statements = statementsIn(script);
        return new SqlWorkload(start, statements, statements.get(statements.size() - 1));
    }

    /** The last statement reads what the others wrote, and is not timed. */
    public static SqlWorkload job(List<String> start, String script) {
        List<String> statements = statementsIn(script);
        String last = statements.get(statements.size() - 1);
        if (statements.size() < 2 || isCommand(last)) {
            throw AssayException.badInput("A job is one or more statements and then a query for what they wrote, with"
                    + " semicolons between. For example: CREATE TABLE ${workspace}.t USING parquet AS SELECT ...;"
                    + " SELECT * FROM ${workspace}.t");
        }
        return new SqlWorkload(start, statements.subList(0, statements.size() - 1), last);
    }

    public static List<String> statementsIn(String script) {
        List<String> statements = Sql.statements(script);
        if (statements.isEmpty()) {
            throw AssayException.badInput("The step's doc string holds no SQL statement.");
        }
        return statements;
    }

    @Override
    public boolean hasResult() {
        return !isCommand(result);
    }

    @Override
    public boolean isOneQuery() {
        return timed.equals(List.of(result)) && hasResult();
    }

    @Override
    public String text() {
        return String.join(";\n\n", timed);
    }

    @Override
    public void reset(Workspace workspace) {
        // Resolving makes the database now, which would otherwise fall into the first run.
        workspace.resolve(text());
        start.forEach(statement -> workspace.session().execute(workspace.resolve(statement)));
    }

    @Override
    public void run(Workspace workspace) {
        Session session = workspace.session();
        for (String statement : timed) {
            String sql = workspace.resolve(statement);
            if (isCommand(sql)) {
                session.execute(sql);
            } else {
                // A count would let Spark prune columns and sorts. The noop sink takes every cell and discards it.
                session.perform(
                        Sql.title(sql),
                        () -> session.query(sql)
                                .write()
                                .format("noop")
                                .mode("overwrite")
                                .save());
            }
        }
    }

    private static boolean isCommand(String statement) {
        return COMMAND.matcher(statement).lookingAt();
    }
}
