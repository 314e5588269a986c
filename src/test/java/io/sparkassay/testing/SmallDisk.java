package io.sparkassay.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.runtime.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real file system that a test can fill. It is mounted for one child process, and goes when that does. */
public final class SmallDisk implements AutoCloseable {
    private final Launched holder;
    private final Path root;

    /** Skips the test where a user cannot mount one. */
    public SmallDisk(Path emptyFolder, int megabytes) {
        assumeTrue(Programs.find("unshare").isPresent(), "unshare is not installed");
        String script = "mount -t tmpfs -o size=" + megabytes + "m tmpfs \"$0\" && echo mounted && exec cat";
        holder = Launched.command(
                emptyFolder, Map.of(), List.of("unshare", "-rm", "sh", "-c", script, emptyFolder.toString()));
        Launched.await("the mount", () -> !holder.output().isEmpty());
        assumeTrue(holder.output().startsWith("mounted"), holder::output);
        root = Path.of("/proc/" + holder.handle().pid() + "/root" + emptyFolder);
    }

    public Path root() {
        return root;
    }

    /** Starts a program that finds the disk at the folder's own path. */
    public Launched java(Path workingFolder, Class<?> main, String... arguments) {
        return command(workingFolder, Launched.javaLine(main, arguments));
    }

    public Launched command(Path workingFolder, List<String> program) {
        List<String> line = new ArrayList<>(List.of(
                "nsenter",
                "-t",
                String.valueOf(holder.handle().pid()),
                "-U",
                "-m",
                "--preserve-credentials",
                "env",
                "-C",
                workingFolder.toString()));
        line.addAll(program);
        return Launched.command(workingFolder, Map.of(), line);
    }

    public void fillLeaving(int kilobytes) throws IOException {
        long free = root.toFile().getUsableSpace();
        Files.write(ballast(), new byte[Math.toIntExact(free - kilobytes * 1024L)]);
    }

    public void makeRoom() throws IOException {
        Files.delete(ballast());
    }

    private Path ballast() {
        return root.resolve("ballast");
    }

    @Override
    public void close() {
        holder.close();
    }
}
