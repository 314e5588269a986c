package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.lint.ValueType;
import io.sparkassay.runtime.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The keys that a release of the RAPIDS plugin reads, taken from its jar, or the reason why there is no list. */
final class RapidsKeys {

    private static final String FILE = "keys.tsv";
    private static final int FORMAT = 1;

    private final String source;
    private final Map<String, Key> keys;

    /** A name that ends in a dot stands for all keys below it. */
    record Key(String name, ValueType type, boolean startUpOnly) {}

    RapidsKeys(String source, Collection<Key> keys) {
        this.source = source;
        this.keys = new TreeMap<>();
        keys.forEach(key -> this.keys.put(key.name(), key));
    }

    static RapidsKeys unavailable(String reason) {
        return new RapidsKeys(reason, List.of());
    }

    /** The keys of the release that scenarios on this Spark version run with. Its jar is downloaded if need be. */
    static RapidsKeys forSpark(Run run, Version spark) {
        try {
            return of(RapidsReleases.forSpark(run, spark).jars().get(0), run.cache());
        } catch (Unavailable e) {
            return unavailable("no RAPIDS release for Spark " + spark + " could be found.");
        } catch (AssayException e) {
            return unavailable(String.valueOf(e.getMessage()));
        }
    }

    /** Reading a jar takes a second or more, so the list is kept in the cache. */
    static RapidsKeys of(Path jar, Cache cache) {
        if (!Files.isRegularFile(jar)) {
            throw AssayException.badInput("There is no file " + jar + ".");
        }
        String identity = FORMAT + " " + jar.toAbsolutePath() + " "
                + jar.toFile().length() + " " + jar.toFile().lastModified();
        Path entry = cache.entry(
                "keys",
                "rapids-" + Cache.digest(identity),
                folder -> Files.write(folder.resolve(FILE), RapidsJar.read(jar).lines()));
        try {
            List<String> lines = Files.readAllLines(entry.resolve(FILE));
            return new RapidsKeys(
                    lines.get(0),
                    lines.stream()
                            .skip(1)
                            .map(line -> line.split("\t", 3))
                            .map(cells -> new Key(cells[0], ValueType.valueOf(cells[1]), cells[2].equals("true")))
                            .toList());
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw AssayException.infrastructure("The cached list of RAPIDS keys is damaged. Delete " + entry, e);
        }
    }

    private List<String> lines() {
        return Stream.concat(
                        Stream.of(source),
                        keys.values().stream().map(key -> key.name() + "\t" + key.type() + "\t" + key.startUpOnly()))
                .toList();
    }

    boolean available() {
        return !keys.isEmpty();
    }

    /** The release, such as "RAPIDS 26.08.1", or why there is no list. */
    String source() {
        return source;
    }

    List<String> names() {
        return keys.keySet().stream().filter(name -> !name.endsWith(".")).toList();
    }

    boolean knows(String key) {
        return keys.containsKey(key)
                || keys.keySet().stream().anyMatch(name -> name.endsWith(".") && key.startsWith(name));
    }

    ValueType typeOf(String key) {
        Key known = keys.get(key);
        return known == null ? ValueType.TEXT : known.type();
    }

    boolean isStartUpOnly(String key) {
        Key known = keys.get(key);
        return known != null && known.startUpOnly();
    }
}
