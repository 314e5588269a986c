package io.sparkassay.accelerator.comet;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** Comet builds most of its keys from parts, so its own list of them is read, through a separate class loader. */
final class CometKeys {
    private static final Pattern EXPRESSION =
            Pattern.compile("org/apache/spark/sql/catalyst/expressions/(?:\\w+/)*(\\w+)\\.class");

    private CometKeys() {}

    static List<String> in(List<Path> classPath, Cache cache) {
        Path entry = cache.entry("keys", "comet-" + Cache.digest(classPath.toString()), folder -> {
            List<String> keys = new ArrayList<>(registered(classPath));
            for (Path jar : classPath) {
                if (jar.getFileName().toString().startsWith("spark-catalyst_")) {
                    keys.addAll(switchesFor(jar));
                }
            }
            Files.write(folder.resolve("keys"), keys);
        });
        try {
            return Files.readAllLines(entry.resolve("keys"));
        } catch (IOException e) {
            throw AssayException.infrastructure("The cached list of Comet's keys is damaged. Delete " + entry, e);
        }
    }

    private static List<String> registered(List<Path> classPath) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : classPath) {
            urls.add(jar.toUri().toURL());
        }
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Object entries = loader.loadClass("org.apache.comet.CometConf")
                    .getMethod("allConfs")
                    .invoke(null);
            Method key = loader.loadClass("org.apache.comet.ConfigEntry").getMethod("key");
            Method at = entries.getClass().getMethod("apply", int.class);
            int count = (Integer) entries.getClass().getMethod("length").invoke(entries);
            List<String> keys = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                keys.add((String) key.invoke(at.invoke(entries, i)));
            }
            return keys;
        } catch (ReflectiveOperationException | LinkageError e) {
            Progress.say("This Comet does not list its keys, so their spelling is not checked: " + e);
            return List.of();
        }
    }

    /** Comet has two switches for each of Spark's expressions, named from the expression's class. */
    private static List<String> switchesFor(Path catalyst) throws IOException {
        try (ZipFile zip = new ZipFile(catalyst.toFile())) {
            return zip.stream()
                    .map(entry -> EXPRESSION.matcher(entry.getName()))
                    .filter(Matcher::matches)
                    .map(name -> "spark.comet.expression." + name.group(1))
                    .flatMap(stem -> Stream.of(stem + ".enabled", stem + ".allowIncompatible"))
                    .toList();
        }
    }
}
