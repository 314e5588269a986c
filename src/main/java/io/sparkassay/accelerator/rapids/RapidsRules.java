package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.Nearest;
import io.sparkassay.config.Run;
import io.sparkassay.lint.AcceleratorRules;
import io.sparkassay.lint.Conf;
import io.sparkassay.lint.ExecutorCount;
import io.sparkassay.lint.Fix;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.lint.ValueType;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The settings that RAPIDS ignores, refuses, or lacks the memory for. */
record RapidsRules(RapidsKeys keys) implements AcceleratorRules {

    private static final Pattern MEANT_FOR_RAPIDS = Pattern.compile("(?i)spark\\.rapids?\\..*");

    /** Read by spark-rapids-ml's Python package, so the plugin's jar does not list them. */
    private static final Set<String> ML_KEYS = Set.of(
            "spark.rapids.ml.cpu.fallback.enabled",
            "spark.rapids.ml.float32_inputs",
            "spark.rapids.ml.gpuMemRatioForData",
            "spark.rapids.ml.num_workers",
            "spark.rapids.ml.python.transform.enabled",
            "spark.rapids.ml.sam.enabled",
            "spark.rapids.ml.sam.headroom",
            "spark.rapids.ml.uvm.enabled",
            "spark.rapids.ml.verbose");

    static RapidsRules of(Run run, Version spark, Map<String, String> settings, @Nullable Path jar) {
        if (!concernsRapids(settings)) {
            return new RapidsRules(RapidsKeys.unavailable("none is set."));
        }
        return new RapidsRules(Optional.ofNullable(jar)
                .map(plugin -> RapidsKeys.of(plugin, run.cache()))
                .orElseGet(() -> RapidsKeys.forSpark(run, spark)));
    }

    @Override
    public boolean judges(String key) {
        return MEANT_FOR_RAPIDS.matcher(key).matches();
    }

    @Override
    public ValueType typeOf(String key) {
        return key.equals(HostMemory.PINNED_POOL) ? ValueType.SIZE : keys.typeOf(key);
    }

    @Override
    public boolean isStartUpOnly(String key) {
        return keys.isStartUpOnly(key);
    }

    @Override
    public List<Problem> unknownKeys(Conf conf) {
        return conf.written().keySet().stream()
                .filter(key -> keys.available() && judges(key) && !keys.knows(key) && !ML_KEYS.contains(key))
                .map(key -> unknown(key, conf.text(key).orElse("")))
                .toList();
    }

    @Override
    public Remarks check(Conf startUp, Surroundings around, ExecutorCount executors) {
        List<String> explanation = new ArrayList<>();
        List<String> unchecked = new ArrayList<>();
        List<Problem> problems = new ArrayList<>(PluginRules.check(startUp, executors));
        problems.addAll(RapidsPool.problems(startUp));
        Optional.ofNullable(around.spark())
                .flatMap(Version::parse)
                .ifPresent(spark -> problems.addAll(VersionRules.check(startUp, spark)));
        HostMemory.of(startUp).ifPresent(memory -> {
            explanation.add(memory.sentence());
            problems.addAll(memory.problems(startUp, around, executors));
        });
        if (concernsRapids(startUp.written()) || concernsRapids(around.session())) {
            if (keys.available()) {
                explanation.add("The spark.rapids keys were checked against the "
                        + keys.names().size() + " in " + keys.source() + ".");
            } else {
                unchecked.add("The spark.rapids keys were not checked: " + keys.source());
            }
        }
        return new Remarks(explanation, unchecked, problems);
    }

    private static boolean concernsRapids(Map<String, String> settings) {
        return settings.keySet().stream().anyMatch(MEANT_FOR_RAPIDS.asMatchPredicate());
    }

    private Problem unknown(String key, String value) {
        Collection<String> real = key.startsWith("spark.rapids.ml.") ? ML_KEYS : keys.names();
        String nearest = expansionOf(key, real).or(() -> Nearest.to(key, real)).orElseThrow();
        String message = "%s has no key %s and ignores it. The nearest is %s.".formatted(keys.source(), key, nearest);
        Fix fix = Fix.delete(List.of(key));
        if (keys.typeOf(nearest).accepts(value)) {
            fix = Nearest.edits(key, nearest) <= 2
                    ? fix.andWrite(nearest, value)
                    : fix.withAdvice("If you meant the nearest key, write: " + nearest + " " + value);
        }
        // Iceberg's and other sources' switches are named from classes that only exist at run time.
        return key.matches("spark\\.rapids\\.sql\\.(input|output)\\.\\w+") && Nearest.edits(key, nearest) > 2
                ? Problem.warning("unknown-key", key, message, fix)
                : Problem.error("unknown-key", key, message, fix);
    }

    /** A real key that has every word of the written one, in order and perhaps longer, beats one that is merely close. */
    private static Optional<String> expansionOf(String key, Collection<String> real) {
        if (real.stream().anyMatch(name -> Nearest.edits(key, name) <= 2)) {
            return Optional.empty();
        }
        List<String> words =
                Pattern.compile("\\.").splitAsStream(key).map(Pattern::quote).toList();
        Pattern expansion = Pattern.compile("(?i)" + String.join("[\\w.]*\\.", words) + "[\\w.]*");
        return Nearest.to(
                key, real.stream().filter(expansion.asMatchPredicate()).toList());
    }
}
