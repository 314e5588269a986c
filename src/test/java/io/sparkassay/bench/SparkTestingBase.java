package io.sparkassay.bench;

import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.resolve.Artifacts;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.TestSpark;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

/** Times spark-testing-base, which needs Spark in its own process and so gets a JVM like our server's. */
public final class SparkTestingBase {
    static final String NAME = "spark-testing-base `assertDataFrameNoOrderEquals`, on Spark 3.5.7";

    private static final List<String> JARS = List.of(
            "com.holdenkarau:spark-testing-base_2.12:3.5.0_1.5.2",
            "junit:junit:4.13.2",
            "org.hamcrest:hamcrest-core:1.3");
    private static final Pattern SECONDS = Pattern.compile("compared in ([\\d.]+) seconds");

    private SparkTestingBase() {}

    static double seconds(String sql) {
        SparkDistribution spark = SparkDistribution.of(TestSpark.RUN, Engine.parse("Spark 3.5.7"));
        List<String> classPath = new ArrayList<>(spark.classPath());
        classPath.add(Path.of("target", "test-classes").toAbsolutePath().toString());
        try (Artifacts artifacts = Artifacts.open(TestSpark.RUN)) {
            JARS.forEach(jar -> classPath.add(artifacts.jar(jar).orElseThrow().toString()));
        }
        Path folder = Path.of("target", "bench", "spark-testing-base").toAbsolutePath();
        List<String> options = new ArrayList<>(SparkDistribution.jvmOptions());
        options.addAll(List.of(
                "-Xmx2g",
                "-Dspark.master=local[*]",
                "-Dspark.ui.enabled=false",
                "-Dspark.driver.host=127.0.0.1",
                "-Dspark.local.dir=" + folder));
        ChildJvm.Command command = new ChildJvm.Command(
                options, classPath, SparkTestingBase.class.getName(), List.of(sql), spark.environment());
        Folders.delete(folder);
        try (ChildJvm child = ChildJvm.start(TestSpark.RUN.cache(), "spark-testing-base", command, folder)) {
            child.await("compare", Duration.ofMinutes(30), () -> reported(child).isPresent());
            return reported(child).orElseThrow();
        }
    }

    private static Optional<Double> reported(ChildJvm child) {
        return SECONDS.matcher(child.log().tail(20))
                .results()
                .map(found -> Double.valueOf(found.group(1)))
                .findFirst();
    }

    /** Runs in the child. A smaller comparison warms it up first. */
    public static void main(String[] arguments) throws Throwable {
        SparkSession spark = SparkSession.builder().getOrCreate();
        Class<?> suite = Class.forName("com.holdenkarau.spark.testing.JavaDataFrameSuiteBase");
        MethodHandle assertion = MethodHandles.publicLookup()
                .findVirtual(
                        suite,
                        "assertDataFrameNoOrderEquals",
                        MethodType.methodType(void.class, Dataset.class, Dataset.class))
                .bindTo(suite.getConstructor().newInstance());
        String some = arguments[0] + " WHERE id < 200000";
        assertion.invoke(spark.sql(some), spark.sql(some));
        long start = System.nanoTime();
        assertion.invoke(spark.sql(arguments[0]), spark.sql(arguments[0]));
        System.out.println("compared in " + (System.nanoTime() - start) / 1e9 + " seconds");
        Thread.currentThread().join();
    }
}
