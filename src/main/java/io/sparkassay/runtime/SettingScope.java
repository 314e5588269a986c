package io.sparkassay.runtime;

import io.sparkassay.accelerator.Accelerator;
import java.util.List;

/** Which settings a session can change. A doubtful one is given at start-up, where every setting takes effect. */
public final class SettingScope {
    private static final List<String> SESSION =
            List.of("spark.sql.", "spark.databricks.delta.", "spark.connect.ml.backend.classes");
    private static final List<String> STARTUP_AMONG_THEM = List.of(
            "spark.sql.extensions",
            "spark.sql.warehouse.dir",
            "spark.sql.catalog",
            "spark.sql.globalTempDatabase",
            "spark.sql.cache.serializer",
            "spark.sql.codegen.cache.",
            "spark.sql.codegen.comments",
            "spark.sql.filesourceTableRelationCacheSize",
            "spark.sql.hive.metastore.",
            "spark.sql.metadataCacheTTLSeconds",
            "spark.sql.queryExecutionListeners",
            "spark.sql.streaming.streamingQueryListeners",
            "spark.sql.streaming.ui.",
            "spark.sql.ui.retainedExecutions");

    private SettingScope() {}

    public static boolean isSession(String key) {
        return Accelerator.owning(key).isSessionKey(key)
                || (SESSION.stream().anyMatch(key::startsWith)
                        && STARTUP_AMONG_THEM.stream().noneMatch(key::startsWith));
    }
}
