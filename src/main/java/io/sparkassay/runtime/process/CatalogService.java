package io.sparkassay.runtime.process;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A catalog that lives outside Spark's process, so that a change to it is real.
 *
 * @param name as SQL names it
 * @param address equal for two sides that share it
 * @param isGuarded a process in a shadow is stopped or noticed before it changes this catalog
 */
public record CatalogService(String name, String address, boolean isGuarded) {
    public static final String DEFAULT = "spark_catalog";

    private static final String PREFIX = "spark.sql.catalog.";

    /** Those that the settings show. A job's code or a hive-site.xml may name more. */
    public static List<CatalogService> in(Map<String, String> settings) {
        Map<String, String> sorted = new TreeMap<>(settings);
        Stream<CatalogService> metastore = sorted.entrySet().stream()
                .filter(setting -> isMetastore(setting.getKey(), setting.getValue()))
                .filter(setting -> !"in-memory".equals(sorted.get("spark.sql.catalogImplementation")))
                .limit(1)
                .map(setting -> new CatalogService(DEFAULT, setting.getValue(), true));
        Stream<CatalogService> plugins = sorted.keySet().stream()
                .filter(key -> key.startsWith(PREFIX))
                .map(key -> key.substring(PREFIX.length()).split("\\.", 2)[0])
                .distinct()
                .flatMap(name -> Stream.of(".uri", ".url", ".catalog-impl", ".type")
                        .flatMap(option -> Stream.ofNullable(sorted.get(PREFIX + name + option)))
                        .filter(value -> !value.equals("hadoop") && !value.endsWith(".HadoopCatalog"))
                        .limit(1)
                        .map(address -> new CatalogService(
                                name,
                                address,
                                sorted.getOrDefault(PREFIX + name, "")
                                        .matches("org\\.apache\\.iceberg\\..*|.*\\.JDBCTableCatalog"))));
        return Stream.concat(metastore, plugins).toList();
    }

    private static boolean isMetastore(String key, String value) {
        return !value.isBlank()
                && (key.endsWith("hive.metastore.uris")
                        || key.endsWith("hive.metastore.client.factory.class")
                        || (key.endsWith("javax.jdo.option.ConnectionURL") && !value.startsWith("jdbc:derby:memory:")));
    }

    @Override
    public String toString() {
        return (name.equals(DEFAULT) ? "the metastore at " : "the catalog " + name + " at ") + address;
    }
}
