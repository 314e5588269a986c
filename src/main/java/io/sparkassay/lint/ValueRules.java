package io.sparkassay.lint;

import io.sparkassay.config.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Values that Spark will not read as their author did. */
final class ValueRules {
    /** A # inside a word is left alone: spark.files gives aliases with it. */
    private static final Pattern COMMENT = Pattern.compile("(?s)(^|\\h+)#.*");

    private static final Set<String> FREE_TEXT = Set.of("spark.app.name", "spark.job.description");
    private static final Map<String, ValueType> SPARK_TYPES = Map.ofEntries(
            Map.entry(Conf.EXECUTOR_CORES, ValueType.COUNT),
            Map.entry(Conf.EXECUTOR_INSTANCES, ValueType.COUNT),
            Map.entry(Conf.CORES_MAX, ValueType.COUNT),
            Map.entry(Conf.TASK_CPUS, ValueType.COUNT),
            Map.entry(Conf.EXECUTOR_GPUS, ValueType.COUNT),
            Map.entry(Conf.WORKER_GPUS, ValueType.COUNT),
            Map.entry(Conf.DRIVER_GPUS, ValueType.COUNT),
            Map.entry(Conf.TASK_GPUS, ValueType.NUMBER),
            Map.entry("spark.executor.memoryOverheadFactor", ValueType.NUMBER),
            Map.entry(Conf.EXECUTOR_MEMORY, ValueType.SIZE),
            Map.entry(Conf.OVERHEAD, ValueType.SIZE),
            Map.entry("spark.driver.memory", ValueType.SIZE),
            Map.entry("spark.memory.offHeap.size", ValueType.SIZE));

    private ValueRules() {}

    static String withoutComment(String value) {
        return COMMENT.matcher(value).replaceFirst("").strip();
    }

    static List<Problem> check(Conf conf, Surroundings around) {
        List<Problem> problems = new ArrayList<>();
        conf.written().forEach((key, value) -> {
            ValueType type = SPARK_TYPES.getOrDefault(
                    key, around.rulesFor(key).map(rules -> rules.typeOf(key)).orElse(ValueType.TEXT));
            String meant = withoutComment(value);
            String repaired = type.accepts(meant) ? meant : type.repair(meant);
            if (COMMENT.matcher(value).find()) {
                problems.add(comment(key, value, repaired));
            } else if (!type.accepts(meant)) {
                problems.add(Problem.error(
                        "bad-value",
                        key,
                        "%s is \"%s\", but it must be %s.".formatted(key, shown(key, value), type.description()),
                        Fix.write(key, repaired)));
            } else {
                outOfRange(key, meant).ifPresent(problems::add);
            }
        });
        return problems;
    }

    private static Problem comment(String key, String value, String repaired) {
        String message = "Spark has no trailing comments: it takes all of \"%s\" as the value of %s."
                .formatted(shown(key, value), key);
        Fix fix = Fix.write(key, repaired).withAdvice("A comment needs a line of its own.");
        if (FREE_TEXT.contains(key) || Secrets.isSecretKey(key)) {
            return Problem.warning("trailing-comment", key, message, fix);
        }
        return Problem.error("trailing-comment", key, message + " That often kills executors at launch.", fix);
    }

    private static Optional<Problem> outOfRange(String key, String value) {
        boolean cores =
                Set.of(Conf.EXECUTOR_CORES, Conf.TASK_CPUS, Conf.CORES_MAX).contains(key);
        if ((cores && Integer.parseInt(value) == 0) || (key.equals(Conf.TASK_GPUS) && value.startsWith("-"))) {
            return Optional.of(Problem.error("bad-value", key, key + " must be more than 0.", Fix.write(key, 1)));
        }
        return Optional.empty();
    }

    private static String shown(String key, String value) {
        return Secrets.isSecretKey(key) ? Secrets.MASK : Secrets.hide(value);
    }
}
