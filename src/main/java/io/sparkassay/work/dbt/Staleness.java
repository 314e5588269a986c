package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Why a manifest does not hold the SQL that the project's files would give today. A pass of old SQL proves nothing. */
record Staleness(Manifest manifest, ProjectFiles files) {
    /** A checkout or a copy writes its files in any order. */
    private static final long SAME_MOMENT_MILLIS = 10_000;

    /** Completes "The manifest is not used, because ...". */
    Optional<String> reason() {
        String adapter = manifest.metadata("adapter_type");
        if (!adapter.isEmpty()
                && !adapter.contains("spark")
                && !List.of("databricks", "glue").contains(adapter)) {
            return Optional.of("it was compiled for " + adapter);
        }
        return manifest.all("model", "snapshot", "test")
                .filter(node -> node.compiled().isEmpty() && !node.isMaterializedAs("ephemeral"))
                .map(node -> node.name() + " is not compiled in it")
                .findFirst()
                .or(() -> manifest.all("model")
                        .filter(node -> node.isMaterializedAs("incremental") && Relations.readsItself(node))
                        .map(node -> node.name() + " was compiled for an incremental run")
                        .findFirst())
                .or(() -> files.exist() ? changedFile() : Optional.empty());
    }

    private Optional<String> changedFile() {
        Map<Path, List<Node>> known = Stream.of(
                        manifest.nodes().values().stream(),
                        manifest.json().path("macros").valueStream().map(json -> new Node("", json)),
                        manifest.json()
                                .path("disabled")
                                .valueStream()
                                .flatMap(JsonNode::valueStream)
                                .map(json -> new Node("", json)))
                .flatMap(each -> each)
                .collect(Collectors.groupingBy(this::fileOf));
        Stream<Path> gone =
                manifest.all("model", "snapshot", "seed").map(this::fileOf).filter(Files::notExists);
        Stream<Path> added = Stream.concat(files.in("model", ".sql", ".py"), files.in("seed", ".csv"))
                .filter(file -> !known.containsKey(file.normalize()));
        Stream<Path> edited = Stream.of("model", "snapshot", "macro", "test")
                .flatMap(kind -> files.in(kind, ".sql", ".py"))
                .filter(file ->
                        known.getOrDefault(file.normalize(), List.of()).stream().anyMatch(node -> differs(node, file)));
        // The manifest has no copy of these.
        long compiled = files.manifest().toFile().lastModified();
        Stream<Path> touched = Stream.concat(
                        Stream.of(files.settingsFile()),
                        Stream.of("model", "snapshot", "seed").flatMap(kind -> files.in(kind, ".yml", ".yaml")))
                .filter(file -> file.toFile().lastModified() > compiled + SAME_MOMENT_MILLIS);
        return Stream.of(gone, added, edited, touched)
                .flatMap(each -> each)
                .findFirst()
                .map(file -> file.getFileName() + " has changed since it was compiled");
    }

    private Path fileOf(Node node) {
        return files.rootOf(node).resolve(node.text("original_file_path")).normalize();
    }

    /** A model is its whole file. A macro or a snapshot is a block in one. */
    private static boolean differs(Node node, Path file) {
        String now = lines(TextFile.read(file));
        String then = lines(node.raw() + node.text("macro_sql"));
        return node.is("model", "test") ? !now.equals(then) : !now.contains(then);
    }

    private static String lines(String text) {
        return text.strip().replace("\r\n", "\n");
    }
}
