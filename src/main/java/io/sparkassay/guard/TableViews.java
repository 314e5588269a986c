package io.sparkassay.guard;

import java.io.IOException;
import java.io.Reader;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * Gives each session of an application the scenario's tables as temporary views. Spark has no hook for a session that
 * is ready, but nothing can name a table without the parser, so they are made when that is first used.
 */
public final class TableViews {
    /**
     * Names a properties file. View v is {@code v.name}, and its part p is {@code v.p.format}, {@code v.p.schema} and
     * the numbered {@code v.p.path}, {@code v.p.column}, {@code v.p.key} and {@code v.p.value}.
     */
    public static final String FILE_VARIABLE = "ASSAY_TABLES";

    private TableViews() {}

    /** Takes a SparkSessionExtensions. */
    public static Object inject(Object extensions) throws ReflectiveOperationException {
        Class<?> builder = type(extensions, "scala.Function2");
        InvocationHandler apply = (proxy, method, arguments) -> parser(arguments[0], arguments[1]);
        call(
                extensions,
                "injectParser",
                builder,
                Proxy.newProxyInstance(builder.getClassLoader(), new Class<?>[] {builder}, apply));
        return type(extensions, "scala.runtime.BoxedUnit").getField("UNIT").get(null);
    }

    private static Object parser(Object session, Object parser) throws ClassNotFoundException {
        Class<?> contract = type(session, "org.apache.spark.sql.catalyst.parser.ParserInterface");
        AtomicBoolean begun = new AtomicBoolean();
        AtomicBoolean done = new AtomicBoolean();
        return Proxy.newProxyInstance(
                contract.getClassLoader(), new Class<?>[] {contract}, (proxy, method, arguments) -> {
                    try {
                        if (!done.get()) {
                            // Other threads wait for the views. This one comes back here while it makes them.
                            synchronized (session) {
                                if (!begun.getAndSet(true)) {
                                    register(session);
                                    done.set(true);
                                }
                            }
                        }
                        return method.invoke(parser, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private static void register(Object session) throws ReflectiveOperationException, IOException {
        Properties views = new Properties();
        try (Reader file = Files.newBufferedReader(Path.of(System.getenv(FILE_VARIABLE)))) {
            views.load(file);
        }
        Object catalog = call(call(session, "sessionState"), "catalog");
        for (int view = 0; views.containsKey(view + ".name"); view++) {
            String name = views.getProperty(view + ".name");
            // A copy of a session has its parent's views, which the job may have replaced.
            if (Boolean.TRUE.equals(call(call(catalog, "getRawTempView", String.class, name), "isEmpty"))) {
                Object rows = read(session, views, view + ".0.");
                for (int part = 1; views.containsKey(view + "." + part + ".format"); part++) {
                    rows = call(
                            rows,
                            "union",
                            type(session, "org.apache.spark.sql.Dataset"),
                            read(session, views, view + "." + part + "."));
                }
                call(rows, "createOrReplaceTempView", String.class, "`" + name.replace("`", "``") + "`");
                if (name.matches("(\\w+\\.){1,2}\\w+") && hasOwnCatalog(session)) {
                    declare(session, name.split("\\."), views.getProperty(view + ".0.path.0"));
                }
            }
        }
    }

    /** A name with a database needs a real table. Its files are a copy in Parquet, made for this job. */
    private static void declare(Object session, String[] name, String folder) throws ReflectiveOperationException {
        String database = "`" + name[name.length - 2] + "`";
        call(session, "sql", String.class, "CREATE DATABASE IF NOT EXISTS " + database);
        call(
                session,
                "sql",
                String.class,
                "CREATE TABLE IF NOT EXISTS " + database + ".`" + name[name.length - 1] + "` USING parquet LOCATION '"
                        + folder.replaceAll("\\\\(.)", "$1")
                                .replace("\\", "\\\\")
                                .replace("'", "\\'") + "'");
    }

    /** The job's code may have named a metastore or a catalog of the user's, to which nothing may be added. */
    private static boolean hasOwnCatalog(Object session) throws ReflectiveOperationException {
        Object settings = call(call(session, "sessionState"), "newHadoopConf");
        Object catalog = call(settings, "get", String.class, "spark.sql.catalog.spark_catalog");
        return Objects.toString(call(settings, "get", String.class, "hive.metastore.uris"), "")
                        .isEmpty()
                && call(settings, "get", String.class, "hive.metastore.client.factory.class") == null
                && Objects.toString(call(settings, "get", String.class, "javax.jdo.option.ConnectionURL"), "")
                        .startsWith("jdbc:derby:memory:")
                && Objects.toString(catalog, "builtin").matches("builtin|.*DeltaCatalog");
    }

    private static Object read(Object session, Properties views, String part) throws ReflectiveOperationException {
        Map<String, String> options = new HashMap<>();
        String[] keys = numbered(views, part + "key");
        for (int i = 0; i < keys.length; i++) {
            options.put(keys[i], views.getProperty(part + "value." + i));
        }
        Object reader = call(call(session, "read"), "format", String.class, views.getProperty(part + "format"));
        call(reader, "options", Map.class, options);
        call(reader, "schema", String.class, views.getProperty(part + "schema"));
        Object rows = call(reader, "load", String[].class, numbered(views, part + "path"));
        return call(rows, "selectExpr", String[].class, numbered(views, part + "column"));
    }

    private static String[] numbered(Properties views, String list) {
        return Stream.iterate(0, i -> views.containsKey(list + "." + i), i -> i + 1)
                .map(i -> views.getProperty(list + "." + i))
                .toArray(String[]::new);
    }

    private static Class<?> type(Object ofSpark, String name) throws ClassNotFoundException {
        return Class.forName(name, true, ofSpark.getClass().getClassLoader());
    }

    private static Object call(Object target, String method) throws ReflectiveOperationException {
        return target.getClass().getMethod(method).invoke(target);
    }

    private static Object call(Object target, String method, Class<?> parameter, Object argument)
            throws ReflectiveOperationException {
        return target.getClass().getMethod(method, parameter).invoke(target, argument);
    }
}
