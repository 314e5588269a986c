package io.sparkassay.lint;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Settings as their author meant them. A value that cannot be read is absent here, and {@link ValueRules} says why. */
public record Conf(Map<String, String> written) {
    public static final String MASTER = "spark.master";
    public static final String PLUGINS = "spark.plugins";
    public static final String EXECUTOR_CORES = "spark.executor.cores";
    public static final String EXECUTOR_MEMORY = "spark.executor.memory";
    public static final String EXECUTOR_INSTANCES = "spark.executor.instances";
    public static final String OVERHEAD = "spark.executor.memoryOverhead";
    public static final String CORES_MAX = "spark.cores.max";
    public static final String TASK_CPUS = "spark.task.cpus";
    public static final String TASK_GPUS = "spark.task.resource.gpu.amount";
    public static final String EXECUTOR_GPUS = "spark.executor.resource.gpu.amount";
    public static final String WORKER_GPUS = "spark.worker.resource.gpu.amount";
    public static final String DRIVER_GPUS = "spark.driver.resource.gpu.amount";

    /** The kinds of cluster manager that hand out GPUs differently. */
    public enum Manager {
        LOCAL,
        STANDALONE,
        YARN,
        KUBERNETES,
        UNKNOWN;

        public boolean runsContainers() {
            return this == YARN || this == KUBERNETES;
        }
    }

    public boolean has(String key) {
        return written.containsKey(key);
    }

    public Optional<String> text(String key) {
        return Optional.ofNullable(written.get(key)).map(ValueRules::withoutComment);
    }

    public List<String> list(String key) {
        return text(key).stream()
                .flatMap(value -> Arrays.stream(value.split(",")))
                .map(String::strip)
                .toList();
    }

    /** A whole number above zero. */
    public Optional<Integer> count(String key) {
        return text(key).filter(ValueType.COUNT::accepts).map(Integer::valueOf).filter(count -> count > 0);
    }

    /** A number above zero. */
    public Optional<Double> amount(String key) {
        return text(key).filter(ValueType.NUMBER::accepts).map(Double::valueOf).filter(amount -> amount > 0);
    }

    /** In bytes, where a bare number counts in the given unit. */
    public Optional<Long> size(String key, long unit) {
        return text(key).flatMap(value -> ValueType.bytes(value, unit));
    }

    public boolean is(String key, String value) {
        return text(key).filter(value::equalsIgnoreCase).isPresent();
    }

    public Manager manager() {
        String master = text(MASTER).orElse("");
        if (master.equals("local") || master.startsWith("local[")) {
            return Manager.LOCAL;
        }
        if (master.startsWith("k8s:")) {
            return Manager.KUBERNETES;
        }
        if (master.equals("yarn")) {
            return Manager.YARN;
        }
        boolean standaloneKeys = master.isEmpty() && (has(CORES_MAX) || has(WORKER_GPUS));
        return master.startsWith("spark://") || standaloneKeys ? Manager.STANDALONE : Manager.UNKNOWN;
    }
}
