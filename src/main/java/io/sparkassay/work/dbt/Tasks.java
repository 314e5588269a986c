package io.sparkassay.work.dbt;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Words;
import io.sparkassay.work.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes tasks of a manifest's nodes. Every table goes to the side's workspace, wherever dbt would have put it. */
final class Tasks {
    private final Manifest manifest;
    private final ProjectFiles files;
    private final Relations relations = new Relations();
    private final Map<String, String> tables = new HashMap<>();

    /** For each node's id, the tasks that must be done before it can be read. */
    private final Map<String, Set<String>> givenBy = new HashMap<>();

    /** For a source's id, that of the node which gives its table. */
    private final Map<String, String> makers = new HashMap<>();

    private final Set<String> unanswered = new HashSet<>();

    Tasks(Manifest manifest, ProjectFiles files) {
        this.manifest = manifest;
        this.files = files;
    }

    /** @param exists whether the sides have a table of that name */
    List<Task> all(Predicate<String> exists) {
        List<Node> nodes = manifest.inOrder();
        nameTables(nodes.stream().filter(Node::hasTable).toList());
        findSources(nodes, exists);
        List<Task> tasks = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Node node : nodes) {
            Set<String> needs = Stream.concat(node.parents().stream(), Stream.ofNullable(makers.get(node.id())))
                    .flatMap(parent -> givenBy.getOrDefault(parent, Set.of()).stream())
                    .collect(Collectors.toSet());
            // An ephemeral model's SQL is pasted into that of the nodes that read it.
            if (manifest.askedTheWarehouse().contains(node.id())
                    || node.parents().stream().anyMatch(id -> unanswered.contains(id) && !tables.containsKey(id))) {
                unanswered.add(node.id());
            }
            Set<String> given = new HashSet<>(needs);
            if (node.hasTable() || node.is("test")) {
                String name = names.add(nameOf(node)) ? nameOf(node) : node.id();
                tasks.add(task(node, name, needs));
                given.add(name);
            }
            givenBy.put(node.id(), given);
        }
        return tasks;
    }

    /** A table keeps its name where it can, because SQL may use that name to say whose a column is. */
    private void nameTables(List<Node> nodes) {
        Set<String> taken = new HashSet<>();
        for (Node node : nodes) {
            String name = node.identifier().toLowerCase(Locale.ROOT).replaceAll("\\W", "_");
            while (!taken.add(name)) {
                name = node.text("schema").toLowerCase(Locale.ROOT).replaceAll("\\W", "_") + "_" + name;
            }
            tables.put(node.id(), name);
            relations.put(node.relation(), tableOf(node));
        }
    }

    /** A source that the project does not build is the table of its name, with or without its catalog, or else a seed. */
    private void findSources(List<Node> nodes, Predicate<String> exists) {
        List<String> missing = new ArrayList<>();
        for (Node source : nodes.stream().filter(node -> node.is("source")).toList()) {
            List<String> parts = Relations.withoutCatalog(source.relation());
            String brief = parts.stream().map(Sql::identifier).collect(Collectors.joining("."));
            Optional<String> table =
                    List.of(source.relation(), brief).stream().filter(exists).findFirst();
            Optional<Node> maker = manifest.makerOf(source)
                    .or(() -> manifest.all("seed")
                            .filter(seed -> table.isEmpty() && seed.identifier().equalsIgnoreCase(source.identifier()))
                            .findFirst());
            maker.ifPresent(node -> makers.put(source.id(), node.id()));
            maker.map(this::tableOf)
                    .or(() -> table)
                    .ifPresentOrElse(
                            found -> relations.put(source.relation(), found),
                            () -> missing.add(String.join(".", parts)));
        }
        if (!missing.isEmpty()) {
            throw AssayException.badInput("The dbt project reads " + Words.shorten(Words.list(missing), 600)
                    + ", which the scenario does not give. Add a step for each, such as: Given the table \""
                    + missing.get(0) + "\" from \"data/" + missing.get(0).replaceFirst(".*\\.", "") + ".csv\"");
        }
    }

    private Task task(Node node, String name, Set<String> needs) {
        Task.Kind kind = node.is("seed") ? Task.Kind.SEED : node.is("test") ? Task.Kind.TEST : Task.Kind.MODEL;
        String obstacle = "";
        if (node.text("language").equals("python")) {
            obstacle = "It is a Python model, and only SQL models are built.";
        } else if (unanswered.contains(node.id())) {
            obstacle = "Its macros query the warehouse. Run \"dbt compile --full-refresh\" against yours,"
                    + " and the manifest that it writes is used.";
        }
        try {
            return new Task(
                    name, kind, needs, obstacle.isEmpty() ? Optional.of(work(node)) : Optional.empty(), obstacle);
        } catch (AssayException e) {
            throw AssayException.badInput(name + ": " + e.getMessage());
        }
    }

    private Task.Work work(Node node) {
        NodeSql sql = new NodeSql(node, relations);
        if (node.is("test")) {
            return new Task.Work(List.of(), sql.test(), Optional.empty(), Optional.empty());
        }
        Optional<Seed> seed = Optional.of(node)
                .filter(each -> each.is("seed"))
                .map(each -> new Seed(
                        node,
                        files.rootOf(node).resolve(node.text("original_file_path")),
                        "dbt_seed_" + tables.get(node.id())));
        String rows = seed.map(Seed::query).orElseGet(sql::rows);
        return new Task.Work(
                sql.before(),
                Statement.of("CREATE TABLE " + tableOf(node) + " USING parquet AS\n" + rows),
                node.is("model") && node.isMaterializedAs("view")
                        ? Optional.of(Statement.of("CREATE VIEW " + tableOf(node) + " AS\n" + rows))
                        : Optional.empty(),
                seed);
    }

    private String nameOf(Node node) {
        String table = tables.getOrDefault(node.id(), node.name());
        return node.is("seed", "test") ? node.text("resource_type") + " " + table : table;
    }

    private String tableOf(Node node) {
        return Workspace.PLACEHOLDER + "." + Sql.identifier(tables.getOrDefault(node.id(), ""));
    }
}
