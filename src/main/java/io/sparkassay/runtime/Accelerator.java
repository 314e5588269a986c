package io.sparkassay.runtime;

import java.util.Map;

/** The plugin that takes operators away from Spark's own engine. */
public enum Accelerator {
    NONE("none", "", ""),
    RAPIDS("RAPIDS", "com.nvidia.spark.SQLPlugin", "spark.rapids.sql.enabled"),
    COMET("Comet", "org.apache.spark.CometPlugin", "spark.comet.enabled");

    /** The session extension that plans for a GPU without needing one. */
    static final String RAPIDS_PLANNER = "com.nvidia.spark.rapids.SQLExecPlugin";

    private final String label;
    private final String pluginClass;
    private final String switchKey;

    Accelerator(String label, String pluginClass, String switchKey) {
        this.label = label;
        this.pluginClass = pluginClass;
        this.switchKey = switchKey;
    }

    /** The one that these Spark settings load. */
    public static Accelerator loadedBy(Map<String, String> settings) {
        String plugins = settings.getOrDefault("spark.plugins", "");
        if (plugins.contains(RAPIDS.pluginClass)) {
            return RAPIDS;
        }
        return plugins.contains(COMET.pluginClass) ? COMET : NONE;
    }

    public String pluginClass() {
        return pluginClass;
    }

    /** The session setting that turns it on or off. */
    public Map<String, String> switched(boolean on) {
        return this == NONE ? Map.of() : Map.of(switchKey, String.valueOf(on));
    }

    @Override
    public String toString() {
        return label;
    }
}
