package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The SQL that dbt would put around a node's compiled query. */
record NodeSql(Node node, Relations relations) {
    /** A snapshot that checks columns is stamped with the time of its run, which two sides would not share. */
    private static final String SNAPSHOT_TIME = "TIMESTAMP '2000-01-01 00:00:00'";

    /** The rows of a model, or those of a snapshot after its first run. */
    String rows() {
        if (!node.is("snapshot")) {
            return query();
        }
        String time = node.config("updated_at", SNAPSHOT_TIME);
        JsonNode key = node.config().path("unique_key");
        String hashed = Stream.concat(
                        (key.isArray() ? key.valueStream() : Stream.of(key))
                                .filter(JsonNode::isTextual)
                                .map(JsonNode::asText),
                        Stream.of(time))
                .map(part -> "coalesce(CAST(" + part + " AS STRING), '')")
                .collect(Collectors.joining(" || '|' || "));
        return "SELECT *, md5(" + hashed + ")" + as("dbt_scd_id") + ", " + time + as("dbt_updated_at") + ", " + time
                + as("dbt_valid_from") + ", coalesce(nullif(" + time + ", " + time + "), "
                + node.config("dbt_valid_to_current", "NULL") + ")" + as("dbt_valid_to")
                + (node.config("hard_deletes", "").equals("new_record") ? ", 'False'" + as("dbt_is_deleted") : "")
                + "\nFROM (\n" + query() + "\n) snapshot_source";
    }

    /** One row: the failures, and whether dbt would report them. */
    Statement test() {
        String failures = node.config("fail_calc", "count(*)");
        String limit = node.config("limit", "");
        return Statement.of("SELECT " + failures + " AS failures, (" + failures + " " + node.config("warn_if", "!= 0")
                + ") OR (" + failures + " " + node.config("error_if", "!= 0") + ") AS failed\nFROM (\n" + query()
                + (limit.isEmpty() ? "" : "\nLIMIT " + limit) + "\n) dbt_internal_test");
    }

    /** Its header and the hooks before it, as far as they are plain SQL that changes only the session. */
    List<Statement> before() {
        return hooksBefore()
                .flatMap(hook -> ofTheSession(hook).stream().flatMap(List::stream))
                .toList();
    }

    boolean hasOtherHooks() {
        return !node.hooks("post-hook").isEmpty()
                || hooksBefore().anyMatch(hook -> ofTheSession(hook).isEmpty());
    }

    private Stream<String> hooksBefore() {
        return Stream.concat(node.hooks("pre-hook").stream(), Stream.of(node.config("sql_header", "")));
    }

    private Optional<List<Statement>> ofTheSession(String hook) {
        return Optional.of(hook)
                .filter(sql -> Sql.templateTagIn(sql).isEmpty())
                .map(sql -> Sql.statements(relations.apply(sql)).stream()
                        .map(Statement::of)
                        .toList())
                .filter(all -> all.stream()
                        .allMatch(statement -> statement.effect() == Statement.Effect.SESSION
                                && (statement.assignment().isPresent() || statement.startsWith("CREATE"))));
    }

    private String query() {
        Statement query = Statement.of(relations.apply(node.compiled().orElse("")));
        if (!query.isQuery()) {
            throw AssayException.badInput("Its SQL is not a query: " + Sql.title(query.text()) + ".");
        }
        return query.text();
    }

    private String as(String column) {
        JsonNode renamed = node.config().path("snapshot_meta_column_names").path(column);
        return " AS " + Sql.identifier(renamed.isTextual() ? renamed.asText() : column);
    }
}
