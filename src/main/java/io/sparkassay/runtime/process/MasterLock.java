package io.sparkassay.runtime.process;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Resources;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.pool.TypePool;

/**
 * Keeps a job on its side, whatever master its code names. Every way of naming one, in any language, ends in one method
 * of SparkConf. A copy of that class, which puts the side's master in its place, goes first on the job's class path.
 */
public final class MasterLock {
    /** The environment variable that holds the side's master. */
    static final String VARIABLE = "ASSAY_MASTER";

    private static final String SPARK_CONF = "org.apache.spark.SparkConf";

    private MasterLock() {}

    public static Path jar(Cache cache, SparkDistribution spark) {
        // An installation may be replaced in its folder by another build.
        List<String> builds = spark.jars().stream()
                .filter(jar -> jar.getFileName().toString().startsWith("spark-core"))
                .map(jar -> jar + " " + jar.toFile().length())
                .toList();
        byte[] advice = Resources.bytes("runtime/process/MasterLock$BeforeSet.class");
        return GuardJars.jar(cache, Arrays.toString(advice) + spark.home() + builds, () -> {
            List<ClassFileLocator> sources =
                    new ArrayList<>(List.of(ClassFileLocator.ForClassLoader.ofPlatformLoader()));
            for (Path jar : spark.jars()) {
                sources.add(ClassFileLocator.ForJarFile.of(jar.toFile()));
            }
            try (ClassFileLocator locator = new ClassFileLocator.Compound(sources)) {
                TypePool types = TypePool.Default.WithLazyResolution.of(locator);
                return Map.of(
                        SPARK_CONF,
                        new ByteBuddy()
                                .decorate(types.describe(SPARK_CONF).resolve(), locator)
                                .visit(Advice.to(BeforeSet.class)
                                        .on(named("set")
                                                .and(takesArguments(String.class, String.class, boolean.class))))
                                .make(types)
                                .getBytes());
            }
        });
    }

    /** Its code is copied into SparkConf, where the assignment changes the argument. */
    static final class BeforeSet {
        private BeforeSet() {}

        @Advice.OnMethodEnter
        @SuppressWarnings("UnusedVariable")
        static void enter(@Advice.Argument(0) String key, @Advice.Argument(value = 1, readOnly = false) String value) {
            if ("spark.master".equals(key)) {
                value = System.getenv().getOrDefault(VARIABLE, value);
            }
        }
    }
}
