package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.runtime.server.KeptServers;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "cache", description = "Shows, fills and clears the downloads and generated data.")
final class CacheCommand implements Callable<Integer> {
    /** The folders of the cache that each kind has its entries in. */
    private static final Map<String, List<String>> AREAS = new TreeMap<>(Map.of(
            "data",
            List.of("data", "scale"),
            "downloads",
            List.of("engines", "guard", "keys", "classes", "python", "jobs")));

    @Parameters(index = "0", arity = "0..1", paramLabel = "ACTION", description = "show (the default), clear or fetch.")
    private String action = "show";

    @Parameters(
            index = "1..*",
            paramLabel = "WHAT",
            description =
                    "For clear: data or downloads; the default is both. For fetch: engines, such as \"Spark 4.1.1\".")
    private List<String> subjects = List.of();

    @Option(
            names = "--package",
            paramLabel = "NAME",
            description = "For fetch: also a Spark module, such as spark-sql-kafka-0-10, or group:name:version.")
    private List<String> packages = List.of();

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Override
    public Integer call() {
        Run run = config.run();

        switch (action) {
            case "show" -> show(run.cache());
            case "clear" -> clear(run.cache(), subjects.isEmpty() ? List.copyOf(AREAS.keySet()) : subjects);
            case "fetch" -> fetch(run);
            default -> throw AssayException.badInput("\"" + action + "\" is not show, clear or fetch.");
        }
        return 0;
    }

    private static void show(Cache cache) {
        Path root = cache.root();
        System.out.println(root);
        AREAS.keySet().forEach(kind -> {
            System.out.println(kind);
            entries(cache, kind)
                    .forEach(entry -> System.out.printf(
                            Locale.ROOT, "%12s  %s%n", new ByteSize(Folders.bytesIn(entry)), root.relativize(entry)));
        });
        System.out.println(
                "Downloaded engines are links to jars in Maven's local repository, which clear leaves alone.");
    }

    private static void clear(Cache cache, List<String> kinds) {
        Path root = cache.root();
        List<Path> entries =
                kinds.stream().flatMap(kind -> entries(cache, kind).stream()).toList();
        if (WorkFolders.inUseByAnotherRun(cache)) {
            throw AssayException.infrastructure("Another run is using " + root + ". Clear it when that has ended.");
        }
        KeptServers.stopAll(cache);
        long bytes = entries.stream().mapToLong(Folders::bytesIn).sum();
        // Renamed first, so that an interruption leaves nothing that looks whole.
        Path bin = WorkFolders.create(cache, "cleared");
        entries.forEach(entry -> Folders.moveInto(entry, bin));
        Folders.delete(bin);
        System.out.println("Cleared " + new ByteSize(bytes) + " from " + root + ".");
    }

    private void fetch(Run run) {
        if (subjects.isEmpty()) {
            throw AssayException.badInput("Name what to fetch: assay cache fetch \"Spark 4.1.1\"");
        }
        subjects.stream()
                .map(words -> Engine.parse(words).withPackages(packages))
                .toList()
                .forEach(engine ->
                        System.out.println(SparkDistribution.of(run, engine).home()));
    }

    private static List<Path> entries(Cache cache, String kind) {
        List<String> areas = AREAS.get(kind);
        if (areas == null) {
            throw AssayException.badInput("The cache holds data and downloads, not \"" + kind + "\".");
        }
        return areas.stream().flatMap(area -> cache.ours(area).stream()).toList();
    }
}
