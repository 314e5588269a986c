package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Run;
import io.sparkassay.config.TargetSettings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Container;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.resolve.Installation;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Decides where an engine runs. */
final class Recipes {
    private static final String USUAL_IMAGE_HOME = "/opt/spark";

    private final Run run;
    private final Memo memo;
    private final boolean keeping;
    private final UnaryOperator<Launch> change;

    Recipes(Run run, Memo memo) {
        this(run, memo, run.options().keepServers(), launch -> launch);
    }

    private Recipes(Run run, Memo memo, boolean keeping, UnaryOperator<Launch> change) {
        this.change = change;
        this.keeping = keeping;
        this.run = run;
        this.memo = memo;
    }

    /**
     * A server that could be started.
     *
     * @param key equal for interchangeable servers
     * @param holdsGpu it would pool memory of this machine's GPU
     */
    record Recipe(String key, boolean holdsGpu, Supplier<Server> start) {}

    /** How to start a server for an engine that is not on a remote target. */
    Recipe of(Engine engine, boolean plannerOnly) {
        Target target = Target.of(run, engine).orElse(null);
        if (target == null) {
            return local(launch(engine, SparkDistribution.resolve(run, engine), plannerOnly));
        }
        TargetSettings settings = target.settings();
        if (settings.home() != null) {
            return local(launch(engine, Installation.inFolder(target, engine), plannerOnly));
        }
        if (settings.image() != null) {
            Container.requireEngine("The target " + target.name());
            return contained(launch(engine, Installation.forImage(target, engine), plannerOnly), settings);
        }
        int executors = Objects.requireNonNull(settings.executors());
        Launch launch = launch(engine, SparkDistribution.resolve(run, engine), plannerOnly);
        return own(launch, "x" + executors, () -> StandaloneServer.start(launch, executors));
    }

    /** The jars of an engine that is not on a remote target. */
    static SparkDistribution distribution(Run run, Engine engine) {
        Target target = Target.of(run, engine).orElse(null);
        if (target != null && target.settings().home() != null) {
            return Installation.inFolder(target, engine);
        }
        return target != null && target.settings().image() != null
                ? Installation.forImage(target, engine)
                : SparkDistribution.resolve(run, engine);
    }

    /** How to start a new server for the engine, never adopting one that an earlier run has kept. */
    Recipe fresh(Engine engine) {
        return new Recipes(run, memo, false, change).of(engine, false);
    }

    /** Recipes for servers that see the files through this shadow, and so are never kept. */
    Recipes in(ShadowFolder shadow) {
        return new Recipes(run, memo, false, shadow::around);
    }

    private Launch launch(Engine engine, SparkDistribution spark, boolean plannerOnly) {
        return change.apply(Launch.of(run, memo, engine, spark, plannerOnly));
    }

    private Recipe local(Launch launch) {

        requireSupportedJava(launch.spark().version());
        // A kept server would hold on to the GPU between runs.
        if (keeping && !launch.holdsGpu()) {
            return new Recipe(launch.identity(), false, () -> KeptServers.obtain(launch));
        }
        return new Recipe(launch.identity(), launch.holdsGpu(), () -> LocalServer.startWorking(launch));
    }

    private static Recipe contained(Launch launch, TargetSettings settings) {
        Container container = containerFor(launch, settings);
        String home = imageHome(settings);
        return own(launch, container + home, () -> {
            Path folder = WorkFolders.create(launch.cache(), "spark");
            return LocalServer.start(
                    launch,
                    folder,
                    command -> ChildJvm.startIn(
                            launch.cache(), container, launch.name(), onImage(command, launch, home), folder));
        });
    }

    static Container containerFor(Launch launch, TargetSettings settings) {
        List<Path> mounts = new ArrayList<>(launch.spark().extraJars());
        Objects.requireNonNullElse(settings.mounts(), List.<String>of()).forEach(path -> mounts.add(Path.of(path)));
        Long memory = settings.memory() == null
                ? null
                : ByteSize.parse(settings.memory()).bytes();
        return new Container(String.valueOf(settings.image()), memory, launch.holdsGpu(), mounts);
    }

    static String imageHome(TargetSettings settings) {
        return Objects.requireNonNullElse(settings.imageHome(), USUAL_IMAGE_HOME);
    }

    /** Rewrites a command to use the image's own Spark jars in place of Maven's. */
    static ChildJvm.Command onImage(ChildJvm.Command command, Launch launch, String imageHome) {
        String mavenJars = launch.spark().classPath().get(0);
        List<String> classPath = command.classPath().stream()
                .map(entry -> entry.equals(mavenJars) ? imageHome + "/jars/*" : entry)
                .toList();
        Map<String, String> environment = new HashMap<>(command.environment());
        environment.put("SPARK_HOME", imageHome);
        return new ChildJvm.Command(
                command.jvmOptions(), classPath, command.mainClass(), command.arguments(), environment);
    }

    private static Recipe own(Launch launch, String where, Supplier<Server> start) {
        return new Recipe(launch.identity() + where, launch.holdsGpu(), () -> HealthCheck.require(start.get(), launch));
    }

    static void requireSupportedJava(Version spark) {
        int java = Runtime.version().feature();
        int newest = spark.major() < 4 ? 17 : spark.minor() < 2 ? 21 : Integer.MAX_VALUE;
        if (java > newest) {
            throw AssayException.infrastructure(
                    "Spark " + spark + " does not run on Java " + java + ". Point JAVA_HOME at a JDK 17.");
        }
    }
}
