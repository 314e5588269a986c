package io.sparkassay.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Tells whether a folder is byte for byte as it was. */
public final class Snapshot {
    private Snapshot() {}

    /** The time, permissions and bytes of all that is in it. */
    public static Map<String, String> of(Path folder) throws IOException {
        Map<String, String> all = new TreeMap<>();
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.toList()) {
                all.put(
                        folder.relativize(path).toString(),
                        Files.getLastModifiedTime(path) + " "
                                + Files.getPosixFilePermissions(path).stream()
                                        .sorted()
                                        .toList() + " "
                                + (Files.isRegularFile(path)
                                        ? Files.readString(path, StandardCharsets.ISO_8859_1)
                                        : ""));
            }
        }
        return all;
    }
}
