package io.sparkassay.runtime.resolve;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Jars that were resolved together, kept in the cache so that later runs need no repository. */
public record Bundle(Path folder, Manifest manifest) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String MANIFEST = "bundle.json";

    /**
     * What a bundle holds.
     *
     * @param components what the report lists for it
     * @param settings Spark settings without which it does not work
     */
    public record Manifest(
            List<String> modules, List<String> components, List<String> substitutions, Map<String, String> settings) {}

    /** What a resolver found. */
    public record Resolved(
            List<Artifacts.Jar> jars,
            List<String> components,
            List<String> substitutions,
            Map<String, String> settings) {}

    public static Bundle cached(Run run, String name, Function<Artifacts, Resolved> resolver) {
        Path folder = run.cache().entry("engines", name, into -> {
            try (Artifacts artifacts = Artifacts.open(run)) {
                fill(into, resolver.apply(artifacts));
            }
        });
        try {
            return new Bundle(folder, JSON.readValue(folder.resolve(MANIFEST).toFile(), Manifest.class));
        } catch (IOException e) {
            throw AssayException.infrastructure(folder + " is damaged; delete it", e);
        }
    }

    private static void fill(Path folder, Resolved resolved) throws IOException {
        Path jars = Files.createDirectory(folder.resolve("jars"));
        for (Artifacts.Jar jar : resolved.jars()) {
            Path target = jars.resolve(jar.file().getFileName());
            if (Files.exists(target)) {
                target = jars.resolve(jar.module().replace(':', '-') + "-" + target.getFileName());
            }
            if (jar.module().startsWith("file:")) {
                // A build may overwrite the user's file in place, and a link would change with it.
                Files.copy(jar.file(), target);
                continue;
            }
            try {
                Files.createLink(target, jar.file());
            } catch (IOException | UnsupportedOperationException e) {
                Files.copy(jar.file(), target);
            }
        }
        // With this file, Spark takes the folder for a SPARK_HOME.
        Files.createFile(folder.resolve("RELEASE"));
        List<String> modules =
                resolved.jars().stream().map(Artifacts.Jar::module).toList();
        JSON.writeValue(
                folder.resolve(MANIFEST).toFile(),
                new Manifest(modules, resolved.components(), resolved.substitutions(), resolved.settings()));
    }

    public List<Path> jars() {
        return Folders.list(folder.resolve("jars"));
    }
}
