package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import java.util.List;
import java.util.stream.IntStream;

/** What the statements of a script mean for the record of work. */
public final class Scripts {
    private Scripts() {}

    public static List<Statement> in(String docString) {
        List<Statement> statements =
                Sql.statements(docString).stream().map(Statement::of).toList();
        if (statements.isEmpty()) {
            throw AssayException.badInput("The step's doc string holds no SQL statement.");
        }
        return statements;
    }

    /** What a write or a SET returns is a receipt, and no result. */
    public static boolean mayReturnRows(Statement statement) {
        return statement.isQuery()
                || (!statement.startsWith("USE", "RESET", "ADD")
                        && statement.targets().isEmpty()
                        && !statement.writesRows()
                        && statement.assignment().isEmpty());
    }

    /** Whether it has operators that an accelerator could take. */
    public static boolean handlesData(Statement statement) {
        return statement.isQuery() || statement.runsAQuery() || statement.writesRows();
    }

    /** Whether its rows hold the folders, times and plan ids of the server that ran it, which no other server would share. */
    public static boolean describesItsServer(Statement statement) {
        Tokens words = Tokens.of(statement.text());
        return statement.startsWith("EXPLAIN")
                || (statement.startsWith("DESC", "DESCRIBE", "SHOW")
                        && IntStream.rangeClosed(1, 2)
                                .anyMatch(i -> words.get(i)
                                        .is(
                                                "EXTENDED",
                                                "FORMATTED",
                                                "DETAIL",
                                                "HISTORY",
                                                "CREATE",
                                                "DATABASE",
                                                "SCHEMA",
                                                "NAMESPACE")));
    }
}
