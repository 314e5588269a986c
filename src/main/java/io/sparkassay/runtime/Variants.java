package io.sparkassay.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Yaml;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Each variant's Spark settings, read from the Helm values so that what is deployed is what is tested. */
public final class Variants {
    private static final JsonNode SPARK_3 = Yaml.resource("charts/spark-3.5/values.yaml");
    private static final JsonNode SPARK_4 = Yaml.resource("charts/spark-4.1/values.yaml");

    private Variants() {}

    public static Map<String, String> settings(Version spark, String variant) {
        JsonNode values = values(spark);
        Map<String, String> settings = new TreeMap<>();
        if (variant.equals(Engine.AS_DEPLOYED)) {
            return settings;
        }
        for (JsonNode layer :
                List.of(values.path("sparkConf"), values.path("variants").path(variant))) {
            layer.properties()
                    .forEach(entry ->
                            settings.put(entry.getKey(), entry.getValue().asText()));
        }
        Accelerator.all().stream()
                .filter(each -> ownVariant(each).equals(variant))
                .forEach(each -> settings.putAll(each.settings()));
        return settings;
    }

    /** The variants that the charts deploy, or else a single one with the accelerator's own name and settings. */
    static List<String> of(Version spark, Accelerator accelerator) {
        List<String> deployed = inChart(spark, accelerator);
        return deployed.isEmpty() ? List.of(ownVariant(accelerator)) : deployed;
    }

    static List<String> inChart(Version spark, Accelerator accelerator) {
        return inChart(spark).stream()
                .filter(name -> Accelerator.loadedBy(settings(spark, name)).equals(accelerator))
                .toList();
    }

    static List<String> inChart(Version spark) {
        return values(spark)
                .path("variants")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
    }

    private static String ownVariant(Accelerator accelerator) {
        return accelerator.name().toLowerCase(Locale.ROOT);
    }

    private static JsonNode values(Version spark) {
        return spark.major() >= 4 ? SPARK_4 : SPARK_3;
    }
}
