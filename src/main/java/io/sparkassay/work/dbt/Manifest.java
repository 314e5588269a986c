package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What {@code dbt compile} wrote.
 *
 * @param nodes by their ids, with the sources among them
 * @param askedTheWarehouse the ids of nodes that were compiled without answers that their macros needed
 */
record Manifest(JsonNode json, Map<String, Node> nodes, Set<String> askedTheWarehouse) {
    private static final int MOST_MEGABYTES = 256;

    static Manifest read(Path file, Set<String> askedTheWarehouse) {
        JsonNode json;
        try {
            if (Files.size(file) > (long) MOST_MEGABYTES << 20) {
                throw AssayException.badInput(file + " is larger than " + MOST_MEGABYTES + " MB, which is the limit.");
            }
            json = new ObjectMapper().readTree(file.toFile());
        } catch (IOException e) {
            throw AssayException.badInput(file + " cannot be read as JSON. Run dbt compile again. "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
        if (!json.path("nodes").isObject()) {
            throw AssayException.badInput(file + " is not a manifest of dbt's: it has no nodes.");
        }
        Map<String, Node> nodes = new TreeMap<>();
        Stream.of("nodes", "sources")
                .flatMap(part -> json.path(part).propertyStream())
                .forEach(node -> nodes.put(node.getKey(), new Node(node.getKey(), node.getValue())));
        return new Manifest(json, nodes, askedTheWarehouse);
    }

    String metadata(String key) {
        return json.path("metadata").path(key).asText("");
    }

    Stream<Node> all(String... types) {
        return nodes.values().stream().filter(node -> node.is(types));
    }

    /** Each node after all that it depends on. Seeds come first, since one may stand in for a source, and tests come last. */
    List<Node> inOrder() {
        Set<String> ordered = new LinkedHashSet<>();
        Stream.of(all("seed"), all("model", "snapshot"), all("test"))
                .flatMap(each -> each)
                .forEach(node -> add(node, ordered, new ArrayList<>()));
        return ordered.stream().flatMap(id -> Stream.ofNullable(nodes.get(id))).toList();
    }

    /** The node that builds the very table which a source names, if the project has one. */
    Optional<Node> makerOf(Node source) {
        return source.is("source")
                ? nodes.values().stream()
                        .filter(node -> node.hasTable() && Relations.areTheSame(node.relation(), source.relation()))
                        .findFirst()
                : Optional.empty();
    }

    private void add(Node node, Set<String> ordered, List<String> waiting) {
        if (waiting.contains(node.id())) {
            throw AssayException.badInput("These nodes depend on each other in a circle: "
                    + String.join(", ", waiting.subList(waiting.indexOf(node.id()), waiting.size())) + ".");
        }
        if (!ordered.contains(node.id())) {
            waiting.add(node.id());
            Stream.concat(
                            node.parents().stream().flatMap(id -> Stream.ofNullable(nodes.get(id))),
                            makerOf(node).stream())
                    .forEach(parent -> add(parent, ordered, waiting));
            waiting.remove(node.id());
            ordered.add(node.id());
        }
    }
}
