package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Private folders that last for one run. Those of runs that were killed are swept up by the next. */
public final class WorkFolders {
    private WorkFolders() {}

    public static Path create(Cache cache, String name) {
        Path area = cache.root().resolve("work");
        try {
            Files.createDirectories(area);
            sweep(cache, area);
            return Files.createTempDirectory(area, ProcessHandle.current().pid() + "-" + name + "-");
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot create a folder in " + area, e);
        }
    }

    public static boolean inUseByAnotherRun(Cache cache) {
        return Folders.list(cache.root().resolve("work")).stream()
                .flatMap(folder -> owner(folder).flatMap(ProcessHandle::of).stream())
                .anyMatch(process -> !process.equals(ProcessHandle.current()));
    }

    private static Optional<Long> owner(Path folder) {
        String pid = folder.getFileName().toString().split("-", 2)[0];
        return pid.matches("\\d{1,18}") ? Optional.of(Long.valueOf(pid)) : Optional.empty();
    }

    private static void sweep(Cache cache, Path area) {
        cache.locked("work", "sweep", () -> {
            for (Path folder : Folders.list(area)) {
                if (owner(folder).filter(pid -> ProcessHandle.of(pid).isEmpty()).isPresent()) {
                    Folders.delete(folder);
                }
            }
            return area;
        });
    }
}
