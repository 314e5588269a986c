package io.sparkassay.runtime;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Programs of this machine. */
public final class Programs {
    /** GKE mounts NVIDIA's tools here, and leaves the PATH to the image. */
    private static final String NVIDIA_TOOLS = "/usr/local/nvidia/bin";

    private static final int PATIENCE_SECONDS = 20;

    record Answer(int status, String text) {}

    private Programs() {}

    /** The program of this name or path. */
    public static Optional<Path> find(String name) {
        return find(name, Objects.requireNonNullElse(System.getenv("PATH"), ""), Path.of(NVIDIA_TOOLS));
    }

    static Optional<Path> find(String name, String path, Path lastResort) {
        Stream<Path> folders = name.contains("/")
                ? Stream.of(Path.of("").toAbsolutePath())
                : Stream.concat(
                        Pattern.compile(File.pathSeparator)
                                .splitAsStream(path)
                                .filter(folder -> !folder.isEmpty())
                                .map(Path::of),
                        Stream.of(lastResort));
        return folders.map(folder -> folder.resolve(name))
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** A builder in which a program of a driver's own folder also finds the libraries beside that. */
    public static ProcessBuilder builder(List<String> command) {
        List<String> line = new ArrayList<>(command);
        ProcessBuilder builder = new ProcessBuilder(line).redirectErrorStream(true);
        find(line.get(0)).filter(program -> program.startsWith(NVIDIA_TOOLS)).ifPresent(program -> {
            line.set(0, program.toString());
            builder.environment()
                    .merge(
                            "LD_LIBRARY_PATH",
                            Path.of(NVIDIA_TOOLS).resolveSibling("lib64").toString(),
                            (old, own) -> old + ":" + own);
        });
        return builder;
    }

    /** Runs a program that ends quickly and prints little, and returns its answer. */
    static Answer run(Path program, String... arguments) throws IOException {
        Process process = builder(Stream.concat(Stream.of(program.toString()), Stream.of(arguments))
                        .toList())
                .start();
        try {
            if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                throw new IOException("it did not answer within " + PATIENCE_SECONDS + " seconds");
            }
            return new Answer(
                    process.exitValue(),
                    new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("it was interrupted", e);
        } finally {
            process.destroyForcibly();
        }
    }
}
