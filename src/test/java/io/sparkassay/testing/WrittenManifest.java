package io.sparkassay.testing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A dbt project with the manifest that dbt would compile of it, for tests that have no dbt. Its schema is "analytics". */
public final class WrittenManifest {
    private final Path folder;
    private final ObjectNode json = JsonNodeFactory.instance.objectNode();

    public WrittenManifest(Path folder) {
        this.folder = folder;
        json.putObject("metadata").put("adapter_type", "spark");
        write("dbt_project.yml", "name: shop");
    }

    /** Gives its config. */
    public ObjectNode model(String name, String sql, String... parents) {
        return node("model", name, "models/" + name + ".sql", sql, parents);
    }

    public ObjectNode seed(String name, String csv) {
        return node("seed", name, "seeds/" + name + ".csv", csv);
    }

    public ObjectNode test(String name, String sql, String... parents) {
        return node("test", name, "tests/" + name + ".sql", sql, parents);
    }

    public ObjectNode snapshot(String name, String sql, String... parents) {
        return node("snapshot", name, "snapshots/" + name + ".sql", sql, parents);
    }

    public void source(String name, String relation) {
        json.withObjectProperty("sources")
                .putObject(name)
                .put("resource_type", "source")
                .put("name", name)
                .put("relation_name", relation);
    }

    public ObjectNode json() {
        return json;
    }

    /** Writes the manifest, and gives the project's folder. */
    public Path compile() {
        write("target/manifest.json", json.toString());
        return folder;
    }

    public void write(String file, String text) {
        try {
            Files.createDirectories(folder.resolve(file).resolveSibling(".").normalize());
            Files.writeString(folder.resolve(file), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ObjectNode node(String type, String name, String file, String text, String... parents) {
        write(file, text);
        ObjectNode node = json.withObjectProperty("nodes")
                .putObject(name)
                .put("resource_type", type)
                .put("name", name)
                .put("schema", "analytics")
                .put("relation_name", "analytics." + name)
                .put("original_file_path", file)
                .put("raw_code", text)
                .put("compiled_code", text);
        ArrayNode needs = node.putObject("depends_on").putArray("nodes");
        Stream.of(parents).forEach(needs::add);
        return node.putObject("config");
    }
}
