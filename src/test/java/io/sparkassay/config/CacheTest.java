package io.sparkassay.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.testing.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheTest {
    @TempDir
    Path root;

    @Test
    void aFullDiskLeavesNoEntry() {
        assertThatThrownBy(() -> new Cache(root).entry("data", "a", folder -> {
                    Files.writeString(folder.resolve("first"), "half");
                    throw new IOException("No space left on device");
                }))
                .hasMessageContaining("No space left on device");

        assertThat(root.resolve("data")).isEmptyDirectory();
    }

    @Test
    void whatAKilledRunLeftIsNotTakenForAnEntry() throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("data/a.partial")).resolve("old"), "half");

        Path entry = new Cache(root).entry("data", "a", folder -> Files.createFile(folder.resolve("new")));

        assertThat(Folders.list(entry)).containsExactly(entry.resolve(".spark-assay"), entry.resolve("new"));
    }

    @Test
    void twoRunsAtOnceFillAnEntryOnce() {
        try (Launched first = Launched.java(root, Filler.class, root.toString());
                Launched second = Launched.java(root, Filler.class, root.toString())) {
            assertThat(List.of(first.exitStatus(), second.exitStatus())).containsOnly(0);
        }
        assertThat(root.resolve("fills")).hasContent("x");
    }

    static final class Filler {
        public static void main(String[] args) {
            Path root = Path.of(args[0]);
            new Cache(root).entry("data", "a", folder -> {
                Files.writeString(root.resolve("fills"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            });
        }
    }
}
