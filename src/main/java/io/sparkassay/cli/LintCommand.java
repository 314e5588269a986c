package io.sparkassay.cli;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.lint.AcceleratorRules;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.SparkDefaults;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.runtime.Version;
import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "lint",
        description = "Explains a spark-defaults.conf, and finds what would stop or starve its executors.")
final class LintCommand implements Callable<Integer> {

    private static final Pattern JAR_SEPARATOR = Pattern.compile("[,:]");

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A spark-defaults.conf.")
    private Path file = Path.of("spark-defaults.conf");

    @Option(
            names = "--conf",
            paramLabel = "KEY=VALUE",
            description = "A setting on top of the file, as in spark-submit.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    @Option(names = "--session", paramLabel = "KEY=VALUE", description = "A setting made on the running server.")
    private Map<String, String> session = new LinkedHashMap<>();

    @Option(names = "--spark", paramLabel = "VERSION", description = "The Spark that reads it. The default is 4.1.1.")
    private @Nullable String spark;

    @Option(names = "--gpus", paramLabel = "N", description = "The GPUs of the whole cluster.")
    private @Nullable Integer gpus;

    @Option(names = "--memory", paramLabel = "SIZE", description = "The memory of a machine that runs executors.")
    private @Nullable String memory;

    @Option(
            names = "--rapids-jar",
            paramLabel = "JAR",
            description = "The plugin whose keys count. The default is one that the file names, or else a download.")
    private @Nullable Path pluginJar;

    @Option(names = "--config", paramLabel = "FILE", description = "Settings. The default is assay.yaml, if it exists.")
    private @Nullable Path config;

    @Option(names = "--offline", description = "Uses only what is already downloaded.")
    private boolean offline;

    @Override
    public Integer call() {
        Version version = Version.ofSpark(Objects.requireNonNullElse(spark, "4.1.1"));
        if (gpus != null && gpus < 0) {
            throw AssayException.badInput("--gpus cannot be less than 0.");
        }
        Long bytes = memory == null ? null : ByteSize.parse(memory).bytes();
        SparkDefaults defaults = SparkDefaults.read(file).with(overrides);
        Run run = Run.of(new RunOptions(config, Path.of(RunOptions.DEFAULT_OUT), false, false, false, offline));
        Map<String, String> all = new LinkedHashMap<>(defaults.settings());
        session.forEach(all::putIfAbsent);
        Surroundings around = Surroundings.of(
                        run,
                        version,
                        all,
                        pluginJar != null
                                ? pluginJar
                                : namedIn(defaults.settings()).orElse(null))
                .onHardware(gpus, bytes)
                .withSession(session);
        Diagnosis checked = Lint.check(defaults, around);
        Diagnosis diagnosis = spark == null ? checked.ofAnAssumedSpark() : checked;
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        out.println(diagnosis.text(defaults));
        out.flush();
        return diagnosis.errors().isEmpty() ? 0 : Main.FAILED;
    }

    private static Optional<Path> namedIn(Map<String, String> settings) {
        return Stream.of("spark.jars", "spark.driver.extraClassPath", "spark.executor.extraClassPath")
                .flatMap(key -> JAR_SEPARATOR.splitAsStream(settings.getOrDefault(key, "")))
                .map(entry -> new File(entry.strip()))
                .filter(jar -> jar.isFile()
                        && Accelerator.all().stream()
                                .anyMatch(
                                        each -> each instanceof AcceleratorRules.Source && each.ownsJar(jar.getName())))
                .map(File::toPath)
                .findFirst();
    }
}
