package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of a dbt project, which are only ever read. */
public record ProjectFiles(Path folder) {
    private static final String SETTINGS = "dbt_project.yml";

    public boolean exist() {
        return Files.isRegularFile(settingsFile());
    }

    /** The tables that its YAML files declare as sources, as "schema.table", but for those that a seed stands in for. */
    public List<String> sourcesWithoutSeeds() {
        Set<String> seeds = in("seed", ".csv")
                .map(file -> file.getFileName().toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return in("model", ".yml", ".yaml")
                .flatMap(file -> yaml(file).path("sources").valueStream())
                .flatMap(source -> source.path("tables")
                        .valueStream()
                        .map(table -> table.path(table.has("identifier") ? "identifier" : "name")
                                .asText())
                        .filter(table -> !seeds.contains(table.toLowerCase(Locale.ROOT) + ".csv"))
                        .map(table -> source.path(source.has("schema") ? "schema" : "name")
                                        .asText() + "." + table))
                .distinct()
                .toList();
    }

    Path settingsFile() {
        return folder.resolve(SETTINGS);
    }

    Path manifest() {
        return folder.resolve(setting("target-path", "target").findFirst().orElseThrow())
                .resolve("manifest.json");
    }

    /** Where a node's own paths start: here, or in the installed package that it comes from. */
    Path rootOf(Node node) {
        Path installed = folder.resolve(setting("packages-install-path", "dbt_packages")
                        .findFirst()
                        .orElseThrow())
                .resolve(node.text("package_name"));
        return !node.text("package_name").isEmpty() && Files.isDirectory(installed) ? installed : folder;
    }

    /** The files with one of these endings in the folders for a kind of node, such as "model". */
    Stream<Path> in(String kind, String... endings) {
        return setting(kind + "-paths", kind + "s")
                .map(folder::resolve)
                .filter(Files::isDirectory)
                .flatMap(ProjectFiles::walk)
                .filter(file -> !file.getFileName().toString().matches("[.#~].*"))
                .filter(file -> Stream.of(endings).anyMatch(file.toString()::endsWith));
    }

    private Stream<String> setting(String key, String otherwise) {
        JsonNode value = exist() ? yaml(settingsFile()).path(key) : null;
        if (value == null || value.isMissingNode() || value.isNull()) {
            return Stream.of(otherwise);
        }
        return value.isArray() ? value.valueStream().map(JsonNode::asText) : Stream.of(value.asText());
    }

    private static Stream<Path> walk(Path root) {
        try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(Files::isRegularFile).sorted().toList().stream();
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.badInput("Cannot read " + root + ": " + e.getMessage());
        }
    }

    /** As lenient as dbt, which allows a repeated key. */
    private static JsonNode yaml(Path file) {
        try {
            return new YAMLMapper().readTree(TextFile.read(file));
        } catch (IOException e) {
            throw AssayException.badInput(file + " is not valid YAML: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }
}
