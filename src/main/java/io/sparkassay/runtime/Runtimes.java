package io.sparkassay.runtime;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Run;
import io.sparkassay.config.TargetSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides where an engine runs. */
final class Runtimes {
    private static final String USUAL_IMAGE_HOME = "/opt/spark";

    private Runtimes() {}

    /**
     * A server that could be started.
     *
     * @param key equal for interchangeable servers
     * @param holdsGpu it would pool nearly all the memory of this machine's GPU
     */
    record Recipe(String key, boolean holdsGpu, Supplier<Server> start) {}

    static Gpu gpu(Engine engine) {
        Optional<RemoteServer> remote =
                Target.of(engine).filter(Target::isRemote).map(RemoteServer::at);
        remote.ifPresent(server -> server.requireFit(engine));
        return remote.map(RemoteServer::gpu).orElseGet(Gpu::onThisMachine);
    }

    static Recipe recipe(Engine engine, boolean plannerOnly) {
        Target target = Target.of(engine).orElse(null);
        if (target == null) {
            return local(Launch.of(engine, SparkDistribution.resolve(engine), plannerOnly));
        }
        TargetSettings settings = target.settings();
        if (settings.home() != null) {
            return local(Launch.of(engine, Installation.inFolder(target, engine), plannerOnly));
        }
        if (settings.image() != null) {
            Container.requireEngine("The target " + target.name());
            return contained(Launch.of(engine, Installation.forImage(target, engine), plannerOnly), settings);
        }
        Integer executors = settings.executors();
        if (executors != null) {
            Launch launch = Launch.of(engine, SparkDistribution.resolve(engine), plannerOnly);
            return own(launch, "x" + executors, () -> StandaloneServer.start(launch, executors));
        }
        RemoteServer remote = RemoteServer.at(target);
        remote.requireFit(engine);
        return new Recipe(target.name() + settings.hashCode(), false, () -> remote);
    }

    private static Recipe local(Launch launch) {
        Supplier<Server> start = () -> LocalServer.start(launch);
        requireSupportedJava(launch.spark().version());
        // A kept server would hold on to the GPU between runs.
        if (Run.current().options().keepServers() && !holdsGpu(launch)) {
            return new Recipe(
                    launch.identity(), false, () -> KeptServers.obtain(launch, server -> proven(server, launch)));
        }
        return own(launch, "", start);
    }

    private static Recipe contained(Launch launch, TargetSettings settings) {
        List<Path> mounts = new ArrayList<>(launch.spark().extraJars());
        Objects.requireNonNullElse(settings.mounts(), List.<String>of()).forEach(path -> mounts.add(Path.of(path)));
        Long memory = settings.memory() == null
                ? null
                : ByteSize.parse(settings.memory()).bytes();
        Container container = new Container(String.valueOf(settings.image()), memory, holdsGpu(launch), mounts);
        String home = Objects.requireNonNullElse(settings.imageHome(), USUAL_IMAGE_HOME);
        return own(launch, container + home, () -> {
            Path folder = WorkFolders.create("spark");
            return LocalServer.start(
                    launch,
                    folder,
                    command -> ChildJvm.startIn(container, launch.name(), onImage(command, launch, home), folder));
        });
    }

    /** The same command on the image's own Spark. */
    private static ChildJvm.Command onImage(ChildJvm.Command command, Launch launch, String imageHome) {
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
        return new Recipe(launch.identity() + where, holdsGpu(launch), () -> proven(start.get(), launch));
    }

    private static boolean holdsGpu(Launch launch) {
        return launch.software().accelerator().needsGpu()
                && !launch.software().plannerOnly();
    }

    private static void requireSupportedJava(Version spark) {
        int java = Runtime.version().feature();
        int newest = spark.major() < 4 ? 17 : spark.minor() < 2 ? 21 : Integer.MAX_VALUE;
        if (java > newest) {
            throw AssayException.infrastructure(
                    "Spark " + spark + " does not run on Java " + java + ". Point JAVA_HOME at a JDK 17.");
        }
    }

    private static Server proven(Server server, Launch launch) {
        try {
            Proof.check(server, launch.spark().version());
            return server;
        } catch (AssayException e) {
            String log = server.log().map(file -> file.since(0)).orElse("");
            server.discard();
            throw Unworkable.judge(launch.spark(), e, log);
        }
    }
}
