package io.sparkassay.lint;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known beyond the settings. A rule that needs something unknown says so or stays silent; it never guesses.
 *
 * @param spark the Spark version, such as 4.1.1
 * @param gpus the GPUs of the whole cluster
 * @param memoryBytes the memory of a machine that runs executors
 * @param session what is set on the running server, on top of the settings that it started with
 */
public record Surroundings(
        List<AcceleratorRules> accelerators,
        @Nullable String spark,
        @Nullable Integer gpus,
        @Nullable Long memoryBytes,
        Map<String, String> session) {
    /** For these settings on this Spark. An accelerator's keys among them may cost a download of its plugin. */
    public static Surroundings of(Run run, Version spark, Map<String, String> settings) {
        return of(run, spark, settings, null);
    }

    /** The surroundings of settings whose plugin keys are judged by this jar. */
    public static Surroundings of(Run run, Version spark, Map<String, String> settings, @Nullable Path pluginJar) {
        List<AcceleratorRules> rules = Accelerator.allWith(AcceleratorRules.Source.class).stream()
                .map(source -> source.rules(run, spark, settings, pluginJar))
                .toList();
        return new Surroundings(rules, spark.text(), null, null, Map.of());
    }

    Optional<AcceleratorRules> rulesFor(String key) {
        return accelerators.stream().filter(rules -> rules.judges(key)).findFirst();
    }

    public Surroundings onHardware(@Nullable Integer clusterGpus, @Nullable Long machineBytes) {
        return new Surroundings(accelerators, spark, clusterGpus, machineBytes, session);
    }

    public Surroundings withSession(Map<String, String> settings) {
        return new Surroundings(accelerators, spark, gpus, memoryBytes, settings);
    }
}
