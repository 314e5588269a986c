package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.guard.shadow.Changes;
import io.sparkassay.guard.shadow.Shadow;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A shadow in the cache, and what puts a process in it. Closing it deletes all that was written there. */
public final class ShadowFolder implements AutoCloseable {
    /** Spark's own temporary folders, which native code reads too. */
    private static final String SPARKS_SCRATCH = ".*?/spark-\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

    /** The committers for object stores work only on the real file system of their store. */
    private static final Map<String, String> PLAIN_COMMITTER = Map.of(
            "spark.hadoop.mapreduce.outputcommitter.factory.class",
            "org.apache.hadoop.mapreduce.lib.output.FileOutputCommitterFactory");

    private final Cache cache;
    private final Shadow shadow;

    private ShadowFolder(Cache cache, Shadow shadow) {
        this.cache = cache;
        this.shadow = shadow;
    }

    /** A shadow in which nothing has been written. */
    public static ShadowFolder create(Cache cache) {
        return new ShadowFolder(cache, onDisk(() -> {
            Shadow shadow = new Shadow(WorkFolders.create(cache, "shadow"));
            shadow.allowScratch(SPARKS_SCRATCH);
            for (Path root : List.of(cache.root().toAbsolutePath(), cache.root().toRealPath())) {
                shadow.allowScratch(WorkFolders.pattern(root));
                // A server fills an entry of the cache with generated data, and we then rename it.
                shadow.allowScratch(Pattern.quote(root.toString()) + "/[^/]+/[^/]+\\.partial");
            }
            return shadow;
        }));
    }

    /** Why a process with these settings cannot be put in a shadow, or kept there from changing a catalog for real. */
    public static Optional<String> obstacle(Map<String, String> settings) {
        if (!settings.getOrDefault("spark.master", "local").startsWith("local")) {
            return Optional.of("its executors are on " + settings.get("spark.master"));
        }
        return CatalogService.in(settings).stream()
                .filter(catalog -> !catalog.isGuarded())
                .findFirst()
                .map(catalog -> "it has " + catalog);
    }

    public Path path() {
        return shadow.folder();
    }

    /** A new shadow that starts as this one is now. */
    public ShadowFolder copy() {
        return new ShadowFolder(cache, onDisk(() -> shadow.copyTo(WorkFolders.create(cache, "shadow"))));
    }

    /** Puts its files back to what they are in a copy of it. */
    public void restore(ShadowFolder earlier) {
        onDisk(() -> {
            shadow.restore(earlier.shadow);
            return earlier;
        });
    }

    /** Keeps applications from writing to a service, such as JDBC or Kafka. */
    public void seal() {
        onDisk(() -> {
            shadow.seal();
            return shadow;
        });
    }

    public Shadow.Services services() {
        return onDisk(shadow::services);
    }

    /** Lets the side write in place in a folder of ours. */
    public void allow(Path folder) {
        onDisk(() -> {
            shadow.allowScratch(Pattern.quote(folder.toString()));
            return folder;
        });
    }

    public void standIn(Address path, Path sample) {
        onDisk(() -> {
            shadow.standIn(path, sample);
            return sample;
        });
    }

    /** The files and folders that stand in for paths. */
    public List<Path> samples() {
        return changes().standIns().values().stream().map(Address::path).toList();
    }

    public Changes changes() {
        return onDisk(shadow::changes);
    }

    public Shadow.Bypasses bypasses() {
        return onDisk(shadow::bypasses);
    }

    /** Our own working directory, as the side sees it. */
    public Path workingFolder() {
        return likenessOf(Path.of(""));
    }

    /** Any real folder, laid out as the working directory is. */
    public Path likenessOf(Path folder) {
        return onDisk(() -> shadow.workingFolder(folder));
    }

    /** The launch with its driver and executors in this shadow. */
    public Launch around(Launch launch) {
        String agent = "\"-javaagent:" + GuardJars.shadow(cache) + "=" + shadow.folder() + "\"";
        Map<String, String> more = new HashMap<>(PLAIN_COMMITTER);
        for (String key : List.of("spark.driver.defaultJavaOptions", "spark.executor.defaultJavaOptions")) {
            more.put(key, (launch.settings().getOrDefault(key, "") + " " + agent).strip());
        }
        return launch.with(more);
    }

    /** What puts an application's Python in this shadow. Its temporary files go to the application's own folder. */
    public Map<String, String> environment(Path folder, boolean inContainer) {
        String module = String.valueOf(GuardJars.shadow(cache).getParent());
        String others = inContainer ? null : System.getenv("PYTHONPATH");
        return Map.of(
                Shadow.VARIABLE,
                shadow.folder().toString(),
                "PYTHONPATH",
                others == null ? module : module + File.pathSeparator + others,
                "PYTHONDONTWRITEBYTECODE",
                "1",
                "PWD",
                workingFolder().toString(),
                "TMPDIR",
                folder.resolve("tmp").toString());
    }

    @Override
    public void close() {
        Folders.delete(shadow.folder());
    }

    private static <T> T onDisk(Cache.Work<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot use a side's shadow in the cache", e);
        }
    }
}
