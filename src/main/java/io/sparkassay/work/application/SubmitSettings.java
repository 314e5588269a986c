package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.runtime.Engine;
import java.io.File;
import java.util.Map;
import java.util.TreeMap;

/** The settings of a submitted job: the side's, then those of its arguments, then the scenario's own for that side. */
final class SubmitSettings {
    /** A job's entries in these must not push out the accelerator's, nor the other way round. */
    private static final Map<String, String> SEPARATORS = Map.of(
            "spark.plugins", ",",
            "spark.sql.extensions", ",",
            "spark.driver.extraClassPath", File.pathSeparator,
            "spark.executor.extraClassPath", File.pathSeparator,
            "spark.driver.extraJavaOptions", " ",
            "spark.executor.extraJavaOptions", " ");

    private SubmitSettings() {}

    /** {@code ofSite} are the engine's start-up settings as a process gets them. */
    static Map<String, String> merged(Engine engine, Map<String, String> ofSite, Map<String, String> ofArguments) {
        Accelerator loaded = Accelerator.loadedBy(ofArguments);
        if (!loaded.equals(Accelerator.NONE)) {
            throw AssayException.badInput(
                    "The arguments load " + loaded
                            + " in spark.plugins, which each side decides for itself. Take it out, and name it in the side's engine.");
        }
        Map<String, String> all = new TreeMap<>(Map.of("spark.ui.enabled", "false"));
        all.putAll(engine.sessionSettings());
        all.putAll(ofSite);
        ofArguments.forEach((key, value) -> {
            String separator = SEPARATORS.get(key);
            if (separator != null) {
                all.merge(
                        key,
                        value,
                        (ours, theirs) -> ours.isEmpty() || ours.equals(theirs) ? theirs : theirs + separator + ours);
            } else if (!engine.settings().containsKey(key)) {
                all.put(key, value);
            }
        });
        return all;
    }

    /** Whether the job, and Spark, may add to the side's value without replacing it. */
    static boolean isList(String key) {
        return SEPARATORS.containsKey(key);
    }
}
