package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Container;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.resolve.Artifacts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.Uuid;

/** A real single-node Kafka in KRaft mode, from Maven artifacts or an image, on loopback. */
public final class LocalBroker implements Broker {
    private static final String LOGGER = "org.slf4j:slf4j-simple:1.7.36";
    private static final List<String> JVM_OPTIONS = List.of(
            "-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    private static final String CONFIGURATION = """
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://127.0.0.1:%1$s,CONTROLLER://127.0.0.1:%2$s
            advertised.listeners=PLAINTEXT://127.0.0.1:%1$s
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%2$s
            log.dirs=data
            auto.create.topics.enable=false
            offsets.topic.replication.factor=1
            log.cleaner.dedupe.buffer.size=2097152
            log.segment.delete.delay.ms=0
            # A busy machine must not make the only broker look dead.
            broker.session.timeout.ms=120000
            """;

    private final String name;
    private final ChildJvm process;
    private final Path folder;
    private final int port;
    private final Duration patience;

    private interface Starter {
        ChildJvm start(ChildJvm.Command command, Path folder);
    }

    private LocalBroker(String name, ChildJvm process, Path folder, int port, Duration patience) {
        this.patience = patience;
        this.name = name;
        this.process = process;
        this.folder = folder;
        this.port = port;
    }

    public static LocalBroker start(Run run) {
        return start(run, UnaryOperator.identity());
    }

    /** Starts a broker, with a change to the text of its properties. */
    static LocalBroker start(Run run, UnaryOperator<String> change) {
        String version = run.settings().kafka().version();
        String name = "Kafka " + version;
        return start(
                run,
                name + " in a local process",
                jars(run, version),
                change,
                (command, folder) -> ChildJvm.start(run.cache(), name, command, folder));
    }

    static LocalBroker startIn(Run run, String image) {
        Container.requireEngine("Kafka");
        Container container = new Container(image, null, false, List.of());
        return start(
                run,
                "Kafka in a container of " + image,
                Path.of("/opt/kafka/libs"),
                UnaryOperator.identity(),
                (command, folder) -> ChildJvm.startIn(run.cache(), container, "Kafka", command, folder));
    }

    private static LocalBroker start(Run run, String name, Path jars, UnaryOperator<String> change, Starter starter) {
        List<String> classPath = List.of(jars + "/*");
        Progress.say("Starting " + name);
        Duration limit = run.settings().spark().startLimit();
        Path folder = WorkFolders.create(run.cache(), "kafka");
        int port = Ports.free();
        try {
            Files.writeString(
                    folder.resolve("kafka.properties"), change.apply(CONFIGURATION.formatted(port, Ports.free())));
            format(starter, classPath, folder, limit);
            ChildJvm process = starter.start(command(classPath, "kafka.Kafka", "kafka.properties"), folder);
            process.await("listen", limit, () -> Ports.isListening(port));
            return new LocalBroker(
                    name,
                    process,
                    folder,
                    port,
                    Duration.ofSeconds(run.settings().kafka().timeoutSeconds()));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write to " + folder, e);
        } catch (AssayException e) {
            Folders.delete(folder);
            throw e;
        }
    }

    private static void format(Starter starter, List<String> classPath, Path folder, Duration limit) {
        ChildJvm.Command command = command(
                classPath,
                "kafka.tools.StorageTool",
                "format",
                "--cluster-id=" + Uuid.randomUuid(),
                "-c",
                "kafka.properties");
        try (ChildJvm tool = starter.start(command, folder)) {
            tool.await(
                    "format its storage",
                    limit,
                    () -> Files.exists(folder.resolve("data").resolve("meta.properties")));
        }
    }

    private static ChildJvm.Command command(List<String> classPath, String main, String... arguments) {
        return new ChildJvm.Command(JVM_OPTIONS, classPath, main, List.of(arguments), Map.of());
    }

    private static Path jars(Run run, String version) {
        String kafka = "org.apache.kafka:kafka_2.13:" + version;
        return run.cache().entry("engines", "kafka-" + version, folder -> {
            try (Artifacts artifacts = Artifacts.open(run)) {
                if (artifacts.jar(kafka).isEmpty()) {
                    throw Unavailable.skip(
                            Unavailable.Want.ARTIFACT,
                            kafka + " is not in the Maven repositories. Set kafka.version or kafka.bootstrapServers.");
                }
                for (Artifacts.Jar jar : artifacts.withDependencies(List.of(kafka, LOGGER), List.of())) {
                    Files.copy(jar.file(), folder.resolve(jar.file().getFileName()));
                }
            }
        });
    }

    public long processId() {
        return process.pid();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String bootstrapServers() {
        return "127.0.0.1:" + port;
    }

    @Override
    public Duration patience() {
        return patience;
    }

    @Override
    public Optional<String> causeOfDeath() {
        return process.causeOfDeath(false);
    }

    @Override
    public void close() {
        process.close();
        Folders.delete(folder);
    }
}
