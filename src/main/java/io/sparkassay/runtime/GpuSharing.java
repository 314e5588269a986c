package io.sparkassay.runtime;

import io.sparkassay.config.Run;
import java.util.HashMap;
import java.util.Map;

/** What a side needs in order to use this machine's GPUs beside the other side, and to be timed fairly against it. */
public final class GpuSharing {
    private static final String EXECUTOR_GPUS = "spark.executor.resource.gpu.amount";

    private final Run run;

    private GpuSharing(Run run) {
        this.run = run;
    }

    /** The engine with the settings that let it share the GPUs with the other. The user's own settings win. */
    public static Engine beside(Run run, Engine engine, Engine other) {
        return new GpuSharing(run).fitted(engine, other);
    }

    private Engine fitted(Engine engine, Engine other) {
        if (isRemote(engine) || !(usesGpu(engine) || usesGpu(other))) {
            return engine;
        }
        // A query's own GPU time and memory are only in the event log, and writing one takes time on either side.
        Map<String, String> added = new HashMap<>(Map.of("spark.eventLog.enabled", "true"));
        if (usesGpu(engine) && engine.accelerator() instanceof GpuPlugin plugin) {
            if (hasCardForEachExecutor(engine)) {
                added.put(EXECUTOR_GPUS, "1");
                // A task's share of the GPU is so small that the cores alone limit the number of tasks.
                added.put("spark.task.resource.gpu.amount", "0.01");
            }
            int processes = onFirstCard(engine) + onFirstCard(other);
            if (processes > 1) {
                added.putAll(plugin.share(processes, GpuCard.onThisMachine(run), engine.allSettings()));
            }
        }
        added.keySet().removeAll(engine.allSettings().keySet());
        return engine.withSettings(added);
    }

    private boolean isRemote(Engine engine) {
        return Target.of(run, engine).filter(Target::isRemote).isPresent();
    }

    private boolean usesGpu(Engine engine) {
        return engine.accelerator().needsGpu()
                && !isRemote(engine)
                && Gpu.onThisMachine(run).present();
    }

    private int executors(Engine engine) {
        return Target.of(run, engine)
                .map(target -> target.settings().executors())
                .orElse(1);
    }

    private boolean hasCardForEachExecutor(Engine engine) {
        return executors(engine) > 1 && GpuCard.onThisMachine(run).size() >= executors(engine);
    }

    /** An executor that Spark gives no GPU takes the first. */
    private int onFirstCard(Engine engine) {
        if (!usesGpu(engine)) {
            return 0;
        }
        return hasCardForEachExecutor(engine) || engine.allSettings().containsKey(EXECUTOR_GPUS)
                ? 1
                : executors(engine);
    }
}
