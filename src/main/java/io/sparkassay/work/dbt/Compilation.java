package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Resources;
import io.sparkassay.config.Run;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.work.application.PythonTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Has the real dbt compile a project. It reads none of the user's profiles, and writes only in the cache. */
final class Compilation {
    /** compile_project.py replaces parts of these releases. Installing dbt 1.12 downloads from outside pip's index. */
    private static final List<String> RELEASES = List.of("dbt-core~=1.11.0", "dbt-spark~=1.11.0");

    private Compilation() {}

    static Manifest of(Run run, Path project, Map<String, String> variables) {
        PythonTool dbt = new PythonTool(run, "dbt", RELEASES);
        Progress.say("Compiling the dbt project " + project);
        Path folder = WorkFolders.create(run.cache(), "dbt");
        try {
            Path script =
                    Files.writeString(folder.resolve("compile_project.py"), Resources.text("dbt/compile_project.py"));
            Path values =
                    Files.write(folder.resolve("variables.json"), new ObjectMapper().writeValueAsBytes(variables));
            Path asked = Files.createFile(folder.resolve("asked.txt"));
            Path error = Files.createFile(folder.resolve("error.txt"));
            Optional<String> failure = dbt.failureOf(
                    script, List.of(project.toAbsolutePath().toString(), folder.toString(), values.toString()));
            if (failure.isPresent()) {
                String cause = Files.size(error) > 0 ? Files.readString(error) : failure.get();
                throw AssayException.badInput(
                        "dbt cannot compile " + project + " for Spark"
                                + (Files.size(asked) > 0 ? " without a warehouse to query" : "") + ": "
                                + Words.shorten(Secrets.hide(cause.strip()), 1000)
                                + "\nIf \"dbt compile --full-refresh\" works where you run it, the manifest that it writes is used.");
            }
            return Manifest.read(folder.resolve("manifest.json"), Set.copyOf(Files.readAllLines(asked)));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot use " + folder + " to compile a dbt project", e);
        } finally {
            Folders.delete(folder);
        }
    }
}
