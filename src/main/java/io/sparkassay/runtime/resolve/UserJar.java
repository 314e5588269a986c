package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipFile;

/** A jar file among an engine's packages. A server gets a copy, so that a rebuilt jar means a new server. */
public final class UserJar {
    private static final String PREFIX = "file:";

    private UserJar() {}

    public static String packageOf(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw AssayException.badInput("There is no jar " + jar + ". A relative path starts from "
                    + Path.of("").toAbsolutePath() + ".");
        }
        digest(jar);
        return PREFIX + jar.toAbsolutePath().normalize();
    }

    /** The file, if the package is one. */
    public static Optional<Path> in(String sparkPackage) {
        return Optional.of(sparkPackage)
                .filter(name -> name.startsWith(PREFIX))
                .map(name -> Path.of(name.substring(PREFIX.length())));
    }

    static Bundle bundle(Run run, Path jar) {
        String name = jar.getFileName().toString();
        return Bundle.cached(
                run,
                "jar-" + digest(jar),
                unused -> new Bundle.Resolved(
                        List.of(new Artifacts.Jar(PREFIX + name, jar)), List.of(name), List.of(), Map.of()));
    }

    private static String digest(Path jar) {
        try (ZipFile entries = new ZipFile(jar.toFile())) {
            return Cache.digest(jar.getFileName()
                    + entries.stream()
                            .map(entry -> entry.getName() + entry.getCrc())
                            .toList()
                            .toString());
        } catch (IOException e) {
            throw AssayException.badInput(jar + " is not a jar: " + e.getMessage());
        }
    }
}
