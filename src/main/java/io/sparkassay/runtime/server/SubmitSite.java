package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Run;
import io.sparkassay.config.TargetSettings;
import io.sparkassay.guard.Leash;
import io.sparkassay.guard.TableViews;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Container;
import io.sparkassay.runtime.process.GuardJars;
import io.sparkassay.runtime.process.JobHooks;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.Submitted;
import io.sparkassay.runtime.resolve.Installation;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.runtime.resolve.SparkModules;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where an engine's applications run: a local process, an installation, a container or a standalone cluster. */
public final class SubmitSite implements AutoCloseable {
    private static final Pattern CORE = Pattern.compile("spark-core_([\\d.]+)-.*");

    private static final String EXTENSIONS = "spark.sql.extensions";

    private static final String OF_EXECUTORS = "spark.executorEnv.";
    private static final String PYTHON_PATH = "PYTHONPATH";

    private final Launch launch;
    private final @Nullable TargetSettings target;
    private @Nullable StandaloneCluster cluster;

    /**
     * What to hand to SparkSubmit.
     *
     * @param settings they go on top of the engine's
     * @param files those that it names, which a container must see
     * @param tables a file for {@link TableViews}, if the scenario has tables
     * @param shadow without one, it works on the real files
     */
    public record Request(
            List<String> arguments,
            Map<String, String> settings,
            Map<String, String> environment,
            List<Path> files,
            @Nullable Path tables,
            @Nullable ShadowFolder shadow) {}

    private SubmitSite(Launch launch, @Nullable TargetSettings target) {
        this.launch = launch;
        this.target = target;
    }

    /** With {@code plannerOnly}, the accelerator's planner is loaded without the plugin that needs a GPU. */
    public static SubmitSite of(Run run, Engine engine, boolean plannerOnly) {
        requireCanSubmit(run, engine);
        Target target = Target.of(run, engine).orElse(null);
        SparkDistribution spark = SparkDistribution.naming(engine, () -> distribution(run, engine, target));
        Launch launch = Launch.of(run, new Memo(), engine, spark, plannerOnly);
        return new SubmitSite(launch, target == null ? null : target.settings());
    }

    public static void requireCanSubmit(Run run, Engine engine) {
        Target.of(run, engine).filter(Target::isRemote).ifPresent(target -> {
            throw AssayException.badInput(
                    "The target " + target.name()
                            + " is a Spark Connect url, which cannot take a submitted application."
                            + " Use a target with home, image or executors, or submit the job there yourself and compare its event log.");
        });
    }

    private static SparkDistribution distribution(Run run, Engine engine, @Nullable Target target) {
        if (target != null && target.settings().image() != null) {
            Container.requireEngine("The target " + target.name());
            return Installation.forImage(target, engine);
        }
        Recipes.requireSupportedJava(engine.version());
        return target != null && target.settings().home() != null
                ? Installation.inFolder(target, engine)
                : SparkDistribution.resolve(run, engine);
    }

    public String name() {
        return launch.name();
    }

    public String place() {
        return target != null && target.image() != null
                ? "a container of " + target.image()
                : target != null && target.executors() != null
                        ? "a standalone cluster on this machine"
                        : "a local process";
    }

    public Server.Software software() {
        return launch.software();
    }

    /** The engine's start-up settings, as a process of ours gets them. */
    public Map<String, String> settings() {
        return launch.settings();
    }

    public Version version() {
        return launch.spark().version();
    }

    /** Spark's own jars, and those of its plugin and packages. */
    public List<Path> jars() {
        return launch.spark().jars();
    }

    /** An installation may be built for another Scala than the usual one. */
    public String scala() {
        return jars().stream()
                .map(jar -> CORE.matcher(jar.getFileName().toString()))
                .filter(Matcher::matches)
                .map(core -> core.group(1))
                .findFirst()
                .orElse(version().scala());
    }

    /** Whether Spark there has its own pyspark, which SparkSubmit puts on Python's path. */
    public boolean bringsPyspark() {
        return isContainer() || Files.exists(launch.spark().home().resolve("python/lib/pyspark.zip"));
    }

    public boolean isContainer() {
        return target != null && target.image() != null;
    }

