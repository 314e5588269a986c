package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.ByteSize;
import io.sparkassay.lint.Conf;
import io.sparkassay.lint.ExecutorCount;
import io.sparkassay.lint.Fix;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.lint.ValueType;
import java.util.List;
import java.util.Optional;

/** An executor's memory, in bytes. The pinned pool lies outside the heap, and Spark does not count it. */
record HostMemory(long heap, long offHeap, long pinned, long overhead) {
    static final String PINNED_POOL = "spark.rapids.memory.pinnedPool.size";
    private static final long GIBIBYTE = 1L << 30;
    private static final long LEAST_OVERHEAD = 384 * ValueType.MEBIBYTE;

    /** Empty without a pinned pool, or when a size cannot be read. */
    static Optional<HostMemory> of(Conf conf) {
        String heapKey = conf.manager() == Conf.Manager.LOCAL ? "spark.driver.memory" : Conf.EXECUTOR_MEMORY;
        Optional<Long> heap = conf.has(heapKey) ? conf.size(heapKey, ValueType.MEBIBYTE) : Optional.of(GIBIBYTE);
        long pinned = conf.size(PINNED_POOL, 1).orElse(0L);
        if (pinned == 0 || heap.isEmpty()) {
            return Optional.empty();
        }
        long offHeap = conf.is("spark.memory.offHeap.enabled", "true")
                ? conf.size("spark.memory.offHeap.size", 1).orElse(0L)
                : 0;
        double factor = conf.amount("spark.executor.memoryOverheadFactor").orElse(0.1);
        long least = conf.size("spark.executor.minMemoryOverhead", ValueType.MEBIBYTE)
                .orElse(LEAST_OVERHEAD);
        long overhead =
                conf.size(Conf.OVERHEAD, ValueType.MEBIBYTE).orElse(Math.max(least, (long) (heap.get() * factor)));
        return Optional.of(new HostMemory(heap.get(), offHeap, pinned, overhead));
    }

    String sentence() {
        String sparkOffHeap = offHeap == 0 ? "" : " + " + new ByteSize(offHeap) + " off-heap";
        return "Host memory for each executor: at least %s (%s heap%s + %s pinned)."
                .formatted(new ByteSize(total()), new ByteSize(heap), sparkOffHeap, new ByteSize(pinned));
    }

    private long total() {
        return heap + offHeap + pinned;
    }

    List<Problem> problems(Conf conf, Surroundings around, ExecutorCount executors) {
        Conf.Manager manager = conf.manager();
        if (pinned >= overhead && (manager.runsContainers() || manager == Conf.Manager.UNKNOWN)) {
            String message = ("The pinned pool of %s leaves nothing of the executor's memory overhead of %s, "
                            + "so YARN or Kubernetes kills the container if the heap fills too.")
                    .formatted(new ByteSize(pinned), new ByteSize(overhead));
            Fix fix = Fix.write(Conf.OVERHEAD, ValueType.sizeText(pinned + Math.max(GIBIBYTE, heap / 10)));
            return List.of(Problem.warning("pinned-memory", PINNED_POOL, message, fix));
        }
        Long machine = around.memoryBytes();
        int together = onOneMachine(conf, executors);
        if (machine == null || total() <= machine / together) {
            return List.of();
        }
        long share = machine / together;
        long spare = share - heap - offHeap;
        String heapKey = manager == Conf.Manager.LOCAL ? "spark.driver.memory" : Conf.EXECUTOR_MEMORY;
        Fix fix = spare >= GIBIBYTE
                ? Fix.write(PINNED_POOL, ValueType.sizeText(spare / 2))
                : Fix.write(heapKey, ValueType.sizeText(share / 2))
                        .andWrite(PINNED_POOL, ValueType.sizeText(share / 8));
        return List.of(Problem.error(
                "pinned-memory",
                PINNED_POOL,
                "Heap and pinned pool come to %s x %s, and the machine has %s. Pinned memory cannot be swapped out."
                        .formatted(together, new ByteSize(total()), new ByteSize(machine)),
                fix));
    }

    private static int onOneMachine(Conf conf, ExecutorCount executors) {
        int byGpus = conf.count(Conf.WORKER_GPUS).orElse(1) / Math.max(1, executors.gpusEach());
        Integer wanted = executors.wanted();
        return Math.max(1, wanted == null ? byGpus : Math.min(wanted, byGpus));
    }
}
