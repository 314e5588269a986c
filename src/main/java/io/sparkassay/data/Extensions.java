package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.OwnCatalog;
import io.sparkassay.runtime.resolve.UserJar;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** What a Spark server needs for other catalogs, table formats and users' own classes. */
public final class Extensions {
    private static final String EXTENSIONS = "spark.sql.extensions";
    private static final String DELTA_CATALOG = "org.apache.spark.sql.delta.catalog.DeltaCatalog";
    private static final String ICEBERG_CATALOG = "org.apache.iceberg.spark.SparkSessionCatalog";
    private static final Map<String, String> DELTA = Map.of(
            "3.4", "io.delta:delta-core_2.12:2.4.0",
            "3.5", "io.delta:delta-spark_2.12:3.3.2",
            "4.0", "io.delta:delta-spark_2.13:4.0.0",
            "4.1", "io.delta:delta-spark_4.1_2.13:4.1.0");
    /** The newest that RAPIDS knows. It refuses to plan beside any other, and both sides should have the same. */
    private static final String ICEBERG_RELEASE = "1.11.0";

    private Extensions() {}

    public static Engine withDeltaLake(Engine engine) {
        String release = DELTA.get(engine.version().line());
        if (release == null) {
            throw Unavailable.skip(
                    Unavailable.Want.ARTIFACT, "No Delta Lake release is known for Spark " + engine.version() + ".");
        }
        return withFormat(engine, release, "io.delta.sql.DeltaSparkSessionExtension", DELTA_CATALOG);
    }

    /** A scenario's own settings for the session catalog stand. */
    public static Engine withIceberg(Engine engine) {
        String release = "org.apache.iceberg:iceberg-spark-runtime-"
                + engine.version().line() + "_" + engine.version().scala() + ":" + ICEBERG_RELEASE;
        boolean configured = engine.allSettings().keySet().stream()
                .anyMatch(key -> key.startsWith(OwnCatalog.SESSION_CATALOG + "."));
        return withFormat(
                        engine,
                        release,
                        "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
                        ICEBERG_CATALOG)
                .withSettings(configured ? Map.of() : OwnCatalog.ICEBERG);
    }

    /** A scenario's own metastore stands. */
    public static Engine withHive(Engine engine) {
        return engine.withPackages(List.of("spark-hive"))
                .withSettings(OwnCatalog.HIVE)
                .withSettings(engine.settings());
    }

    /** A jar file, or Maven coordinates. */
    public static UnaryOperator<Engine> withJar(String jar) {
        List<String> added = List.of(jar.matches("[\\w.-]+(:[\\w.-]+){2}") ? jar : UserJar.packageOf(Path.of(jar)));
        return engine -> engine.withPackages(added);
    }

    private static Engine withFormat(Engine engine, String release, String extension, String catalog) {
        String earlier = engine.allSettings().getOrDefault(OwnCatalog.SESSION_CATALOG, catalog);
        if (!earlier.equals(catalog) && List.of(DELTA_CATALOG, ICEBERG_CATALOG).contains(earlier)) {
            throw AssayException.badInput(
                    "Delta Lake and Iceberg both replace Spark's session catalog, so a scenario can have only one of them.");
        }
        String others = engine.allSettings().getOrDefault(EXTENSIONS, "");
        String extensions =
                others.isEmpty() ? extension : others.contains(extension) ? others : others + "," + extension;
        return engine.withPackages(List.of(release))
                .withSettings(Map.of(EXTENSIONS, extensions, OwnCatalog.SESSION_CATALOG, catalog));
    }
}
