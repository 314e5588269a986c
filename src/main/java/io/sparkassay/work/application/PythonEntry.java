package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The way into a script that cannot be run as a file: one whose function is to be called, or that imports relatively.
 *
 * @param runner the script of ours that is submitted in its place
 * @param name its module, and any function after a colon
 */
record PythonEntry(Path runner, String name) {
    /** The environment variable that gives the runner the name. */
    static final String VARIABLE = "ASSAY_ENTRY";

    private static final String RUNNER = "assay_run_module.py";
    private static final Pattern RELATIVE_IMPORT = Pattern.compile("(?m)^from +\\.[\\w.]* +import\\b");

    static Optional<PythonEntry> of(Cache cache, SubmitLine line) {
        String function = line.function();
        if (function == null && !(line.resource().endsWith(".py") && importsRelatively(line.script()))) {
            return Optional.empty();
        }
        String module =
                PythonProject.of(line.script(), Path.of("").toAbsolutePath()).moduleOf(line.script());
        return Optional.of(new PythonEntry(
                ownModules(cache).resolve(RUNNER), function == null ? module : module + ":" + function));
    }

    /** The folder of the modules that we give every job. */
    static Path ownModules(Cache cache) {
        List<String> names = List.of("findspark.py", RUNNER);
        String identity =
                names.stream().map(name -> Resources.text("job/" + name)).collect(Collectors.joining());
        return cache.entry("guard", Cache.digest(identity), folder -> {
            for (String name : names) {
                Files.write(folder.resolve(name), Resources.bytes("job/" + name));
            }
        });
    }

    private static boolean importsRelatively(Path script) {
        try {
            // Whatever the file's encoding is, the statement is ASCII.
            return Files.isRegularFile(script)
                    && RELATIVE_IMPORT
                            .matcher(Files.readString(script, StandardCharsets.ISO_8859_1))
                            .find();
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + script + ": " + e);
        }
    }
}
