package io.sparkassay.runtime.process;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.CommandWords;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Resources;
import io.sparkassay.config.Run;
import io.sparkassay.guard.Gate;
import io.sparkassay.guard.Witness;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How to start a Spark Connect server, or an application, as a process of this machine.
 *
 * @param memo shared by the servers of one pool
 * @param settings start-up settings; without spark.master, Spark runs in the one process on every core
 */
public record Launch(
        Run run,
        Memo memo,
        String name,
        SparkDistribution spark,
        Map<String, String> settings,
        Server.Software software) {
    public static final String WAREHOUSE = "warehouse";
    public static final String SERVER_CLASS = "org.apache.spark.sql.connect.service.SparkConnectServer";

    /**
     * A server that only plans is never timed, and the optimising compiler would take more of its cores than its work does. Without
     * that compiler, Java shrinks its code cache to less than Spark needs.
     */
    private static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:ReservedCodeCacheSize=240m",
            "-XX:MetaspaceSize=256m",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote");

    /** With {@code plannerOnly}, the accelerator's planner is loaded without the plugin that needs a GPU. */
    public static Launch of(Run run, Memo memo, Engine engine, SparkDistribution spark, boolean plannerOnly) {
        Map<String, String> settings = new TreeMap<>(spark.settings());
        settings.put("spark.driver.memory", run.settings().spark().memory());
        settings.putAll(engine.under(run).startupSettings());
        String name = "Spark " + engine.version()
                + (engine.accelerator() == Accelerator.NONE ? "" : " with " + engine.accelerator());
        return new Launch(
                run,
                memo,
                plannerOnly ? name + " (planner only)" : name,
                spark,
                engine.accelerator().launchSettings(settings, plannerOnly),
                new Server.Software(engine.accelerator(), plannerOnly, spark.components(), spark.substitutions()));
    }

    public Launch with(Map<String, String> more) {
        Map<String, String> all = new TreeMap<>(settings);
        all.putAll(more);
        return new Launch(run, memo, name, spark, all, software);
    }

    /** Whether the process would take a pool of this machine's GPU memory. */
    public boolean holdsGpu() {
        return software.accelerator().needsGpu() && !software.plannerOnly();
    }

    public Cache cache() {
        return run.cache();
    }

    public Duration startLimit() {
        return run.settings().spark().startLimit();
    }

    /** Equal for launches whose servers are interchangeable. */
    public String identity() {
        return Cache.digest(classPath()
                + new TreeMap<>(settings).toString()
                + GuardJars.leash(run.cache())
                + System.getProperty("java.home"));
    }

    public ChildJvm.Command command(Path folder, int port, int uiPort, String token) {
        Map<String, String> all = new TreeMap<>(localDefaults(folder));
        all.putAll(settings);
        all.putAll(Map.of(
                "spark.connect.grpc.binding.address", "127.0.0.1",
                "spark.connect.grpc.binding.port", String.valueOf(port),
                "spark.ui.port", String.valueOf(uiPort)));
        all.merge(
                "spark.connect.grpc.interceptor.classes", GuardJars.INTERCEPTOR, (theirs, ours) -> theirs + "," + ours);
        return submit(
                folder,
                all,
                "runtime/server-log4j2.properties",
                classPath(),
                List.of("--class", SERVER_CLASS, "spark-internal"),
                Map.of(Gate.TOKEN_VARIABLE, token));
    }

    /** SparkSubmit on a user's application. */
    public ChildJvm.Command application(
            Path folder, List<Path> hooks, List<String> arguments, Map<String, String> environment) {
        Map<String, String> all = new TreeMap<>(localDefaults(folder));
        all.remove("spark.app.name");
        all.putAll(settings);
        List<String> classPath = Stream.of(
                        Stream.of(JobHooks.witness(cache(), spark).toString()),
                        hooks.stream().map(Path::toString),
                        spark.classPath().stream(),
                        Stream.ofNullable(settings.get("spark.driver.extraClassPath")))
                .flatMap(entries -> entries)
                .toList();
        Map<String, String> variables = new HashMap<>(environment);
        variables.put(JobHooks.MASTER, all.getOrDefault("spark.master", "local"));
        variables.put(Witness.FOLDER, folder.toString());
        variables.put("ASSAY_LOGGERS_LOG", folder.resolve(Submitted.LOGGERS_LOG).toString());
        return submit(folder, all, "runtime/application-log4j2.properties", classPath, arguments, variables)
                .through(Witness.class);
    }

    private ChildJvm.Command submit(
            Path folder,
            Map<String, String> all,
            String logging,
            List<String> classPath,
            List<String> arguments,
            Map<String, String> variables) {
        write(folder, all, logging);
        List<String> options = new ArrayList<>(SparkDistribution.jvmOptions());
        options.addAll(List.of(
                "-Xmx" + all.get("spark.driver.memory"),
                "-XX:+ExitOnOutOfMemoryError",
                "-Djava.io.tmpdir=" + folder.resolve("tmp"),
                "-Dderby.stream.error.file=" + folder.resolve("derby.log"),
                "-Dlog4j2.configurationFile="
                        + folder.resolve("log4j2.properties").toUri()));
        options.addAll(software.plannerOnly() ? QUICK_START : List.of());
        Stream.of("spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions")
                .forEach(key -> options.addAll(CommandWords.split(all.getOrDefault(key, ""))));
        if (options.stream().noneMatch(option -> option.matches("-XX:\\+Use\\w+GC"))) {
            options.add("-XX:+UseParallelGC");
        }
        Map<String, String> environment = new HashMap<>(spark.environment());
        environment.putAll(variables);
        // A plugin may fail to load unless SparkSubmit starts the server.
        return new ChildJvm.Command(
                options,
                classPath,
                "org.apache.spark.deploy.SparkSubmit",
                Stream.concat(
                                Stream.of(
                                        "--properties-file",
                                        folder.resolve("spark.properties").toString()),
                                arguments.stream())
                        .toList(),
                environment);
    }

    /** Plugins and packages come later on the class path, so all the servers of one Spark share it. */
    public ClassArchive classArchive() {
        return new ClassArchive(
                cache(),
                Stream.concat(
                                Stream.of(GuardJars.leash(cache()).toString()),
                                classPath().stream().limit(2))
                        .toList());
    }

    private List<String> classPath() {
        Path gate = GuardJars.gate(run.cache(), spark, spark.version().major() < 4);
        return Stream.of(
                        Stream.of(gate.toString()),
                        spark.classPath().stream(),
                        Stream.ofNullable(settings.get("spark.driver.extraClassPath")))
                .flatMap(entries -> entries)
                .toList();
    }

    private Map<String, String> localDefaults(Path folder) {
        Map<String, String> defaults = new HashMap<>(Map.of(
                "spark.master", "local[" + settings.getOrDefault("spark.executor.cores", "*") + "]",
                "spark.app.name", "Spark Assay",
                "spark.ui.killEnabled", "false",
                "spark.ui.showConsoleProgress", "false",
                "spark.local.dir", folder.resolve("tmp").toString(),
                "spark.sql.warehouse.dir", folder.resolve(WAREHOUSE).toString(),
                "spark.eventLog.dir", folder.resolve("events").toUri().toString(),
                "spark.eventLog.compress", "false",
                "spark.eventLog.rolling.enabled", "false"));
        if (settings.getOrDefault("spark.master", "local").startsWith("local")) {
            // Spark makes up a secret, which closes its internal ports to other users of this machine.
            defaults.put("spark.authenticate", "true");
        }
        return defaults;
    }

    private static void write(Path folder, Map<String, String> settings, String logging) {
        Properties properties = new Properties();
        properties.putAll(settings);
        try {
            Files.createDirectories(folder.resolve("tmp"));
            Files.createDirectories(folder.resolve("events"));
            Files.write(folder.resolve("log4j2.properties"), Resources.bytes(logging));
            try (Writer file = Files.newBufferedWriter(folder.resolve("spark.properties"))) {
                properties.store(file, null);
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write to " + folder, e);
        }
    }
}
