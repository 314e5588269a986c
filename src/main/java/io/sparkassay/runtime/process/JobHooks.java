package io.sparkassay.runtime.process;

import static net.bytebuddy.matcher.ElementMatchers.isConstructor;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Resources;
import io.sparkassay.guard.Witness;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.matcher.ElementMatcher;
import net.bytebuddy.pool.TypePool;

/** Jars that go first on an application's class path, each with a copy of one of Spark's classes that has a few lines added. */
public final class JobHooks {
    /** The environment variable that holds the side's master. */
    static final String MASTER = "ASSAY_MASTER";

    private JobHooks() {}

    /** Keeps a job on its side. Every way of naming a master in code, in any language, ends in this method of SparkConf. */
    public static Path masterLock(Cache cache, SparkDistribution spark) {
        return jar(
                cache,
                spark,
                "org.apache.spark.SparkConf",
                named("set").and(takesArguments(String.class, String.class, boolean.class)),
                KeepMaster.class,
                Map.of());
    }

    /** Holds {@link Witness}, and tells it of the errors that reach Python. */
    static Path witness(Cache cache, SparkDistribution spark) {
        return jar(
                cache,
                spark,
                "py4j.Py4JJavaException",
                isConstructor(),
                TellWitness.class,
                Map.of(Witness.class.getName(), Resources.bytes("guard/Witness.class")));
    }

    private static Path jar(
            Cache cache,
            SparkDistribution spark,
            String type,
            ElementMatcher<? super MethodDescription> methods,
            Class<?> advice,
            Map<String, byte[]> others) {
        // An installation may be replaced in its folder by another build.
        List<String> builds = spark.jars().stream()
                .filter(jar -> jar.getFileName().toString().startsWith("spark-core"))
                .map(jar -> jar + " " + jar.toFile().length())
                .toList();
        String code = Arrays.toString(Resources.bytes("runtime/process/JobHooks$" + advice.getSimpleName() + ".class"))
                + Arrays.deepToString(others.values().toArray());
        return GuardJars.jar(cache, code + spark.home() + builds, () -> {
            try (ClassFileLocator locator = GuardJars.classesOf(spark)) {
                TypePool types = TypePool.Default.WithLazyResolution.of(locator);
                Map<String, byte[]> classes = new HashMap<>(others);
                classes.put(
                        type,
                        new ByteBuddy()
                                .decorate(types.describe(type).resolve(), locator)
                                .visit(Advice.to(advice).on(methods))
                                .make(types)
                                .getBytes());
                return classes;
            }
        });
    }

    /** Its code is copied into SparkConf, where the assignment changes the argument. */
    static final class KeepMaster {
        private KeepMaster() {}

        @Advice.OnMethodEnter
        @SuppressWarnings("UnusedVariable")
        static void enter(@Advice.Argument(0) String key, @Advice.Argument(value = 1, readOnly = false) String value) {
            if ("spark.master".equals(key)) {
                value = System.getenv().getOrDefault(MASTER, value);
            }
        }
    }

    /** Its code is copied into the exception in which Py4J wraps each of Java's. */
    static final class TellWitness {
        private TellWitness() {}

        @Advice.OnMethodExit(suppress = Throwable.class)
        static void exit(@Advice.This Throwable wrapper) throws IOException {
            Throwable error = wrapper.getCause();
            if (error != null) {
                Witness.reachedPython(error);
            }
        }
    }
}
