package io.sparkassay.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Cache;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimingLockTest {
    @TempDir
    Path folder;

    @Test
    void aSecondTimingWaitsForTheFirst() throws InterruptedException {
        List<String> order = new CopyOnWriteArrayList<>();
        Thread second = new Thread(() -> {
            try (TimingLock unused = TimingLock.acquire(new Cache(folder))) {
                order.add("second");
            }
        });
        try (TimingLock unused = TimingLock.acquire(new Cache(folder))) {
            second.start();
            while (second.isAlive() && second.getState() != Thread.State.WAITING) {
                Thread.yield();
            }
            order.add("first");
        }
        second.join();

        assertThat(order).containsExactly("first", "second");
    }

    @Test
    void otherProcessesFindTheFileLocked() throws IOException {
        try (TimingLock unused = TimingLock.acquire(new Cache(folder));
                FileChannel other = FileChannel.open(folder.resolve("locks/timing"), StandardOpenOption.WRITE)) {
            assertThatThrownBy(other::tryLock).isInstanceOf(OverlappingFileLockException.class);
        }
    }

    @Test
    void aLockThatCannotBeTakenDoesNotBlockTheNext() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));

        assertThatThrownBy(() -> TimingLock.acquire(new Cache(file)))
                .hasMessageContaining("Cannot take the timing lock");
        TimingLock.acquire(new Cache(folder)).close();
    }
}
