package io.sparkassay.config;

import java.nio.file.Path;
import java.util.Objects;

/**
 * The options and settings of one run.
 *
 * @param memo what the run has found out about this machine and its targets
 */
public record Run(RunOptions options, Settings settings, Memo memo) {
    public Run(RunOptions options, Settings settings) {
        this(options, settings, new Memo());
    }

    public static Run of(RunOptions options) {
        return new Run(options, Settings.load(options.config(), System.getProperties()));
    }

    public Cache cache() {
        String fallback = Objects.requireNonNullElse(
                System.getenv("ASSAY_CACHE"),
                Path.of(System.getProperty("user.home"), ".cache", "spark-assay")
                        .toString());
        return new Cache(
                Path.of(Objects.requireNonNullElse(settings.cache(), fallback)).toAbsolutePath());
    }
}
