package io.sparkassay.testing;

import io.sparkassay.runtime.resolve.Artifacts;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import scala.jdk.javaapi.CollectionConverters;

/** The TPC-DS queries and tables of Spark's own tests, read from its tests jar. */
public final class TpcDs {
    private static final String JAR = "org.apache.spark:spark-sql_2.13:jar:tests:4.1.1";

    private TpcDs() {}

    /** Writes schema.sql and the folder queries. */
    public static void extractTo(Path folder) throws IOException, ReflectiveOperationException {
        Path jar;
        try (Artifacts artifacts = Artifacts.open(TestSpark.RUN)) {
            jar = artifacts.jar(JAR).orElseThrow();
        }
        Path queries = Files.createDirectory(folder.resolve("queries"));
        try (FileSystem contents = FileSystems.newFileSystem(jar);
                Stream<Path> files = Files.list(contents.getPath("tpcds"))) {
            for (Path file : files.toList()) {
                Files.copy(file, queries.resolve(file.getFileName().toString()));
            }
        }
        Files.write(folder.resolve("schema.sql"), tablesIn(jar));
    }

    /** The columns are a value of a Scala trait, which hands its values to whatever implements it. */
    private static List<String> tablesIn(Path jar) throws IOException, ReflectiveOperationException {
        List<String> statements = new ArrayList<>();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {jar.toUri().toURL()}, TpcDs.class.getClassLoader())) {
            Class<?> trait = loader.loadClass("org.apache.spark.sql.TPCDSSchema");
            Object receiver = Proxy.newProxyInstance(loader, new Class<?>[] {trait}, (self, setter, values) -> {
                if (setter.getName().endsWith("tableColumns_$eq")) {
                    CollectionConverters.asJava((scala.collection.Map<?, ?>) values[0])
                            .forEach((table, columns) ->
                                    statements.add("CREATE TABLE " + table + " (" + columns + ") USING parquet;"));
                }
                return null;
            });
            trait.getMethod("$init$", trait).invoke(null, receiver);
        }
        return statements;
    }
}
