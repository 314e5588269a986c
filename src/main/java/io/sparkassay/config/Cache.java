package io.sparkassay.config;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Downloads and generated data, shared between runs. An entry appears whole or not at all. */
public record Cache(Path root) {
    /** File locks belong to a process, so its threads queue here first. */
    private static final Map<Path, Object> MONITORS = new ConcurrentHashMap<>();

    /** The cache may share its folder with a user's files, so only what we marked is ever deleted. */
    private static final String MARK = ".spark-assay";

    private static final Pattern DIGEST_IN_NAME = Pattern.compile("(.*-)?[0-9a-f]{16}(-.*)?");
    private static final String PARTIAL = ".partial";

    /** Writes an entry's contents. */
    @FunctionalInterface
    public interface Filler {
        void fill(Path folder) throws IOException;
    }

    /** Work done while no other run touches an entry. */
    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    /** The folder {@code area/name}, filled first if it is absent. */
    public Path entry(String area, String name, Filler filler) {
        Path entry = root.resolve(area).resolve(name);
        if (Files.isDirectory(entry)) {
            return entry;
        }
        return locked(area, name, () -> {
            if (!Files.isDirectory(entry)) {
                Path partial = entry.resolveSibling(name + PARTIAL);
                Folders.delete(partial);
                try {
                    filler.fill(Files.createDirectories(partial));
                    mark(partial);
                    Files.move(partial, entry, StandardCopyOption.ATOMIC_MOVE);
                } finally {
                    Folders.delete(partial);
                }
            }
            return entry;
        });
    }

    public <T> T locked(String area, String name, Work<T> work) {
        Path lock = lockOf(area, name);
        synchronized (MONITORS.computeIfAbsent(lock, unused -> new Object())) {
            try {
                Files.createDirectories(root.resolve("locks"));
                try (FileChannel channel =
                        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    if (channel.tryLock() == null) {
                        Progress.say("Waiting for another run that is preparing " + name);
                        channel.lock();
                    }
                    return work.run();
                }
            } catch (IOException e) {
                throw AssayException.infrastructure("Cannot write " + area + "/" + name + " in the cache " + root, e);
            }
        }
    }

    /** Says that we made this folder, so that it may be deleted with all that it holds. */
    public static void mark(Path folder) throws IOException {
        Files.writeString(
                folder.resolve(MARK), "Spark Assay made this folder, and may delete it with all that it holds.\n");
    }

    public static boolean isMarked(Path folder) {
        return !Files.isSymbolicLink(folder) && Files.isRegularFile(folder.resolve(MARK));
    }

    /** The entries of an area that we made. Anything else there is the user's. */
    public List<Path> ours(String area) {
        return Folders.list(root.resolve(area)).stream()
                .filter(entry -> isMarked(entry) || isOursWithoutMark(area, entry))
                .toList();
    }

    /**
     * Earlier releases wrote no mark, and an entry that is unfinished or filled in place has none. Each left the lock
     * file of its name. That outlives the entry, so the name or the contents must also be such as only we make.
     */
    private boolean isOursWithoutMark(String area, Path entry) {
        String name = entry.getFileName().toString();
        if (Files.isSymbolicLink(entry)) {
            return false;
        }
        if (Files.isRegularFile(entry)) {
            return area.equals("engines") && name.matches("unworkable-[0-9a-f]{16}");
        }
        if (name.endsWith(PARTIAL)) {
            return Files.exists(lockOf(area, name.substring(0, name.length() - PARTIAL.length())));
        }
        return Files.exists(lockOf(area, name))
                && (DIGEST_IN_NAME.matcher(name).matches() || (area.equals("engines") && holdsResolvedJars(entry)));
    }

    private static boolean holdsResolvedJars(Path entry) {
        List<String> names = Folders.list(entry).stream()
                .map(file -> file.getFileName().toString())
                .toList();
        return names.equals(List.of("RELEASE", "bundle.json", "jars"))
                || (names.stream().anyMatch(name -> name.startsWith("kafka_2.13-"))
                        && names.stream().allMatch(name -> name.endsWith(".jar")));
    }

    private Path lockOf(String area, String name) {
        return root.resolve("locks").resolve(area + "-" + name);
    }

    /** A short name for whatever determines an entry's contents. */
    public static String digest(String identity) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(identity.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }
}
