package io.sparkassay.cli;

import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The --config flag. */
final class ConfigOption {
    @Option(names = "--config", paramLabel = "FILE", description = "Settings. The default is assay.yaml, if it exists.")
    private @Nullable Path file;

    @Nullable
    Path file() {
        return file;
    }

    /** The run of a command that has no other run options. */
    Run run() {
        return Run.of(new RunOptions(file, Path.of(RunOptions.DEFAULT_OUT), false, false, false, false));
    }
}
