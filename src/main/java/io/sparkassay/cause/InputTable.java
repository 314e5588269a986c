package io.sparkassay.cause;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import io.sparkassay.work.Workspace;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructField;

/**
 * The rows of a table that a query reads, as JSON, so that SQL text can hold any of Spark's types.
 *
 * @param written its name as the query has it
 * @param columns the DDL of those that the query names
 */
public record InputTable(String written, String columns, List<String> rows) {
    private static final int MOST_ROWS = 50_000;
    private static final long MOST_CHARACTERS = 4 << 20;
    private static final String FORMATS =
            "map('timestampFormat', \"yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX\", 'timestampNTZFormat', \"yyyy-MM-dd'T'HH:mm:ss.SSSSSS\")";

    /** The first rows of each table that the query names, as many as a statement can hold. */
    public static List<InputTable> readBy(String query, Workspace workspace) {
        Tokens tokens = Tokens.of(query);
        Set<String> words = IntStream.range(0, tokens.size())
                .mapToObj(i -> tokens.get(i).value().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        boolean allColumns = IntStream.range(0, tokens.size())
                .anyMatch(i -> tokens.has(i, "*") && tokens.get(i - 1).is("SELECT", "DISTINCT", ".", ","));
        Session session = workspace.session();
        return Statement.of(query).sources().stream()
                .filter(name -> exists(workspace.resolve(name), session))
                .map(name ->
                        read(name, workspace, column -> allColumns || words.contains(column.toLowerCase(Locale.ROOT))))
                .toList();
    }

    public InputTable with(List<String> fewer) {
        return new InputTable(written, columns, fewer);
    }

    /** Without its database. */
    String name() {
        return written.substring(written.lastIndexOf('.') + 1).replace("`", "");
    }

    /** A query for the rows. Spark would take a dollar sign in them for the start of a variable. */
    String query() {
        return "SELECT inline(from_json("
                + Sql.literal(rows.stream()
                        .collect(Collectors.joining(",\n  ", "[", "]"))
                        .replace("$", "\\u0024")) + ",\n  " + Sql.literal("ARRAY<STRUCT<" + columns + ">>") + ",\n  "
                + FORMATS + "))";
    }

    private static InputTable read(String name, Workspace workspace, Predicate<String> wanted) {
        Session session = workspace.session();
        String table = workspace.resolve(name);
        List<StructField> all = List.of(session.schema("SELECT * FROM " + table).fields());
        List<StructField> named =
                all.stream().filter(field -> wanted.test(field.name())).toList();
        List<StructField> fields = named.isEmpty() ? all.subList(0, 1) : named;
        String json = "SELECT to_json(struct("
                + fields.stream().map(field -> Sql.identifier(field.name())).collect(Collectors.joining(", ")) + "), "
                + FORMATS + ") AS j FROM " + table + " LIMIT ";
        long width = session.execute(
                        "SELECT CAST(coalesce(avg(length(j)), 0) + 1 AS BIGINT) FROM (" + json + MOST_ROWS + ")")
                .get(0)
                .getLong(0);
        return new InputTable(
                name,
                fields.stream()
                        .map(field -> Sql.identifier(field.name()) + ": "
                                + field.dataType().sql().replace(" NOT NULL", ""))
                        .collect(Collectors.joining(", ")),
                session.execute(json + Math.min(MOST_ROWS, MOST_CHARACTERS / width)).stream()
                        .map(row -> row.getString(0))
                        .toList());
    }

    private static boolean exists(String name, Session session) {
        try {
            return session.call(
                    "looking up " + name, () -> session.spark().catalog().tableExists(name));
        } catch (QueryError noName) {
            return false;
        }
    }
}
