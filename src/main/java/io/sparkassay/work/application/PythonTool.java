package io.sparkassay.work.application;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Python program that needs no Spark, in a virtual environment of its own in the cache. */
public final class PythonTool {
    private final PythonCommand python;

    /** Installs the packages on first use, from wheels alone. Without Python or the packages, the scenario skips. */
    public PythonTool(Run run, String name, List<String> packages) {
        PythonCommand base = new PythonCommand(
                run.cache(),
                Programs.find("python3")
                        .orElseThrow(() -> Unavailable.skip(
                                Unavailable.Want.SERVICE, name + " needs Python, and python3 is not on the PATH.")));
        String identity =
                base.evaluate("import sys; print(sys.base_prefix, sys.version)").text() + packages;
        Path environment = run.cache().entry("python", name + "-" + Cache.digest(identity), folder -> {
            if (run.options().offline()) {
                throw Unavailable.skip(Unavailable.Want.ARTIFACT, name + " is not cached, and the run is offline.");
            }
            Progress.say("Installing " + name + " in a virtual environment, which is done once");
            PythonCommand.Answer installed = Python.newEnvironment(base, folder)
                    .install(Stream.concat(Stream.of("--only-binary=:all:", "--no-compile"), packages.stream())
                            .toList());
            if (!installed.succeeded()) {
                throw Unavailable.skip(
                        Unavailable.Want.ARTIFACT, "pip could not install " + name + ". It says:\n" + installed.text());
            }
        });
        this.python = PythonCommand.in(run.cache(), environment);
    }

    /** Runs a script, and gives the last lines that it printed if it failed. */
    public Optional<String> failureOf(Path script, List<String> arguments) {
        return Optional.of(python.runScript(script, arguments))
                .filter(answer -> !answer.succeeded())
                .map(PythonCommand.Answer::text);
    }
}
