package io.sparkassay.work.dbt;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A dbt project with a manifest that is true to its files. */
public final class DbtProject {
    private final ProjectFiles files;
    private final Manifest manifest;
    private final String origin;

    private DbtProject(ProjectFiles files, Manifest manifest, String origin) {
        this.files = files;
        this.manifest = manifest;
        this.origin = origin;
        if (manifest.all("model", "snapshot").noneMatch(Node::hasTable)) {
            throw AssayException.badInput("The dbt project in " + files.folder() + " has no model to build.");
        }
    }

    /** It takes the project's own manifest if that will do, and otherwise has dbt write one in the cache. */
    public static DbtProject in(Run run, Path folder, Map<String, String> variables) {
        ProjectFiles files = new ProjectFiles(folder);
        Path written = files.manifest();
        String reason = "there is no " + written;
        if (Files.exists(written)) {
            Manifest manifest = Manifest.read(written, Set.of());
            Optional<String> unfit = variables.keySet().stream()
                    .filter(name -> Stream.of("'", "\\\"")
                            .anyMatch(quote -> manifest.json().toString().contains("var(" + quote + name + quote)))
                    .map(name -> "the scenario gives the variable " + name)
                    .findFirst()
                    .or(() -> new Staleness(manifest, files).reason());
            if (unfit.isEmpty()) {
                return new DbtProject(files, manifest, "The dbt project's SQL is that of " + written + ".");
            }
            reason = written + " will not do: " + unfit.get();
        }
        if (!files.exist()) {
            throw AssayException.badInput("\"" + folder + "\" has no dbt_project.yml, and " + reason
                    + ". Name the folder of a dbt project. Paths start from "
                    + Path.of("").toAbsolutePath() + ".");
        }
        Manifest compiled = Compilation.of(run, folder, variables);
        return new DbtProject(
                files,
                compiled,
                "dbt " + compiled.metadata("dbt_version") + " compiled the project for Spark, because " + reason + ".");
    }

    /**
     * In an order in which they can be done.
     *
     * @param exists whether the sides have a table of that name
     */
    public List<Task> tasks(Predicate<String> exists) {
        return new Tasks(manifest, files).all(exists);
    }

    /** Where its SQL comes from. */
    public Finding origin() {
        return Finding.note(Topic.QUERY, origin);
    }

    /** A doubt for each part of a real {@code dbt build} that the tasks leave out. */
    public List<Finding> omissions(Topic topic) {
        return Stream.of(
                        named(
                                "Only a full refresh is checked, and no incremental run, of ",
                                manifest.all("model").filter(node -> node.isMaterializedAs("incremental"))),
                        named("Only the first run is checked of the snapshot ", manifest.all("snapshot")),
                        named(
                                "Hooks that could change more than the session were not run: those of ",
                                manifest.all("model", "seed", "snapshot", "operation")
                                        .filter(node -> node.is("operation")
                                                || new NodeSql(node, new Relations()).hasOtherHooks())))
                .flatMap(Optional::stream)
                .map(sentence -> Doubt.finding(topic, Doubt.Kind.PARTLY_RUN, sentence))
                .toList();
    }

    private static Optional<String> named(String start, Stream<Node> nodes) {
        return Optional.of(nodes.map(Node::name).toList())
                .filter(names -> !names.isEmpty())
                .map(names -> start + Words.shorten(Words.list(names), 300) + ".");
    }
}
