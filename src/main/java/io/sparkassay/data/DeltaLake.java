package io.sparkassay.data;

import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Engine;
import java.util.List;
import java.util.Map;

/** What a Spark server needs to read and write Delta tables. */
public final class DeltaLake {
    private static final String EXTENSIONS = "spark.sql.extensions";
    private static final String EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
    private static final Map<String, String> RELEASES = Map.of(
            "3.5", "io.delta:delta-spark_2.12:3.3.2",
            "4.0", "io.delta:delta-spark_2.13:4.0.0",
            "4.1", "io.delta:delta-spark_4.1_2.13:4.1.0");

    private DeltaLake() {}

    public static Engine addTo(Engine engine) {
        String release = RELEASES.get(engine.version().line());
        if (release == null) {
            throw Unavailable.skip(
                    Unavailable.Want.ARTIFACT, "No Delta Lake release is known for Spark " + engine.version() + ".");
        }
        String others = engine.allSettings().getOrDefault(EXTENSIONS, "");
        String extensions =
                others.isEmpty() ? EXTENSION : others.contains(EXTENSION) ? others : others + "," + EXTENSION;
        return engine.withPackages(List.of(release))
                .withSettings(Map.of(
                        EXTENSIONS,
                        extensions,
                        "spark.sql.catalog.spark_catalog",
                        "org.apache.spark.sql.delta.catalog.DeltaCatalog"));
    }
}
