package io.sparkassay.lint;

import io.sparkassay.config.Nearest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Keys that Spark accepts without a word and then ignores. */
final class KeyRules {
    private static final Set<String> SCHEDULING_KEYS = Set.of(
            Conf.TASK_GPUS,
            Conf.EXECUTOR_GPUS,
            Conf.WORKER_GPUS,
            Conf.DRIVER_GPUS,
            "spark.executor.resource.gpu.discoveryScript",
            "spark.worker.resource.gpu.discoveryScript",
            "spark.driver.resource.gpu.discoveryScript",
            Conf.EXECUTOR_CORES,
            Conf.EXECUTOR_MEMORY,
            Conf.OVERHEAD,
            Conf.CORES_MAX,
            Conf.TASK_CPUS,
            Conf.PLUGINS);

    private static final Pattern SPARK_START_UP_KEY = Pattern.compile(
            "spark\\.(master|plugins|serializer|jars|cores\\.max|task\\.cpus|shuffle\\.manager|sql\\.extensions"
                    + "|sql\\.cache\\.serializer|(executor|driver|worker|task\\.resource|memory|kryo|dynamicAllocation)\\..*)");

    private KeyRules() {}

    static List<Problem> unknown(Conf conf, Surroundings around) {
        List<Problem> problems = new ArrayList<>();
        around.accelerators().forEach(rules -> problems.addAll(rules.unknownKeys(conf)));
        conf.written().forEach((key, value) -> {
            if (around.rulesFor(key).isEmpty() && !SCHEDULING_KEYS.contains(key)) {
                Nearest.to(key, SCHEDULING_KEYS)
                        .filter(real -> Nearest.edits(key, real) <= 1)
                        .ifPresent(real -> problems.add(Problem.error(
                                "unknown-key",
                                key,
                                "Spark has no key %s and ignores it. The nearest is %s.".formatted(key, real),
                                Fix.delete(List.of(key)).andWrite(real, ValueRules.withoutComment(value)))));
            }
        });
        return problems;
    }

    static List<Problem> setTooLate(Map<String, String> startUp, Surroundings around) {
        return around.session().entrySet().stream()
                .filter(set -> !set.getValue().equals(startUp.get(set.getKey())))
                .filter(set -> isStartUpKey(set.getKey(), around))
                .map(set -> Problem.error(
                        "start-up-key",
                        set.getKey(),
                        set.getKey() + " is read only at start-up. Setting it on a running server changes nothing.",
                        Fix.write(set.getKey(), set.getValue())
                                .withAdvice("Move it to the server's spark-defaults.conf, and restart the server:")))
                .toList();
    }

    private static boolean isStartUpKey(String key, Surroundings around) {
        return SPARK_START_UP_KEY.matcher(key).matches()
                || around.rulesFor(key)
                        .filter(rules -> rules.isStartUpOnly(key))
                        .isPresent();
    }
}
