package io.sparkassay.lint;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The executors that a configuration asks for, against those that the GPUs allow.
 *
 * @param wanted unknown where the application takes whatever is free
 * @param gpus the cluster's GPUs, if they are known
 */
public record ExecutorCount(
        @Nullable Integer wanted, int gpusEach, @Nullable Integer gpus) {
    static ExecutorCount of(Conf conf, Surroundings around) {
        int each = conf.count(Conf.EXECUTOR_GPUS).orElse(0);
        return new ExecutorCount(wanted(conf).orElse(null), each, around.gpus());
    }

    private static Optional<Integer> wanted(Conf conf) {
        if (conf.is("spark.dynamicAllocation.enabled", "true")) {
            return conf.count("spark.dynamicAllocation.maxExecutors");
        }
        if (conf.manager() == Conf.Manager.STANDALONE) {
            return conf.count(Conf.CORES_MAX)
                    .flatMap(max -> conf.count(Conf.EXECUTOR_CORES).map(cores -> max / cores));
        }
        return conf.count(Conf.EXECUTOR_INSTANCES);
    }

    /** How many will start, where that follows from what is known. */
    public Optional<Integer> count() {
        if (wanted == null || gpusEach == 0) {
            return Optional.ofNullable(wanted);
        }
        return Optional.ofNullable(gpus).map(all -> Math.min(wanted, all / gpusEach));
    }

    String sentence() {
        String asked = "Executors: " + (wanted == null ? "as many as the cluster gives" : wanted + " asked for");
        if (gpusEach == 0) {
            return asked + ", with no GPU reserved.";
        }
        String each = asked + ", each with " + gpusEach + " GPU";
        if (gpus != null) {
            return each + "; the cluster's " + gpus + " GPU can hold " + gpus / gpusEach + ".";
        }
        return each + (wanted == null ? "." : ", so the cluster needs " + (long) wanted * gpusEach + " GPU.");
    }

    List<Problem> problems(Conf conf) {
        List<Problem> problems = new ArrayList<>();
        if (wanted != null && wanted == 0) {
            problems.add(Problem.error(
                    "no-executor",
                    Conf.CORES_MAX,
                    Conf.CORES_MAX + " is less than " + Conf.EXECUTOR_CORES + ", so no executor can start.",
                    Fix.write(Conf.CORES_MAX, conf.count(Conf.EXECUTOR_CORES).orElse(1))));
        }
        againstGpus(conf).ifPresent(problems::add);
        return problems;
    }

    private Optional<Problem> againstGpus(Conf conf) {
        int most = Math.min(
                gpus == null ? Integer.MAX_VALUE : gpus,
                conf.count(Conf.WORKER_GPUS).orElse(Integer.MAX_VALUE));
        if (gpusEach > most) {
            return Optional.of(Problem.error(
                    "no-executor",
                    Conf.EXECUTOR_GPUS,
                    "An executor asks for " + gpusEach + " GPU and no machine offers more than " + most
                            + ", so jobs wait for ever.",
                    most == 0
                            ? Fix.delete(List.of(Conf.EXECUTOR_GPUS, Conf.TASK_GPUS))
                            : Fix.write(Conf.EXECUTOR_GPUS, most)));
        }
        if (gpusEach == 0 || gpus == null || wanted == null || wanted == gpus / gpusEach) {
            return Optional.empty();
        }
        int room = gpus / gpusEach;
        String key = countKey(conf);
        int perExecutor =
                key.equals(Conf.CORES_MAX) ? conf.count(Conf.EXECUTOR_CORES).orElse(1) : 1;
        String effect = wanted > room ? "The others never start." : "The other GPUs stay idle.";
        return Optional.of(Problem.warning(
                "executors-against-gpus",
                key,
                "Executors asked for: " + wanted + ". Executors that the GPUs can hold: " + room + ". " + effect,
                Fix.write(key, (long) room * perExecutor)));
    }

    private static String countKey(Conf conf) {
        if (conf.is("spark.dynamicAllocation.enabled", "true")) {
            return "spark.dynamicAllocation.maxExecutors";
        }
        return conf.manager() == Conf.Manager.STANDALONE ? Conf.CORES_MAX : Conf.EXECUTOR_INSTANCES;
    }
}
