package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Everything on an engine's class path.
 *
 * @param home a SPARK_HOME: Spark's own jars are in its jars folder
 * @param extraJars plugins and packages
 * @param settings those that these jars need in order to work
 */
public record SparkDistribution(
        Version version,
        Path home,
        List<Path> extraJars,
        List<String> components,
        List<String> substitutions,
        Map<String, String> settings) {

    /** Resolves the engine from Maven, or skips the scenario with what is missing. */
    public static SparkDistribution of(Run run, Engine engine) {
        return naming(engine, () -> resolve(run, engine));
    }

    /** The parts of the engine that its first use would download. */
    public static List<String> notYetCached(Run run, Engine engine) {
        if (!run.settings().targets().isEmpty()) {
            return List.of();
        }
        Path folder = run.cache().root().resolve("engines");
        List<String> cached = Files.isDirectory(folder)
                ? Folders.list(folder).stream()
                        .map(entry -> entry.getFileName().toString())
                        .toList()
                : List.of();
        Version spark = engine.version();
        String plugin =
                engine.accelerator().name().toLowerCase(Locale.ROOT) + "-.*-spark-(" + spark + "|" + spark.line() + ")";
        List<String> missing =
                new ArrayList<>(cached.contains("spark-" + spark) ? List.of() : List.of("Spark " + spark));
        if (engine.accelerator() instanceof PluginSource && cached.stream().noneMatch(name -> name.matches(plugin))) {
            missing.add(engine.accelerator() + " for Spark " + spark);
        }
        return missing;
    }

    /** Does the work, and names the engine in a skip for want of an artifact. */
    public static <T> T naming(Engine engine, Supplier<T> work) {
        try {
            return work.get();
        } catch (Unavailable e) {
            throw e.want() == Unavailable.Want.ARTIFACT
                    ? Unavailable.skip(e.want(), engine.label() + " cannot run: " + e.getMessage())
                    : e;
        }
    }

    public static SparkDistribution resolve(Run run, Engine engine) {
        Version spark = engine.version();
        Bundle core = SparkModules.engine(run, spark);
        List<Bundle> extras = new ArrayList<>(plugin(run, engine));
        extras.addAll(packages(run, engine));
        SparkModules.avro(run, spark).ifPresent(extras::add);
        Bundle.Manifest manifest = core.manifest();
        return BrokenSubstitutes.refuseIfKnown(
                run.cache(),
                new SparkDistribution(spark, core.folder(), List.of(), List.of(), manifest.substitutions(), Map.of())
                        .plus(extras));
    }

    /** The jar of the engine's accelerator, if it has one. */
    static List<Bundle> plugin(Run run, Engine engine) {
        return engine.accelerator() instanceof PluginSource source
                ? List.of(source.plugin(run, engine.version()))
                : List.of();
    }

    static List<Bundle> packages(Run run, Engine engine) {
        List<String> fromMaven = engine.packages().stream()
                .filter(name -> UserJar.in(name).isEmpty())
                .toList();
        return Stream.concat(
                        fromMaven.isEmpty()
                                ? Stream.empty()
                                : Stream.of(SparkModules.packages(run, engine.version(), fromMaven)),
                        engine.packages().stream()
                                .flatMap(name -> UserJar.in(name).stream())
                                .map(jar -> UserJar.bundle(run, jar)))
                .toList();
    }

    SparkDistribution plus(List<Bundle> bundles) {
        List<Path> jars = new ArrayList<>(extraJars);
        List<String> allComponents = new ArrayList<>(components);
        List<String> allSubstitutions = new ArrayList<>(substitutions);
        Map<String, String> allSettings = new TreeMap<>(settings);
        for (Bundle bundle : bundles) {
            jars.addAll(bundle.jars());
            allComponents.addAll(bundle.manifest().components());
            allSubstitutions.addAll(bundle.manifest().substitutions());
            allSettings.putAll(bundle.manifest().settings());
        }
        return new SparkDistribution(version, home, jars, allComponents, allSubstitutions, allSettings);
    }

    public List<String> classPath() {
        return Stream.concat(
                        Stream.of(home.resolve("jars") + "/*"),
                        extraJars.stream().map(Path::toString))
                .toList();
    }

    /** What Spark's own launch scripts would set. */
    public Map<String, String> environment() {
        return Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                version.scala(),
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "localhost");
    }

    public List<Path> jars() {
        return Stream.concat(Folders.list(home.resolve("jars")).stream(), extraJars.stream())
                .filter(file -> file.toString().endsWith(".jar"))
                .toList();
    }

    public Path connectJar() {
        return jars().stream()
                .filter(jar -> jar.getFileName().toString().startsWith("spark-connect_"))
                .findFirst()
                .orElseThrow(() -> AssayException.badInput(home + " has no spark-connect jar."));
    }

    /** The options that Spark needs on Java 17 and later. */
    public static List<String> jvmOptions() {
        Stream<String> opens = Stream.of(
                        "java.lang",
                        "java.lang.invoke",
                        "java.lang.reflect",
                        "java.io",
                        "java.net",
                        "java.nio",
                        "java.util",
                        "java.util.concurrent",
                        "java.util.concurrent.atomic",
                        "jdk.internal.ref",
                        "sun.nio.ch",
                        "sun.nio.cs",
                        "sun.security.action",
                        "sun.util.calendar")
                .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED");
        return Stream.concat(
                        opens,
                        Stream.of(
                                "-Djdk.reflect.useDirectMethodHandle=false",
                                "-Dio.netty.tryReflectionSetAccessible=true",
                                // An accelerator may leave timestamps to the CPU unless the JVM is in UTC.
                                "-Duser.timezone=UTC",
                                "-Duser.language=en",
                                "-Duser.country=US",
                                "-Dfile.encoding=UTF-8"))
                .toList();
    }
}
