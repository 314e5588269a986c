package io.sparkassay.runtime.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Memo;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Spark Connect server on a standalone cluster of its own. When its executors keep exiting or it cannot get any, its
 * driver is stopped, so that the call in progress fails with that cause instead of waiting.
 */
public final class StandaloneServer implements Server {
    private final StandaloneCluster cluster;
    private final StandaloneWorker worker;
    private final StandaloneWatch watch;
    private final LocalServer driver;
    private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "assay-cluster-watch");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable String trouble;

    private StandaloneServer(Launch asked, StandaloneWorker worker) {
        this.worker = worker;
        this.cluster = StandaloneCluster.start(asked, worker);
        this.watch = new StandaloneWatch(cluster, worker, asked.settings());
        Launch launch = asked.with(driverSettings(cluster, asked));
        Path folder = WorkFolders.create(launch.cache(), "spark");
        try {
            this.driver = LocalServer.start(launch, folder, command -> {
                ChildJvm process = ChildJvm.start(launch.cache(), launch.name(), command, folder);
                keepWatching(process);
                return process;
            });
        } catch (AssayException e) {
            Optional<String> cause = cause(new LogFile(folder.resolve("output.log")));
            stopCluster();
            throw cause.map(text -> AssayException.infrastructure(launch.name() + " did not start. " + text))
                    .orElse(e);
        }
    }

    /** Returns once it listens. {@link HealthCheck#require} shows that it also works. */
    static StandaloneServer start(Launch launch, StandaloneWorker worker) {
        return new StandaloneServer(launch, worker);
    }

    /** Starts a server with this many executors, of one core each unless the settings say otherwise. */
    public static StandaloneServer start(Launch launch, int executors) {
        Launch sized = sized(launch, executors);
        return start(sized, StandaloneWorker.forExecutors(executors, sized.settings()));
    }

    static Launch sized(Launch launch, int executors) {
        Launch sized = launch.with(Map.of(
                "spark.executor.cores",
                launch.settings().getOrDefault("spark.executor.cores", "1"),
                "spark.scheduler.minRegisteredResourcesRatio",
                "1"));
        StandaloneWorker worker = StandaloneWorker.forExecutors(executors, sized.settings());
        return sized.with(Map.of("spark.cores.max", String.valueOf(worker.cores())));
    }

    static Map<String, String> driverSettings(StandaloneCluster cluster, Launch launch) {
        Map<String, String> settings = new HashMap<>(cluster.authentication());
        settings.put("spark.master", cluster.url());
        settings.put("spark.submit.deployMode", "client");
        settings.put("spark.driver.host", "127.0.0.1");
        settings.put("spark.driver.bindAddress", "127.0.0.1");
        settings.put(
                "spark.executor.extraClassPath",
                Stream.concat(
                                launch.spark().extraJars().stream().map(Path::toString),
                                Stream.ofNullable(launch.settings().get("spark.executor.extraClassPath")))
                        .collect(Collectors.joining(File.pathSeparator)));
        settings.put(
                "spark.executor.defaultJavaOptions",
                String.join(" ", SparkDistribution.jvmOptions()) + " "
                        + launch.settings().getOrDefault("spark.executor.defaultJavaOptions", ""));
        settings.values().removeIf(String::isEmpty);
        return settings;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with its executor, and has no result.
    private void keepWatching(ChildJvm process) {
        watcher.scheduleWithFixedDelay(() -> look(process), 1, 1, TimeUnit.SECONDS);
    }

    private void look(ChildJvm process) {
        cluster.executors();
        if (cause(process.log()).isPresent()) {
            watcher.shutdown();
            process.close();
        }
    }

    private synchronized Optional<String> cause(LogFile driverLog) {
        if (trouble == null) {
            trouble = watch.trouble(driverLog).orElse(null);
        }
        return Optional.ofNullable(trouble);
    }

    /** The GPU addresses that the master says the worker registered. */
    public List<String> registeredGpus() {
        JsonNode master = cluster.masterState()
                .orElseThrow(() -> AssayException.infrastructure(
                        cluster.causeOfDeath().orElse("The standalone master does not answer.")));
        return master.at("/workers/0/resources/gpu/addresses")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** The executors that the master has started and that have not ended, whether or not they are ready. */
    public List<Long> executorProcessIds() {
        return cluster.executors().stream().map(ProcessHandle::pid).sorted().toList();
    }

    @Override
    public String name() {
        return driver.name();
    }

    @Override
    public Endpoint endpoint() {
        return driver.endpoint();
    }

    @Override
    public Optional<String> causeOfDeath(boolean suspected) {
        return driver.log().flatMap(this::cause).or(() -> driver.causeOfDeath(suspected));
    }

    @Override
    public boolean hasFirstConnect() {
        return driver.hasFirstConnect();
    }

    @Override
    public String place() {
        return "a standalone cluster on this machine, whose worker offers " + worker;
    }

    @Override
    public Software software() {
        return driver.software();
    }

    @Override
    public boolean isAlive() {
        return trouble == null && driver.isAlive();
    }

    @Override
    public Cache cache() {
        return driver.cache();
    }

    @Override
    public Memo memo() {
        return driver.memo();
    }

    @Override
    public Optional<Path> warehouse() {
        return driver.warehouse();
    }

    @Override
    public Optional<URI> ui() {
        return driver.ui();
    }

    @Override
    public List<Long> processIds() {
        return Stream.of(driver.processIds(), executorProcessIds(), cluster.daemonIds())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Optional<LogFile> log() {
        return driver.log();
    }

    @Override
    public Optional<Path> eventLogs() {
        return driver.eventLogs();
    }

    @Override
    public void close() {
        try {
            stopCluster();
        } finally {
            driver.discard();
        }
    }

    private void stopCluster() {
        watcher.shutdownNow();
        cluster.close();
    }
}
