package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A model, seed, snapshot, test, hook or source, as the manifest has it. */
record Node(String id, JsonNode json) {
    boolean is(String... types) {
        return List.of(types).contains(text("resource_type"));
    }

    String text(String key) {
        return json.path(key).isTextual() ? json.path(key).asText() : "";
    }

    String name() {
        return text("name");
    }

    /** The name of its table, without the schema. */
    String identifier() {
        return Stream.of(text("alias"), text("identifier"))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse(name());
    }

    /** Its table as compiled SQL names it. */
    String relation() {
        return text("relation_name").isEmpty() ? text("schema") + "." + identifier() : text("relation_name");
    }

    JsonNode config() {
        return json.path("config");
    }

    String config(String key, String otherwise) {
        return config().hasNonNull(key) ? config().path(key).asText() : otherwise;
    }

    boolean isMaterializedAs(String kind) {
        return config("materialized", "view").equals(kind);
    }

    boolean hasTable() {
        return is("seed", "snapshot") || (is("model") && !isMaterializedAs("ephemeral"));
    }

    /** Manifests before dbt 1.3 say "sql" where later ones say "code". */
    Optional<String> compiled() {
        return Optional.of(text("compiled_code") + text("compiled_sql")).filter(code -> !code.isBlank());
    }

    String raw() {
        return text("raw_code") + text("raw_sql");
    }

    List<String> parents() {
        return json.path("depends_on")
                .path("nodes")
                .valueStream()
                .map(JsonNode::asText)
                .distinct()
                .toList();
    }

    /** The SQL of its "pre-hook" or "post-hook", which dbt leaves uncompiled. */
    List<String> hooks(String when) {
        return config().path(when)
                .valueStream()
                .map(hook -> hook.isTextual() ? hook.asText() : hook.path("sql").asText())
                .filter(sql -> !sql.isBlank())
                .toList();
    }
}
