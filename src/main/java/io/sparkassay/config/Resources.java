package io.sparkassay.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** Files that ship in the jar, named from {@code io/sparkassay/}. */
public final class Resources {
    private Resources() {}

    public static String text(String name) {
        return new String(bytes(name), StandardCharsets.UTF_8);
    }

    /** The class files of one package, by their names in a jar. */
    public static Map<String, byte[]> classesIn(String folder) {
        String inJar = "io/sparkassay/" + folder;
        try {
            Path source = Path.of(Resources.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source)) {
                return Folders.list(jar == null ? source.resolve(inJar) : jar.getPath(inJar)).stream()
                        .map(file -> file.getFileName().toString())
                        .filter(name -> name.endsWith(".class"))
                        .collect(Collectors.toMap(name -> inJar + "/" + name, name -> bytes(folder + "/" + name)));
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("Cannot list " + folder + " in the jar", e);
        }
    }

    public static byte[] bytes(String name) {
        try (InputStream in = Resources.class.getResourceAsStream("/io/sparkassay/" + name)) {
            if (in == null) {
                throw new IllegalStateException("The jar lacks " + name);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
