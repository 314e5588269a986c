package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.guard.Leash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;

/** Keeps alive a JVM that is not tied to us by a pipe, by touching a file that it watches. */
public final class Lease implements AutoCloseable {
    private static final long RENEWAL_MILLIS = 1000;

    private final Path file;
    private final Timer renewal = new Timer("assay-lease", true);

    public Lease(Path folder) {
        file = fileIn(folder);
        try {
            Files.write(file, new byte[0]);
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write " + file, e);
        }
        renewal.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        file.toFile().setLastModified(System.currentTimeMillis());
                    }
                },
                0,
                RENEWAL_MILLIS);
    }

    public static Path fileIn(Path folder) {
        return folder.resolve("lease");
    }

    /** The options that make a JVM end this long after the last renewal. */
    List<String> jvmOptions(Duration idle) {
        return List.of("-D" + Leash.LEASE + "=" + file, "-D" + Leash.IDLE_MILLIS + "=" + idle.toMillis());
    }

    @Override
    public void close() {
        renewal.cancel();
    }
}
