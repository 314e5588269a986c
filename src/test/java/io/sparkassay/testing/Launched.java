package io.sparkassay.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A program that a test started, as a user would. */
public final class Launched implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Process process;
    private final Path output;

    private Launched(Process process, Path output) {
        this.process = process;
        this.output = output;
    }

    public static Launched command(Path folder, Map<String, String> environment, List<String> line) {
        try {
            Path output = Files.createTempFile("launched", ".log");
            ProcessBuilder builder = new ProcessBuilder(line)
                    .directory(folder.toAbsolutePath().toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            builder.environment().putAll(environment);
            return new Launched(builder.start(), output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Launched java(Path folder, Class<?> main, String... arguments) {
        return java(folder, Map.of(), main, arguments);
    }

    /** A class of this build, in a JVM of its own. */
    public static Launched java(Path folder, Map<String, String> environment, Class<?> main, String... arguments) {
        return command(folder, environment, javaLine(main, arguments));
    }

    public static List<String> javaLine(Class<?> main, String... arguments) {
        String classPath = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> line = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED",
                "-cp",
                classPath,
                main.getName()));
        line.addAll(List.of(arguments));
        return line;
    }

    public static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline).as("waiting for " + what).isNegative();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
    }

    public void awaitOutput(String words) {
        await(words, () -> output().contains(words) || !process.isAlive());
        assertThat(output()).contains(words);
    }

    public int exitStatus() {
        await("the program to end", () -> !process.isAlive());
        return process.exitValue();
    }

    public Launched assertExit(int status) {
        assertThat(exitStatus()).as(this::output).isEqualTo(status);
        return this;
    }

    public String output() {
        try {
            return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Whether it runs. An orphan that has ended may linger unreaped, and then has no command. */
    public static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        output.toFile().delete();
    }
}
