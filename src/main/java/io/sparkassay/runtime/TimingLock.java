package io.sparkassay.runtime;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Semaphore;

/** Lets one timing run at a time, among threads and among processes that share a cache. */
public final class TimingLock implements AutoCloseable {
    /** File locks belong to a process, so its threads queue here first. */
    private static final Semaphore IN_THIS_PROCESS = new Semaphore(1, true);

    private final FileChannel channel;

    private TimingLock(FileChannel channel) {
        this.channel = channel;
    }

    public static TimingLock acquire(Cache cache) {
        Path folder = cache.root().resolve("locks");
        IN_THIS_PROCESS.acquireUninterruptibly();
        try {
            return new TimingLock(locked(Files.createDirectories(folder).resolve("timing")));
        } catch (IOException e) {
            IN_THIS_PROCESS.release();
            throw AssayException.infrastructure("Cannot take the timing lock in " + folder, e);
        }
    }

    private static FileChannel locked(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() == null) {
                Progress.say("Waiting for another run's timing to finish");
                channel.lock();
            }
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot release the timing lock", e);
        } finally {
            IN_THIS_PROCESS.release();
        }
    }
}
