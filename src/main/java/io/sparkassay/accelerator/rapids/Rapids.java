package io.sparkassay.accelerator.rapids;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.Declined;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import io.sparkassay.connect.Session;
import io.sparkassay.lint.AcceleratorRules;
import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.gpu.GpuSource;
import io.sparkassay.probe.gpu.TaskFigures;
import io.sparkassay.runtime.GpuCard;
import io.sparkassay.runtime.GpuPlugin;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.resolve.Bundle;
import io.sparkassay.runtime.resolve.PluginSource;
import io.sparkassay.work.ml.GpuBackEnd;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** NVIDIA's plugin for GPUs. Without a GPU, its planner still says what would run there. */
public final class Rapids
        implements Accelerator, PluginSource, GpuPlugin, AcceleratorRules.Source, TaskFigures, GpuBackEnd {
    static final String PREFIX = "spark.rapids.";
    static final String PLUGIN = "com.nvidia.spark.SQLPlugin";
    static final String SWITCH = "spark.rapids.sql.enabled";

    /** The session extension that plans for a GPU without needing one. */
    private static final String PLANNER = "com.nvidia.spark.rapids.SQLExecPlugin";

    private static final String EXTENSIONS = "spark.sql.extensions";
    private static final Pattern COMMA = Pattern.compile("\\s*,\\s*");
    private static final Pattern NO_GPU =
            Pattern.compile("cudaError(InsufficientDriver|NoDevice|SystemDriverMismatch)");
    private static final List<String> START_UP_KEYS = List.of(
            "spark.rapids.sql.mode",
            "spark.rapids.sql.allowMultipleJars",
            "spark.rapids.sql.asyncRead.shuffle.enabled",
            "spark.rapids.sql.hybrid.loadBackend",
            "spark.rapids.sql.reader.chunked.memoryUsageRatio",
            "spark.rapids.sql.multiThreadedRead.",
            "spark.rapids.sql.python.gpu.enabled",
            "spark.rapids.sql.udfCompiler.enabled");

    @Override
    public String name() {
        return "RAPIDS";
    }

    @Override
    public String device() {
        return "GPU";
    }

    @Override
    public String devicePhrase() {
        return "the GPU";
    }

    @Override
    public boolean needsGpu() {
        return true;
    }

    @Override
    public String pluginClass() {
        return PLUGIN;
    }

    @Override
    public Map<String, String> switched(boolean on) {
        return Map.of(SWITCH, String.valueOf(on));
    }

    @Override
    public Map<String, String> planning() {
        // In explainOnly mode it leaves the plan as it was. The planner reads the mode from the session.
        return Map.of(SWITCH, "true", "spark.rapids.sql.mode", "executeOnGPU");
    }

    /** RAPIDS has neither of these functions, and its bridge to the CPU takes no aggregate and nothing random. */
    @Override
    public Optional<Declined> declined() {
        return Optional.of(new Declined("spark_partition_id() < 0 AND randn(0) > 0", "skewness(0) > 1"));
    }

    @Override
    public Optional<String> connectCaveat(String sparkVersion) {
        return Optional.of(
                        "NVIDIA supports RAPIDS behind Spark Connect only from Spark 3.5.6, unless the plugin is built for one Spark alone.")
                .filter(caveat -> sparkVersion.matches("3\\.(4\\.\\d+|5\\.[0-5])"));
    }

    @Override
    public Map<String, String> share(int processes, List<GpuCard> cards, Map<String, String> asked) {
        return RapidsPool.share(processes, cards, asked);
    }

    @Override
    public boolean takesWholeGpu(Map<String, String> settings) {
        return RapidsPool.takesAll(settings);
    }

    @Override
    public List<Fitness> fitness(Run run, Version spark, GpuCard card) {
        return RapidsBuild.of(plugin(run, spark).jars().get(0)).fitness(card, System.getProperty("os.arch"));
    }

    @Override
    public Map<String, String> backEndSettings(boolean atStartUp) {
        return Cuml.settings(atStartUp);
    }

    @Override
    public PlanDialect plans() {
        return new RapidsPlans();
    }

    @Override
    public boolean ownsKey(String key) {
        return key.startsWith(PREFIX);
    }

    @Override
    public boolean isSessionKey(String key) {
        return key.startsWith(PREFIX + "sql.")
                && START_UP_KEYS.stream().noneMatch(key::startsWith)
                && !key.endsWith(".multiThreadedRead.numThreads");
    }

    @Override
    public Map<Part, Pattern> switches() {
        return Map.of(
                Part.EXPRESSION, Pattern.compile("spark\\.rapids\\.sql\\.expression\\.(\\w+)"),
                Part.OPERATOR,
                        Pattern.compile("spark\\.rapids\\.sql\\.(?:exec|output)\\.((?!\\w*Scan)\\w+Exec|\\w+Command)"),
                Part.SCAN, Pattern.compile("spark\\.rapids\\.sql\\.(?:exec|input)\\.(\\w*Scan\\w*)"));
    }

    @Override
    public boolean ownsClass(String className) {
        return className.startsWith("com.nvidia.") || className.startsWith("rapids.");
    }

    @Override
    public boolean ownsJar(String fileName) {
        return fileName.startsWith(RapidsReleases.ARTIFACT);
    }

    @Override
    public Map<String, String> launchSettings(Map<String, String> asked, boolean plannerOnly) {
        Map<String, String> settings = new TreeMap<>(asked);
        if (!plannerOnly) {
            // A query's own GPU time and memory are only in the event log.
            settings.putIfAbsent("spark.eventLog.enabled", "true");
            return settings;
        }
        PLUGIN_LISTS.forEach(name -> settings.computeIfPresent(
                name,
                (key, list) -> COMMA.splitAsStream(list)
                        .filter(plugin -> !plugin.equals(PLUGIN))
                        .collect(Collectors.joining(","))));
        settings.merge(EXTENSIONS, PLANNER, (others, planner) -> others + "," + planner);
        settings.putAll(switched(false));
        settings.keySet().removeIf(key -> key.contains(".resource.gpu."));
        return settings;
    }

    /** Adaptive execution is off, or RAPIDS would give the stages that ran on the CPU as reasons for fallbacks. */
    @Override
    public Optional<Map<String, String>> screeningSettings() {
        return Optional.of(Map.of(
                SWITCH,
                "true",
                "spark.rapids.sql.mode",
                "explainOnly",
                "spark.rapids.sql.explain",
                "ALL",
                "spark.sql.adaptive.enabled",
                "false"));
    }

    @Override
    public boolean onlyPlansUnder(Map<String, String> settings) {
        return isLoadedBy(settings)
                ? settings.getOrDefault("spark.rapids.sql.mode", "").equalsIgnoreCase("explainOnly")
                : settings.getOrDefault(EXTENSIONS, "").contains(PLANNER);
    }

    @Override
    public List<String> substitutionsIn(Map<String, String> settings) {
        return Stream.ofNullable(settings.get(RapidsReleases.FORCED_SHIM))
                .map(shim -> "the RAPIDS shim " + shim + " is forced")
                .toList();
    }

    @Override
    public Optional<String> causeOfDeathIn(String log) {
        return NO_GPU.matcher(log)
                .results()
                .findFirst()
                .map(cuda -> "CUDA found no GPU with a driver that RAPIDS can use (" + cuda.group()
                        + "): install or update the NVIDIA driver, or run on a machine with a GPU.")
                .or(() -> RapidsPool.shortageIn(log));
    }

    /** Its retry errors are left out: it throws them to itself in the normal course of spilling. */
    @Override
    public List<String> outOfMemorySigns() {
        return List.of("\\b(?:GpuOOM|OffHeapOOM)\\b.*", "\\b(?:Gpu|Cpu)SplitAndRetryOOM: .*could not split.*");
    }

    @Override
    public List<String> outOfMemoryFailures() {
        return List.of("\\b(?:Gpu|Cpu|jni\\.)(?:SplitAnd)?RetryOOM\\b.*", "std::bad_alloc: out_of_memory.*");
    }

    @Override
    public Optional<String> adviceOnMemory(String sign) {
        if (sign.startsWith("Cpu") || sign.startsWith("OffHeap")) {
            return Optional.of(
                    "RAPIDS is short of host memory. Raise spark.executor.memoryOverhead, or give each executor fewer cores.");
        }
        return Optional.of(
                        "The GPU is short of memory. Give each task less, by lowering spark.sql.files.maxPartitionBytes or"
                                + " spark.rapids.sql.batchSizeBytes; run fewer at once, by lowering spark.rapids.sql.concurrentGpuTasks;"
                                + " or give RAPIDS more of the device, by raising spark.rapids.memory.gpu.allocFraction.")
                .filter(unused -> sign.startsWith("Gpu") || sign.startsWith("jni.") || sign.contains("std::bad_alloc"));
    }

    @Override
    public Bundle plugin(Run run, Version spark) {
        return RapidsReleases.forSpark(run, spark);
    }

    @Override
    public List<String> keys(Cache cache, List<Path> classPath) {
        return classPath.stream()
                .filter(jar -> ownsJar(jar.getFileName().toString()))
                .flatMap(jar -> RapidsKeys.of(jar, cache).names().stream())
                .toList();
    }

    @Override
    public AcceleratorRules rules(Run run, Version spark, Map<String, String> settings, @Nullable Path jar) {
        return RapidsRules.of(run, spark, settings, jar);
    }

    @Override
    public Set<GpuMetric> taskMetrics() {
        return RapidsAccumulators.METRICS;
    }

    @Override
    public GpuSource taskSource(JobHistory history, String sessionId) {
        return new RapidsAccumulators(history, sessionId);
    }

    @Override
    public GpuReading figuresOf(List<Stage> stages, String source) {
        return new GpuReading(
                new RapidsTotals(
                                stages.stream()
                                        .flatMap(stage -> stage.accumulators().stream())
                                        .toList(),
                                source)
                        .metrics(),
                List.of());
    }

    @Override
    public Optional<String> whyAbsent(Session session) {
        return Cuml.whyAbsent(session);
    }

    @Override
    public String toString() {
        return name();
    }
}
