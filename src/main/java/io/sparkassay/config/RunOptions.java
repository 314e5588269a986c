package io.sparkassay.config;

import java.nio.file.Path;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The flags of {@code assay run}, which {@code mvn test} gives as {@code -Dassay.*} properties. */
public record RunOptions(
        @Nullable Path config,
        Path out,
        boolean requireGpu,
        boolean strict,
        boolean keepServers,
        boolean offline,
        boolean failed,
        @Nullable Shard shard,
        int parallel) {
    public static final String DEFAULT_OUT = "target/assay";

    public static final String DEFAULT_TAGS = "not @long";
    private static final int MOST_AT_ONCE = 64;

    public RunOptions {
        if (parallel < 1 || parallel > MOST_AT_ONCE) {
            throw notParallel(String.valueOf(parallel));
        }
    }

    /** The options of a whole run. */
    public RunOptions(
            @Nullable Path config, Path out, boolean requireGpu, boolean strict, boolean keepServers, boolean offline) {
        this(config, out, requireGpu, strict, keepServers, offline, false, null, 1);
    }

    public static RunOptions from(Properties properties) {
        String shard = properties.getProperty("assay.shard");
        String config = properties.getProperty("assay.config");
        return new RunOptions(
                config == null ? null : Path.of(config),
                Path.of(properties.getProperty("assay.out", DEFAULT_OUT)),
                flag(properties, "assay.require-gpu") || flag(properties, "assay.requireGpu"),
                flag(properties, "assay.strict"),
                flag(properties, "assay.keep-servers") || flag(properties, "assay.keepServers"),
                flag(properties, "assay.offline"),
                flag(properties, "assay.failed"),
                shard == null ? null : Shard.parse(shard),
                parallel(properties.getProperty("assay.parallel", "1")));
    }

    private static boolean flag(Properties properties, String name) {
        String value = properties.getProperty(name, "false");
        if (value.isEmpty() || value.equalsIgnoreCase("true")) {
            return true;
        }
        if (value.equalsIgnoreCase("false")) {
            return false;
        }
        throw AssayException.badInput("-D" + name + " is \"" + value + "\". It takes true or false.");
    }

    private static int parallel(String number) {
        if (!number.matches("\\d{1,9}")) {
            throw notParallel(number);
        }
        return Integer.parseInt(number);
    }

    private static AssayException notParallel(String number) {
        return AssayException.badInput(
                "--parallel takes a number of files from 1 to " + MOST_AT_ONCE + ", not \"" + number + "\".");
    }
}
