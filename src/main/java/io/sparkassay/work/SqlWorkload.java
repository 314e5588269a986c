package io.sparkassay.work;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A workload of SQL statements. */
record SqlWorkload(
        List<Statement> start, List<Statement> statements, Optional<Statement> result, boolean endsInItsResult)
        implements Workload {
    /** Every statement is timed. */
    static SqlWorkload of(List<Statement> start, List<Statement> statements) {
        Optional<Statement> last =
                Optional.of(statements.get(statements.size() - 1)).filter(Scripts::mayReturnRows);
        return new SqlWorkload(start, statements, last, last.isPresent());
    }

    /** A query at the end reads what the others wrote, and is not timed. */
    static SqlWorkload job(List<Statement> start, List<Statement> statements) {
        Statement last = statements.get(statements.size() - 1);
        if (statements.size() < 2 || !Scripts.mayReturnRows(last)) {
            return of(start, statements);
        }
        return new SqlWorkload(start, statements.subList(0, statements.size() - 1), Optional.of(last), false);
    }

    List<Statement> everyStatement() {
        return Stream.of(start.stream(), statements.stream(), result.stream())
                .flatMap(each -> each)
                .distinct()
                .toList();
    }

    @Override
    public String text() {
        return statements.stream().map(Statement::text).collect(Collectors.joining(";\n\n"));
    }

    @Override
    public void reset(Workspace workspace) {
        // Resolving makes the database now, which would otherwise fall into the first run.
        workspace.resolve(text());
        start.forEach(statement -> workspace.session().execute(workspace.resolve(statement.text())));
    }

    @Override
    public void run(Workspace workspace) {
        statements.forEach(statement -> run(workspace, statement));
    }

    @Override
    public List<Execution> execute(Workspace workspace, Writes writes) {
        List<Execution> done = new ArrayList<>();
        for (Statement statement : statements.subList(0, statements.size() - (endsInItsResult ? 1 : 0))) {
            Execution execution = Execution.attempt(
                    workspace.server(), workspace.session(), statement.text(), () -> run(workspace, statement));
            done.add(Scripts.handlesData(statement) ? execution : execution.withoutData());
            if (execution.error() != null) {
                break;
            }
            writes.add(statement);
        }
        return done;
    }

    private static void run(Workspace workspace, Statement statement) {
        Session session = workspace.session();
        String sql = workspace.resolve(statement.text());
        if (statement.isQuery()) {
            // A count would let Spark prune columns and sorts. The noop sink takes every cell and discards it.
            session.perform(
                    Sql.title(sql),
                    () -> session.query(sql)
                            .write()
                            .format("noop")
                            .mode("overwrite")
                            .save());
        } else {
            session.execute(sql);
        }
    }
}
