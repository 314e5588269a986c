package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.lint.CpuSide;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.LintFindings;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.server.StandaloneServer;
import io.sparkassay.runtime.server.StandaloneWorker;
import io.sparkassay.scenario.ScenarioState;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The standalone cluster that a scenario starts for its candidate. */
public final class Cluster {
    private static final Pattern DEVICE = Pattern.compile("GPU \\d+:");
    private static final String SCRIPT = "spark.worker.resource.gpu.discoveryScript";

    private final Side candidate;
    private final SettingsFile file;
    private final ScenarioState scenario;
    private @Nullable Started started;

    /** The GPUs are declared where this machine lacks them. */
    public record Started(StandaloneServer server, Diagnosis diagnosis, boolean declaredGpus, List<String> packages) {
        public TaskSlots slots() {
            return diagnosis.slots();
        }
    }

    public Cluster(ScenarioState scenario, Sides sides, SettingsFile file) {
        this.scenario = scenario;
        this.candidate = sides.candidate();
        this.file = file;
    }

    public void requireGpu() {
        Gpu gpu = Gpu.onThisMachine(scenario.run());
        scenario.findings().noting(() -> {
            if (!gpu.present()) {
                throw Unavailable.skip(
                        Unavailable.Want.GPU,
                        "No GPU for a standalone worker (" + gpu.evidence() + "), so it did not run.");
            }
        });
    }

    public void requireRegisteredGpus(int expected) {
        scenario.findings()
                .check(ClusterFindings.gpus(
                        started().server().registeredGpus(), expected, started().declaredGpus()));
    }

    public void start(int cores, long memoryBytes, int gpus) {
        if (started != null) {
            throw AssayException.badInput("The candidate is already on a standalone worker.");
        }
        Gpu gpu = Gpu.onThisMachine(scenario.run());
        long listed = DEVICE.matcher(gpu.evidence()).results().count();
        boolean declared = gpus > 0 && (!gpu.present() || (listed > 0 && listed < gpus));
        // The user's script would look for real GPUs, and a path from another machine cannot be run.
        String script = file.value(SCRIPT)
                .map(File::new)
                .filter(path -> !declared && path.isFile())
                .map(File::getAbsolutePath)
                .orElse(null);
        StandaloneWorker worker = new StandaloneWorker(cores, memoryBytes >> 20, gpus, script);

        Map<String, String> settings = new TreeMap<>(file.asWritten());
        settings.keySet().removeIf(SettingsFile::isPlacement);
        Diagnosis diagnosis = scenario.limit().paused(() -> diagnose(settings, worker));
        scenario.findings().require(LintFindings.unclaimed(file.subject() + " on this worker", diagnosis));

        settings.keySet().removeIf(key -> !key.contains(".resource.gpu."));
        candidate.change(engine -> engine.withSettings(settings));
        if (declared) {
            scenario.findings()
                    .add(ClusterFindings.schedulingCheck(gpu.present() ? "this machine has fewer" : gpu.evidence()));
            candidate.change(CpuSide::withoutGpu);
        }
        candidate.requireRunnable();
        Engine engine = candidate.engine();
        StandaloneServer server =
                scenario.limit().paused(() -> scenario.services().servers().startOwn(scenario.run(), engine, worker));
        started = new Started(server, diagnosis, declared, engine.packages());
        candidate.keeper().use(server);
        scenario.limit().paused(candidate::session);
    }

    private Diagnosis diagnose(Map<String, String> application, StandaloneWorker worker) {
        Map<String, String> settings = new TreeMap<>(application);
        settings.put("spark.master", "spark://127.0.0.1:0");
        settings.put("spark.worker.resource.gpu.amount", String.valueOf(worker.gpus()));
        String script = worker.discoveryScript();
        settings.put(
                script == null ? "spark.worker.resourcesFile" : SCRIPT, Objects.requireNonNullElse(script, "ours"));
        // Without this key, one executor takes every core that it may.
        String most = settings.getOrDefault("spark.cores.max", "");
        int cores = most.matches("\\d{1,9}") ? Math.min(worker.cores(), Integer.parseInt(most)) : worker.cores();
        settings.putIfAbsent("spark.executor.cores", String.valueOf(cores));
        return Lint.check(
                settings,
                Surroundings.of(scenario.run(), candidate.engine().version(), settings)
                        .onHardware(worker.gpus(), worker.memoryMebibytes() << 20));
    }

    public Started started() {
        if (started == null) {
            throw AssayException.badInput("No cluster is running. Put \"When the candidate starts on a standalone "
                    + "worker with 4 cores, 16 GB and 1 GPU\" before this step.");
        }
        return started;
    }

    public Optional<Integer> executorProcesses() {
        return Optional.ofNullable(started)
                .map(cluster -> cluster.server().executorProcessIds().size());
    }

    /** A running cluster cannot take on a package. */
    public void requireHas(String sparkPackage, String step) {
        if (started != null && !started.packages().contains(sparkPackage)) {
            throw AssayException.badInput("Put " + step + " before the step that starts the standalone worker.");
        }
    }
}
