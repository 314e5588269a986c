package io.sparkassay.runtime.process;

import java.util.Map;
import java.util.Objects;

/** Tells the catalogs that live and die with a server of ours from those that the user's settings point elsewhere. */
public final class OwnCatalog {
    public static final String SESSION_CATALOG = "spark.sql.catalog.spark_catalog";

    /** A metastore in the server's own memory. */
    public static final Map<String, String> HIVE = Map.of(
            "spark.sql.catalogImplementation", "hive",
            "spark.hadoop.javax.jdo.option.ConnectionURL", "jdbc:derby:memory:assay;create=true",
            "spark.hadoop.hive.exec.scratchdir", "${java.io.tmpdir}/hive");

    /** Iceberg tables in the server's own warehouse, which is in its working folder. */
    public static final Map<String, String> ICEBERG = Map.of(
            SESSION_CATALOG + ".type", "hadoop",
            SESSION_CATALOG + ".warehouse", Launch.WAREHOUSE + "/iceberg-tables",
            SESSION_CATALOG + ".cache-enabled", "false");

    private OwnCatalog() {}

    /** Whether a server that we start with these settings keeps every table to itself. */
    public static boolean isWhole(Map<String, String> settings) {
        return hasOwnDefaultDatabase(settings) && hasNoOtherCatalog(settings);
    }

    public static boolean hasOwnDefaultDatabase(Map<String, String> settings) {
        return !settings.containsKey("spark.sql.warehouse.dir") && hasOwnMetastore(settings);
    }

    public static boolean hasOwnMetastore(Map<String, String> settings) {
        String url = "spark.hadoop.javax.jdo.option.ConnectionURL";
        return settings.getOrDefault("spark.sql.catalogImplementation", "in-memory")
                        .equals("in-memory")
                || (Objects.equals(HIVE.get(url), settings.get(url))
                        && settings.keySet().stream().noneMatch(key -> key.endsWith("hive.metastore.uris")));
    }

    public static boolean hasNoOtherCatalog(Map<String, String> settings) {
        return settings.entrySet().stream()
                .filter(setting -> setting.getKey().startsWith("spark.sql.catalog.")
                        && !setting.getKey().equals(SESSION_CATALOG))
                .allMatch(setting -> setting.getValue().equals(ICEBERG.get(setting.getKey())));
    }
}
