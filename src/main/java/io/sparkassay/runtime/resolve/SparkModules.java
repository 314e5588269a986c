package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Spark's own modules: the engine at exactly the version asked for, and add-ons at the nearest that there is. */
public final class SparkModules {
    private final Version spark;
    private final Artifacts artifacts;
    private final List<String> substitutions = new ArrayList<>();

    private SparkModules(Version spark, Artifacts artifacts) {
        this.spark = spark;
        this.artifacts = artifacts;
    }

    /** The engine with Spark Connect. The bundle's folder serves as a SPARK_HOME. */
    static Bundle engine(Run run, Version spark) {
        return Bundle.cached(run, "spark-" + spark, artifacts -> new SparkModules(spark, artifacts).resolveEngine());
    }

    public static Bundle packages(Run run, Version spark, List<String> packages) {
        Bundle engine = engine(run, spark);
        String name = "packages-" + Cache.digest(packages.toString()) + "-spark-" + spark;
        return Bundle.cached(
                run, name, artifacts -> new SparkModules(spark, artifacts).resolvePackages(packages, engine));
    }

    /** The Avro format, where it resolves for this very version. A side that never uses it does not need it. */
    static Optional<Bundle> avro(Run run, Version spark) {
        try {
            return Optional.of(Bundle.cached(run, "avro-" + spark, artifacts -> {
                SparkModules modules = new SparkModules(spark, artifacts);
                String module = modules.module("spark-avro");
                Path jar = artifacts.jar(module + ":" + spark).orElseThrow(() -> modules.missing(module + ":" + spark));
                return new Bundle.Resolved(List.of(new Artifacts.Jar(module, jar)), List.of(), List.of(), Map.of());
            }));
        } catch (Unavailable | AssayException notToBeHad) {
            return Optional.empty();
        }
    }

    /** Spark Connect alone, which the 3.5 downloads and images lack. */
    static Bundle connect(Run run, Version spark) {
        return Bundle.cached(run, "connect-" + spark, artifacts -> {
            SparkModules modules = new SparkModules(spark, artifacts);
            return new Bundle.Resolved(List.of(modules.connectJar()), List.of(), modules.substitutions, Map.of());
        });
    }

    /** Spark Connect's jar is shaded, so it is taken without its dependencies. */
    private Artifacts.Jar connectJar() {
        String connect = nearest("spark-connect", each -> artifacts.jar(each).isPresent());
        return new Artifacts.Jar(module("spark-connect"), artifacts.jar(connect).orElseThrow());
    }

    private Bundle.Resolved resolveEngine() {
        String sql = module("spark-sql") + ":" + spark;
        if (artifacts.jar(sql).isEmpty()) {
            throw missing(sql);
        }
        Artifacts.Jar connect = connectJar();
        List<Artifacts.Jar> jars = new ArrayList<>(artifacts.withDependencies(List.of(sql), List.of()));
        // Add-ons are resolved without the engine's modules, so that a substitute cannot change the engine.
        List<String> engine = jars.stream().map(Artifacts.Jar::module).toList();
        Predicate<String> whole = each -> artifacts.hasWhole(each, engine);
        List<String> addOns = new ArrayList<>(List.of(nearest("spark-mllib", whole)));
        if (spark.major() < 4) {
            addOns.add(nearest("spark-repl", whole));
        } else if (spark.minor() >= 1) {
            addOns.add(nearest("spark-pipelines", whole));
        }
        jars.addAll(artifacts.withDependencies(addOns, engine));
        jars.add(connect);
        return new Bundle.Resolved(jars, List.of(), substitutions, Map.of());
    }

    private Bundle.Resolved resolvePackages(List<String> packages, Bundle engine) {
        Predicate<String> whole =
                each -> artifacts.hasWhole(each, engine.manifest().modules());
        List<String> coordinates = packages.stream()
                .map(name -> name.contains(":") ? name : nearest(name, whole))
                .toList();
        for (String each : coordinates) {
            if (artifacts.jar(each).isEmpty()) {
                throw missing(each);
            }
        }
        return new Bundle.Resolved(
                artifacts.withDependencies(coordinates, engine.manifest().modules()),
                coordinates,
                substitutions,
                Map.of());
    }

    private String nearest(String name, Predicate<String> available) {
        String module = module(name);
        Optional<Version> found = spark.neighbours().stream()
                .filter(version -> available.test(module + ":" + version))
                .findFirst();
        Version version = found.orElseThrow(() -> missing(module + ":" + spark));
        if (!version.equals(spark)) {
            substitutions.add(module + ":" + spark + " does not resolve, so " + version + " stands in");
        }
        return module + ":" + version;
    }

    private String module(String name) {
        return "org.apache.spark:" + name + "_" + spark.scala();
    }

    private Unavailable missing(String coordinates) {
        return Unavailable.skip(
                Unavailable.Want.ARTIFACT,
                "a part of it "
                        + (artifacts.offline()
                                ? "is not cached, and the run is offline"
                                : "is not in the Maven repositories")
                        + " (" + coordinates + ").");
    }
}
