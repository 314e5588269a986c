package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.guard.Leash;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Java process that cannot outlive this one, unless it was started on a lease. */
public final class ChildJvm implements AutoCloseable {
    static final String LOG = "output.log";

    private static final Duration CONTAINER_IDLE = Duration.ofSeconds(15);
    private static final Duration LAST_WORDS = Duration.ofSeconds(3);

    private final String name;
    private final String place;
    private final JvmHandle jvm;
    private final LogFile log;

    /**
     * What to start.
     *
     * @param classPath jars, or folder/* for all in a folder
     */
    public record Command(
            List<String> jvmOptions,
            List<String> classPath,
            String mainClass,
            List<String> arguments,
            Map<String, String> environment) {
        public Command with(List<String> moreOptions) {
            return new Command(
                    Stream.concat(jvmOptions.stream(), moreOptions.stream()).toList(),
                    classPath,
                    mainClass,
                    arguments,
                    environment);
        }

        /** With a main class that takes this one's name as its first argument, and runs it. */
        Command through(Class<?> runner) {
            return new Command(
                    jvmOptions,
                    classPath,
                    runner.getName(),
                    Stream.concat(Stream.of(mainClass), arguments.stream()).toList(),
                    environment);
        }
    }

    private ChildJvm(String name, String place, JvmHandle jvm, Path folder) {
        this.name = name;
        this.place = place;
        this.jvm = jvm;
        this.log = new LogFile(folder.resolve(LOG));
    }

    /** Starts it in the folder, where its output goes to output.log. */
    public static ChildJvm start(Cache cache, String name, Command command, Path folder) {
        return start(name, line(cache, List.of(java()), command), command.environment(), folder, folder);
    }

    /** Starts a JVM in that working directory. Ctrl-C does not reach it, so its leash lives to end all that it started. */
    public static ChildJvm startAt(Cache cache, String name, Command command, Path folder, Path directory) {
        return start(name, line(cache, inOwnSession(), command), command.environment(), folder, directory);
    }

    /** Starts a JVM in a container, on the image's Java. The folder must be in the cache. */
    public static ChildJvm startIn(Cache cache, Container container, String name, Command command, Path folder) {
        Lease lease = new Lease(folder);
        List<String> launcher = new ArrayList<>(List.of("java"));
        launcher.addAll(lease.jvmOptions(CONTAINER_IDLE));
        JvmHandle jvm = new ContainerHandle(
                cache, container, line(cache, launcher, command), command.environment(), folder, lease);
        return new ChildJvm(name, "a container of " + container.image(), jvm, folder);
    }

    /** Starts a JVM that lives until nobody has renewed its lease for the idle time. */
    public static ChildJvm startLeased(
            Cache cache, String name, Command command, Path folder, Lease lease, Duration idle) {
        List<String> launcher = inOwnSession();
        launcher.addAll(lease.jvmOptions(idle));
        return start(name, line(cache, launcher, command), command.environment(), folder, folder);
    }

    /** In a session of its own, Ctrl-C in the terminal does not reach it. */
    private static List<String> inOwnSession() {
        List<String> launcher = new ArrayList<>();
        Programs.find("setsid").ifPresent(setsid -> launcher.add(setsid.toString()));
        launcher.add(java());
        return launcher;
    }

    public static ChildJvm adopt(String name, ProcessHandle handle, Path folder) {
        return new ChildJvm(
                name, "a local process that is kept between runs", new JvmHandle.OfProcess(handle, null), folder);
    }

    private static ChildJvm start(
            String name, List<String> line, Map<String, String> environment, Path folder, Path directory) {
        ProcessBuilder builder = new ProcessBuilder(line)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(LOG).toFile());
        // The user's own Spark installation must not leak into ours.
        builder.environment().keySet().removeIf(key -> key.startsWith("SPARK_"));
        builder.environment().putAll(environment);
        try {
            Files.createDirectories(folder);
            Process process = builder.start();
            return new ChildJvm(name, "a local process", new JvmHandle.OfProcess(process.toHandle(), process), folder);
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot start " + name, e);
        }
    }

    private static List<String> line(Cache cache, List<String> launcher, Command command) {
        List<String> line = new ArrayList<>(launcher);
        line.addAll(command.jvmOptions());
        line.add("-cp");
        line.add(Stream.concat(Stream.of(GuardJars.leash(cache).toString()), command.classPath().stream())
                .collect(Collectors.joining(File.pathSeparator)));
        line.addAll(List.of(Leash.class.getName(), command.mainClass()));
        line.addAll(command.arguments());
        return line;
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** Waits until it is ready. If it dies or takes too long, it is stopped and the error has the cause from its log. */
    public void await(String readiness, Duration limit, BooleanSupplier ready) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!ready.getAsBoolean()) {
            if (!isAlive()) {
                throw AssayException.infrastructure(name + " did not start. " + ExitCause.of(log));
            }
            if (System.nanoTime() > deadline) {
                close();
                throw AssayException.infrastructure(name + " took more than " + limit.toSeconds() + " seconds to "
                        + readiness + ". " + ExitCause.of(log));
            }
            pause();
        }
    }

    public Optional<String> causeOfDeath(boolean suspected) {
        if (suspected) {
            awaitExit(LAST_WORDS);
        }
        if (isAlive()) {
            return Optional.empty();
        }
        return Optional.of(
                jvm.exitStatus() == JvmHandle.KILLED_STATUS
                        ? "It was killed (signal 9), by a person or by the system for want of memory."
                        : ExitCause.of(log));
    }

    public boolean isAlive() {
        return jvm.isAlive();
    }

    int exitStatus() {
        return jvm.exitStatus();
    }

    public long pid() {
        return jvm.pid();
    }

    /** Where it runs, for the report. */
    public String place() {
        return place;
    }

    public LogFile log() {
        return log;
    }

    /** Kills it and its descendants. Nothing that they hold is worth an orderly shutdown. */
    @Override
    public void close() {
        jvm.kill();
        awaitExit(LAST_WORDS);
    }

    private void awaitExit(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (isAlive() && System.nanoTime() < deadline) {
            pause();
        }
    }

    private static void pause() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
}