    /** The jars of these packages and of all that they need, from the user's Maven repositories. */
    public List<Path> resolve(List<String> packages) {
        return SparkModules.packages(launch.run(), version(), packages).jars();
    }

    /** Starts SparkSubmit. The folder gets its log, its warehouse and its event log. */
    public Submitted start(Request request, Path folder) {
        Launch plain = launch.with(request.settings());
        Launch asked = request.shadow() == null ? plain : request.shadow().around(plain);
        if (target == null || target.executors() == null) {
            return start(asked, request, folder, log -> Optional.empty());
        }
        Launch sized = StandaloneServer.sized(asked, target.executors());
        StandaloneWorker worker = StandaloneWorker.forExecutors(target.executors(), sized.settings());
        StandaloneCluster running = cluster == null ? StandaloneCluster.start(sized, worker) : cluster;
        cluster = running;
        StandaloneWatch watch = new StandaloneWatch(running, worker, sized.settings());
        return start(sized.with(StandaloneServer.driverSettings(running, sized)), request, folder, watch::trouble);
    }

    private Submitted start(Launch asked, Request request, Path folder, Function<LogFile, Optional<String>> trouble) {
        String family = UUID.randomUUID().toString();
        Map<String, String> environment = new HashMap<>(request.environment());
        environment.put(Leash.FAMILY, family);
        environment.put("ASSAY_PLANNER_LOGGER", software().accelerator().plans().logger());
        environment.put(
                "ASSAY_PLANNER_LOG", folder.resolve(Submitted.PLANNER_LOG).toString());
        Map<String, String> own = Submitted.settingsFor(folder, asked.settings());
        Path directory = Path.of("").toAbsolutePath();
        List<Path> files = new ArrayList<>(request.files());
        if (request.shadow() != null) {
            directory = request.shadow().workingFolder();
            // The shadow's module must be found before any of the job's that has its name.
            request.shadow()
                    .environment(folder, isContainer())
                    .forEach((name, ours) -> environment.merge(
                            name,
                            ours,
                            (jobs, unused) -> name.equals(PYTHON_PATH) ? ours + File.pathSeparator + jobs : ours));
            files.addAll(request.shadow().samples());
        }
        List<Path> hooks = new ArrayList<>();
        if (!isContainer()) {
            hooks.add(JobHooks.masterLock(launch.cache(), launch.spark()));
        }
        if (cluster != null) {
            // Its executors then see what a local executor inherits from the driver.
            request.environment().keySet().stream()
                    .filter(name -> !asked.settings().containsKey(OF_EXECUTORS + name))
                    .forEach(name -> own.put(OF_EXECUTORS + name, environment.getOrDefault(name, "")));
        }
        if (request.tables() != null) {
            hooks.add(GuardJars.tableViews(launch.cache(), launch.spark()));
            environment.put(TableViews.FILE_VARIABLE, request.tables().toString());
            // PySpark 3.5 does not look for services.
            String others = asked.settings().getOrDefault(EXTENSIONS, "");
            own.put(EXTENSIONS, others.isEmpty() ? GuardJars.TABLE_VIEWS : others + "," + GuardJars.TABLE_VIEWS);
        }
        ChildJvm.Command command = asked.with(own).application(folder, hooks, request.arguments(), environment);
        String master = asked.settings().getOrDefault("spark.master", "local");
        if (target == null || target.image() == null) {
            return new Submitted(
                    ChildJvm.startAt(launch.cache(), name(), command, folder, directory),
                    folder,
                    family,
                    master,
                    trouble);
        }
        Container container = Recipes.containerFor(asked, target).at(directory, files);
        ChildJvm.Command onImage = Recipes.onImage(command, asked, Recipes.imageHome(target));
        return new Submitted(
                ChildJvm.startIn(launch.cache(), container, name(), onImage, folder), folder, family, master, trouble);
    }

    /** The processes, besides a driver, that do an application's work. */
    public List<Long> processIds() {
        return cluster == null ? List.of() : cluster.daemonIds();
    }

    @Override
    public void close() {
        if (cluster != null) {
            cluster.close();
            cluster = null;
        }
    }
}
