package io.sparkassay.runtime.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Secrets;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A real standalone master and one worker, on loopback and closed to anyone without our secret. */
final class StandaloneCluster implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int PATIENCE_MILLIS = 10_000;

    private final Launch launch;
    private final Path folder;
    private final String secret = UUID.randomUUID().toString();
    private final int port = Ports.free();
    private final int masterUi = Ports.free();
    private final int workerUi = Ports.free();
    private final ChildJvm master;
    private final ChildJvm worker;

    /** Kept so that the executors of a worker that was killed can still be found. */
    private final Set<ProcessHandle> seenExecutors = new HashSet<>();

    private StandaloneCluster(Launch launch, StandaloneWorker offer) {
        this.launch = launch;
        this.folder = WorkFolders.create(launch.cache(), "cluster");
        Secrets.remember(secret);
        Map<String, String> gpus = gpuSettings(offer);
        // A worker that finds no master tries again only after many seconds.
        this.master = daemon("master.Master", Map.of(), port, masterUi, List.of());
        try {
            master.await("listen", launch.startLimit(), () -> Ports.isListening(masterUi));
            List<String> arguments = List.of(
                    "--cores",
                    String.valueOf(offer.cores()),
                    "--memory",
                    offer.memoryMebibytes() + "m",
                    "--work-dir",
                    folder.resolve("executors").toString(),
                    url());
            this.worker = daemon("worker.Worker", gpus, Ports.free(), workerUi, arguments);
        } catch (AssayException e) {
            master.close();
            Folders.delete(folder);
            throw e;
        }
    }

    /** Returns once the worker has registered. */
    static StandaloneCluster start(Launch launch, StandaloneWorker offer) {
        Progress.say("Starting a standalone master and a worker with " + offer);
        StandaloneCluster cluster = new StandaloneCluster(launch, offer);
        try {
            cluster.worker.await(
                    "register with the master",
                    launch.startLimit(),
                    () -> cluster.masterState()
                            .filter(state -> state.path("aliveworkers").asInt() > 0)
                            .isPresent());
            return cluster;
        } catch (AssayException e) {
            cluster.close();
            throw e;
        }
    }

    private Map<String, String> gpuSettings(StandaloneWorker offer) {
        if (offer.gpus() == 0) {
            return Map.of();
        }
        String amount = "spark.worker.resource.gpu.amount";
        String script = offer.discoveryScript();
        if (script != null) {
            return Map.of(amount, String.valueOf(offer.gpus()), "spark.worker.resource.gpu.discoveryScript", script);
        }
        Path file = folder.resolve("gpus.json");
        try {
            JSON.writeValue(
                    file.toFile(),
                    List.of(Map.of(
                            "id", Map.of("componentName", "spark.worker", "resourceName", "gpu"),
                            "addresses",
                                    IntStream.range(0, offer.gpus())
                                            .mapToObj(String::valueOf)
                                            .toList())));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write " + file, e);
        }
        return Map.of(amount, String.valueOf(offer.gpus()), "spark.worker.resourcesFile", file.toString());
    }

    private ChildJvm daemon(String className, Map<String, String> own, int rpcPort, int uiPort, List<String> more) {
        String role = className.substring(0, className.indexOf('.'));
        Path home = folder.resolve(role);
        Properties settings = new Properties();
        settings.putAll(own);
        settings.putAll(authentication());
        // Spark 4 would take applications from anyone over REST.
        settings.putAll(Map.of("spark.master.rest.enabled", "false", "spark.ui.killEnabled", "false"));
        try (Writer file = Files.newBufferedWriter(Files.createDirectories(home).resolve("spark.properties"))) {
            settings.store(file, null);
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write to " + home, e);
        }
        List<String> options = new ArrayList<>(SparkDistribution.jvmOptions());
        options.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + home));
        List<String> arguments = new ArrayList<>(List.of(
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(rpcPort),
                "--webui-port",
                String.valueOf(uiPort),
                "--properties-file",
                "spark.properties"));
        arguments.addAll(more);
        Map<String, String> environment = new HashMap<>(launch.spark().environment());
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        List<String> classPath = List.of(launch.spark().home().resolve("jars") + "/*");
        return ChildJvm.start(
                launch.cache(),
                "The standalone " + role,
                new ChildJvm.Command(
                        options, classPath, "org.apache.spark.deploy." + className, arguments, environment),
                home);
    }

    String url() {
        return "spark://127.0.0.1:" + port;
    }

    Map<String, String> authentication() {
        return Map.of("spark.authenticate", "true", "spark.authenticate.secret", secret);
    }

    /** The master's own account of its workers and applications, unless it is too busy or not yet up. */
    Optional<JsonNode> masterState() {
        return state(masterUi);
    }

    Optional<JsonNode> workerState() {
        return state(workerUi);
    }

    private static Optional<JsonNode> state(int uiPort) {
        try {
            URLConnection page =
                    URI.create("http://127.0.0.1:" + uiPort + "/json/").toURL().openConnection(Proxy.NO_PROXY);
            page.setConnectTimeout(PATIENCE_MILLIS);
            page.setReadTimeout(PATIENCE_MILLIS);
            try (InputStream body = page.getInputStream()) {
                return Optional.of(JSON.readTree(body));
            }
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    Optional<String> causeOfDeath() {
        return master.causeOfDeath(false)
                .map(cause -> "The standalone master died. " + cause)
                .or(() -> worker.causeOfDeath(false).map(cause -> "The standalone worker died. " + cause));
    }

    LogFile masterLog() {
        return master.log();
    }

    LogFile workerLog() {
        return worker.log();
    }

    /** An executor's log. {@code stream} is stderr or stdout, and {@code executor} is an entry of the worker's state. */
    LogFile executorLog(JsonNode executor, String stream) {
        return new LogFile(folder.resolve("executors")
                .resolve(executor.path("appid").asText())
                .resolve(executor.path("id").asText())
                .resolve(stream));
    }

    synchronized List<ProcessHandle> executors() {
        if (worker.isAlive()) {
            ProcessHandle.of(worker.pid()).ifPresent(parent -> parent.children().forEach(seenExecutors::add));
        }
        seenExecutors.removeIf(executor -> !executor.isAlive());
        return List.copyOf(seenExecutors);
    }

    List<Long> daemonIds() {
        return Stream.of(master, worker).map(ChildJvm::pid).toList();
    }

    @Override
    public synchronized void close() {
        // With the master gone first, no executor is launched behind our back.
        master.close();
        List<ProcessHandle> executors = executors();
        worker.close();
        executors.forEach(ProcessHandle::destroyForcibly);
        Folders.delete(folder);
    }
}
