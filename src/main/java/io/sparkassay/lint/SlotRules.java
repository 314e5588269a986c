package io.sparkassay.lint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Task and executor amounts that Spark refuses, cannot schedule, or turns into idle cores. */
final class SlotRules {
    private SlotRules() {}

    static List<Problem> check(Conf conf, TaskSlots slots, @Nullable String spark) {
        List<Problem> problems = new ArrayList<>();
        if (Objects.equals(slots.byCores(), 0)) {
            problems.add(Problem.error(
                    "no-task-slot",
                    Conf.TASK_CPUS,
                    "A task asks for more cores than an executor has, so Spark refuses to start.",
                    Fix.write(Conf.TASK_CPUS, 1)));
        }
        Optional<Problem> gpu = conf.manager() == Conf.Manager.LOCAL ? onLocalMaster(conf) : share(conf, slots, spark);
        gpu.ifPresent(problems::add);
        return problems;
    }

    private static Optional<Problem> onLocalMaster(Conf conf) {
        List<String> amounts = Stream.of(Conf.TASK_GPUS, Conf.EXECUTOR_GPUS)
                .filter(key -> conf.amount(key).isPresent())
                .toList();
        if (amounts.isEmpty()) {
            return Optional.empty();
        }
        if (!amounts.contains(Conf.TASK_GPUS)) {
            return Optional.of(Problem.warning(
                    "gpu-on-local-master",
                    Conf.EXECUTOR_GPUS,
                    "A local master has no executors, so this reserves no GPU.",
                    Fix.delete(amounts)));
        }
        return Optional.of(Problem.error(
                "gpu-on-local-master",
                Conf.TASK_GPUS,
                "A local master has no GPUs to hand out, so with GPU amounts Spark does not start or its jobs wait "
                        + "for ever. A plugin finds the GPU by itself there.",
                Fix.delete(amounts)));
    }

    private static Optional<Problem> share(Conf conf, TaskSlots slots, @Nullable String spark) {
        if (conf.amount(Conf.TASK_GPUS).isEmpty()) {
            return Optional.empty();
        }
        double share = conf.amount(Conf.TASK_GPUS).get();
        int gpus = conf.count(Conf.EXECUTOR_GPUS).orElse(0);
        if (gpus == 0) {
            boolean unreadable = conf.has(Conf.EXECUTOR_GPUS) && !conf.is(Conf.EXECUTOR_GPUS, "0");
            if (!conf.has(Conf.EXECUTOR_GPUS) && conf.manager() == Conf.Manager.UNKNOWN) {
                return Optional.of(Problem.warning(
                        "no-task-slot",
                        Conf.TASK_GPUS,
                        "Tasks ask for a GPU but executors ask for none. Spark refuses to start, unless the platform sets that itself, as Databricks does.",
                        Fix.write(Conf.EXECUTOR_GPUS, 1)));
            }
            return unreadable
                    ? Optional.empty()
                    : Optional.of(Problem.error(
                            "no-task-slot",
                            Conf.TASK_GPUS,
                            "Tasks ask for a GPU but executors ask for none, so Spark refuses to start.",
                            Fix.write(Conf.EXECUTOR_GPUS, 1)));
        }
        Integer byCores = slots.byCores();
        Fix fix = byCores == null
                ? Fix.write(Conf.TASK_GPUS, "0.01").withAdvice("Small enough to leave the limit to the cores:")
                : Fix.write(Conf.TASK_GPUS, TaskSlots.shareFor((byCores + gpus - 1) / gpus));
        if (share > gpus) {
            return Optional.of(Problem.error(
                    "no-task-slot",
                    Conf.TASK_GPUS,
                    "A task asks for more GPUs than an executor has, so Spark refuses to start.",
                    fix));
        }
        boolean spark3 = spark != null && spark.startsWith("3.");
        if (share % 1 != 0 && share > (spark3 ? 0.5 : 1)) {
            return Optional.of(Problem.error(
                    "bad-value",
                    Conf.TASK_GPUS,
                    Conf.TASK_GPUS + " must be a whole number, or at most 0.5 on Spark 3 and 1 on Spark 4.",
                    fix));
        }
        int byGpus = Objects.requireNonNull(slots.byGpus());
        if (byCores == null ? byGpus > 1 : byGpus >= byCores) {
            return Optional.empty();
        }
        String tasks = byGpus == 1 ? "one task" : byGpus + " tasks";
        String room = byCores == null ? "however many cores it has" : "although its cores allow " + byCores;
        return Optional.of(Problem.warning(
                "idle-cores",
                Conf.TASK_GPUS,
                "The GPU amount lets an executor run " + tasks + " at a time, " + room + ".",
                fix));
    }
}
