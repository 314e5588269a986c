package io.sparkassay.lint;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.runtime.Engine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Derives the CPU side's settings from an accelerated side's, so that one file serves both. */
public final class CpuSide {

    private static final Pattern GPU_RESOURCE_KEY = Pattern.compile("spark\\.\\w+\\.resource\\.gpu\\..*");

    /** These list classes, and the user's own stay. */
    private static final Set<String> CLASS_LISTS = Set.of(
            Conf.PLUGINS,
            "spark.plugins.defaultList",
            "spark.sql.extensions",
            "spark.kryo.registrator",
            "spark.shuffle.manager",
            "spark.sql.cache.serializer",
            "spark.resources.discoveryPlugin",
            "spark.connect.ml.backend.classes",
            "spark.python.daemon.module");

    private CpuSide() {}

    /** Without the accelerator and without GPU resources. */
    public static Map<String, String> of(Map<String, String> settings) {
        Map<String, String> kept = withoutAccelerator(settings);
        kept.keySet().removeIf(GPU_RESOURCE_KEY.asMatchPredicate());
        return kept;
    }

    /** Keeps the GPU resources, which Spark schedules whether or not anything uses them. */
    public static Map<String, String> withoutAccelerator(Map<String, String> settings) {
        Conf conf = new Conf(settings);
        Map<String, String> kept = new LinkedHashMap<>(settings);
        kept.keySet().removeIf(key -> !Accelerator.owning(key).equals(Accelerator.NONE));
        for (String key : CLASS_LISTS) {
            List<String> classes = conf.list(key);
            List<String> others = classes.stream()
                    .filter(name -> Accelerator.all().stream().noneMatch(each -> each.ownsClass(name)))
                    .toList();
            if (others.isEmpty()) {
                kept.remove(key);
            } else if (others.size() < classes.size()) {
                kept.put(key, String.join(",", others));
            }
        }
        return kept;
    }

    /** An engine that needs a GPU, without its accelerator. Any other is returned as it is. */
    public static Engine withoutGpu(Engine engine) {
        if (!engine.accelerator().needsGpu()) {
            return engine;
        }
        return engine.withAccelerator(Accelerator.NONE).withOnly(withoutAccelerator(engine.settings()));
    }
}
