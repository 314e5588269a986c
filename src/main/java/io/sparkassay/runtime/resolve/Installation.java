package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spark that the user already has, in a home folder or an image, completed from Maven where it lacks something. */
public final class Installation {
    private static final Pattern CORE = Pattern.compile("spark-core_([\\d.]+)-(\\d+\\.\\d+\\.\\d+).*\\.jar");

    private Installation() {}

    public static SparkDistribution inFolder(Target target, Engine engine) {
        Run run = target.run();
        Path home = Path.of(String.valueOf(target.settings().home())).toAbsolutePath();
        List<String> names = Folders.list(home.resolve("jars")).stream()
                .map(jar -> jar.getFileName().toString())
                .toList();
        Matcher core = names.stream()
                .map(CORE::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .orElseThrow(() -> AssayException.badInput("The home of the target " + target.name() + ", " + home
                        + ", is not a Spark installation: it has no jars/spark-core_*.jar."));
        if (!core.group(2).equals(engine.version().text())) {
            throw AssayException.badInput("The target " + target.name() + " is Spark " + core.group(2) + " in " + home
                    + ", not the " + engine.version() + " that was asked for.");
        }
        List<Path> jars = givenJars(target);
        boolean hasConnect = names.stream().anyMatch(name -> name.startsWith("spark-connect_"))
                || jars.stream().anyMatch(jar -> jar.getFileName().toString().startsWith("spark-connect_"));
        boolean hasPlugin = names.stream().anyMatch(engine.accelerator()::ownsJar);
        List<Bundle> missing = new ArrayList<>(hasPlugin ? List.of() : plugin(target, engine));
        if (!hasConnect) {
            missing.add(SparkModules.connect(run, engine.version()));
        }
        missing.addAll(SparkDistribution.packages(run, engine));
        if (!missing.isEmpty() && !core.group(1).equals(engine.version().scala())) {
            throw AssayException.badInput(home + " is built for Scala " + core.group(1)
                    + ". List its spark-connect and plugin jars under the target's jars.");
        }
        return new SparkDistribution(engine.version(), home, jars, namesOf(jars), List.of(), Map.of()).plus(missing);
    }

    /**
     * What a container gets besides its own Spark. The home is Maven's copy of that Spark, which the token check is
     * generated against.
     */
    public static SparkDistribution forImage(Target target, Engine engine) {
        Run run = target.run();
        List<Bundle> missing = new ArrayList<>(plugin(target, engine));
        if (engine.version().major() < 4) {
            missing.add(SparkModules.connect(run, engine.version()));
        }
        missing.addAll(SparkDistribution.packages(run, engine));
        List<Path> jars = givenJars(target);
        Path home = SparkModules.engine(run, engine.version()).folder();
        return new SparkDistribution(engine.version(), home, jars, namesOf(jars), List.of(), Map.of()).plus(missing);
    }

    private static List<Bundle> plugin(Target target, Engine engine) {
        return target.settings().jars() == null ? SparkDistribution.plugin(target.run(), engine) : List.of();
    }

    private static List<Path> givenJars(Target target) {
        List<Path> jars = Objects.requireNonNullElse(target.settings().jars(), List.<String>of()).stream()
                .map(jar -> Path.of(jar).toAbsolutePath())
                .toList();
        Optional<Path> absent =
                jars.stream().filter(jar -> !Files.isRegularFile(jar)).findFirst();
        if (absent.isPresent()) {
            throw AssayException.badInput(
                    "The target " + target.name() + " lists the jar " + absent.get() + ", which does not exist.");
        }
        return jars;
    }

    private static List<String> namesOf(List<Path> jars) {
        return jars.stream().map(jar -> jar.getFileName().toString()).toList();
    }
}
