package io.sparkassay.accelerator.rapids;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.lint.Conf;
import io.sparkassay.lint.ExecutorCount;
import io.sparkassay.lint.Fix;
import io.sparkassay.lint.Problem;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Whether the RAPIDS plugin is loaded, and will agree to start. */
final class PluginRules {
    private static final String REGISTRATOR = "spark.kryo.registrator";

    private PluginRules() {}

    static List<Problem> check(Conf conf, ExecutorCount executors) {
        boolean loaded =
                Accelerator.PLUGIN_LISTS.stream().anyMatch(key -> conf.list(key).contains(Rapids.PLUGIN));
        List<Problem> problems = new ArrayList<>();
        boolean kryo = conf.is("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
        if (loaded && kryo && !conf.has(REGISTRATOR)) {
            problems.add(Problem.error(
                    "kryo-registrator",
                    "spark.serializer",
                    "RAPIDS refuses to start with Kryo unless its classes are registered.",
                    Fix.write(REGISTRATOR, "com.nvidia.spark.rapids.GpuKryoRegistrator")));
        }
        boolean plannerOnly =
                conf.list("spark.sql.extensions").stream().anyMatch(name -> name.startsWith("com.nvidia."));
        if (!loaded && !plannerOnly && !conf.is(Rapids.SWITCH, "false")) {
            List<String> plugins = new ArrayList<>(conf.list(Conf.PLUGINS));
            plugins.removeIf(String::isEmpty);
            boolean misspelled = plugins.removeIf(PluginRules::resemblesRapids);
            plugins.add(Rapids.PLUGIN);
            Fix fix = Fix.write(Conf.PLUGINS, String.join(",", plugins));
            if (misspelled) {
                problems.add(Problem.error(
                        "no-plugin", Conf.PLUGINS, "The plugin's class is misspelled, so Spark cannot start.", fix));
            } else {
                conf.written().keySet().stream()
                        .filter(key -> key.startsWith(Rapids.PREFIX))
                        .findFirst()
                        .ifPresent(key -> problems.add(Problem.warning(
                                "no-plugin",
                                key,
                                "There are RAPIDS settings but no RAPIDS plugin, so everything runs on the CPU.",
                                fix)));
            }
        }
        if (loaded && conf.manager() != Conf.Manager.LOCAL) {
            problems.addAll(gpusPerExecutor(conf, executors.gpusEach()));
        }
        return problems;
    }

    private static List<Problem> gpusPerExecutor(Conf conf, int gpusEach) {
        List<Problem> problems = new ArrayList<>();
        if (gpusEach > 1) {
            problems.add(Problem.error(
                    "gpus-per-executor",
                    Conf.EXECUTOR_GPUS,
                    "RAPIDS supports one GPU for each executor. With more, every executor exits at launch.",
                    Fix.write(Conf.EXECUTOR_GPUS, 1)));
        } else if (!conf.has(Conf.EXECUTOR_GPUS)) {
            problems.add(Problem.warning(
                    "gpus-per-executor",
                    Conf.PLUGINS,
                    "Executors reserve no GPU, so several can land on one. Each takes nearly all of its memory, "
                            + "and the later ones exit.",
                    Fix.write(Conf.EXECUTOR_GPUS, 1)));
        }
        return problems;
    }

    private static boolean resemblesRapids(String plugin) {
        return new LevenshteinDistance(3).apply(plugin.replace(".rapids.", "."), Rapids.PLUGIN) >= 0;
    }
}
