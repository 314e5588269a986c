package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Finds the files that a file name, folder or glob stands for. */
public final class DataFiles {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final Pattern URL = Pattern.compile("[a-zA-Z][\\w+.-]+:/.*");

    private DataFiles() {}

    /** Whether the pattern is resolved on this machine rather than by the server. */
    static boolean isLocal(Server server, String pattern) {
        return server.seesLocalFiles() && !isUrl(pattern);
    }

    public static boolean isUrl(String pattern) {
        return URL.matcher(pattern).matches();
    }

    public static List<DataFile> matching(Server server, Session session, String pattern) {
        return isLocal(server, pattern) ? local(pattern) : onServer(server, session, pattern);
    }

    public static List<DataFile> local(String pattern) {
        List<DataFile> files = new ArrayList<>();
        try {
            for (Path match : named(pattern)) {
                collect(match, files);
            }
        } catch (IOException | UncheckedIOException | PatternSyntaxException e) {
            throw AssayException.badInput("Cannot read \"" + pattern + "\": " + e.getMessage());
        }
        if (files.isEmpty()) {
            throw AssayException.badInput("No data file matches \"" + pattern + "\". A relative path starts from "
                    + Path.of("").toAbsolutePath() + ".");
        }
        return files.stream().distinct().toList();
    }

    /** The files and folders that a name or glob stands for. */
    public static List<Path> named(String pattern) throws IOException {
        Path given = Path.of(pattern).toAbsolutePath().normalize();
        return Files.exists(given) ? List.of(given) : expand(Path.of(pattern));
    }

    private static List<Path> expand(Path glob) throws IOException {
        int fixed = 0;
        while (fixed < glob.getNameCount()
                && !WILDCARD.matcher(glob.getName(fixed).toString()).find()) {
            fixed++;
        }
        Path start = glob.isAbsolute() ? glob.getRoot() : Path.of("").toAbsolutePath();
        Path base = (fixed == 0 ? start : start.resolve(glob.subpath(0, fixed))).normalize();
        if (fixed == glob.getNameCount() || !Files.isDirectory(base)) {
            return List.of();
        }
        Path rest = glob.subpath(fixed, glob.getNameCount());
        PathMatcher matcher = base.getFileSystem().getPathMatcher("glob:" + rest);
        int depth = rest.toString().contains("**") ? Integer.MAX_VALUE : rest.getNameCount();
        try (Stream<Path> tree = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
            return tree.filter(path -> !path.equals(base) && isVisible(base.relativize(path)))
                    .filter(path -> matcher.matches(base.relativize(path)))
                    .sorted()
                    .toList();
        }
    }

    private static void collect(Path root, List<DataFile> files) throws IOException {
        if (Files.isDirectory(root.resolve("_delta_log"))) {
            throw AssayException.badInput(root
                    + " is a Delta table, whose files include deleted rows. Query it as delta.`" + root + "` instead.");
        }
        try (Stream<Path> tree = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : tree.sorted().toList()) {
                if (Files.isRegularFile(file) && isVisible(root.relativize(file))) {
                    files.add(new DataFile(file.toString(), Files.size(file) + "@" + Files.getLastModifiedTime(file)));
                }
            }
        }
    }

    /** Spark's own rule, which hides _SUCCESS and checksums. */
    public static boolean isVisible(Path relative) {
        for (Path part : relative) {
            String name = part.toString();
            if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
                return false;
            }
        }
        return true;
    }

    public static List<DataFile> onServer(Server server, Session session, String pattern) {
        try {
            List<DataFile> files = session.call(
                    "listing " + pattern,
                    () -> session
                            .spark()
                            .read()
                            .format("binaryFile")
                            .option("recursiveFileLookup", true)
                            .load(pattern)
                            .selectExpr("path", "concat(length, '@', unix_millis(modificationTime))")
                            .orderBy("path")
                            .collectAsList()
                            .stream()
                            .map(row -> new DataFile(decoded(row.getString(0)), row.getString(1)))
                            .toList());
            if (files.isEmpty()) {
                throw AssayException.badInput("No data file matches \"" + pattern + "\" on " + server.name() + ".");
            }
            return files;
        } catch (QueryError e) {
            throw AssayException.badInput(
                    server.name() + " cannot list \"" + pattern + "\"; paths are the server's. " + e.sparkMessage());
        }
    }

    private static String decoded(String uri) {
        try {
            return URLDecoder.decode(uri.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return uri;
        }
    }
}
