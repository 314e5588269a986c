package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Private folders that last for one run. Those of runs that were killed are swept up by the next. */
public final class WorkFolders {
    /** Earlier releases marked no folder. Theirs end in the random number of a temporary folder. */
    private static final Pattern OF_AN_EARLIER_RELEASE =
            Pattern.compile("\\d+-(application|cleared|cluster|csv|kafka|python|scratch|spark)-\\d{15,20}");

    private WorkFolders() {}

    public static Path create(Cache cache, String name) {
        Path area = cache.root().resolve("work");
        try {
            Files.createDirectories(area);
            sweep(cache, area);
            Path folder =
                    Files.createTempDirectory(area, ProcessHandle.current().pid() + "-" + name + "-");
            Cache.mark(folder);
            return folder;
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot create a folder in " + area, e);
        }
    }

    /** A regular expression for the paths of this process's folders, given the path of the cache. */
    static String pattern(Path cache) {
        return Pattern.quote(cache.resolve("work")
                        .resolve(ProcessHandle.current().pid() + "-")
                        .toString()) + "[^/]*";
    }

    public static boolean inUseByAnotherRun(Cache cache) {
        return Folders.list(cache.root().resolve("work")).stream()
                .flatMap(folder -> owner(folder).flatMap(ProcessHandle::of).stream())
                .anyMatch(process -> !process.equals(ProcessHandle.current()));
    }

    /** The process that made the folder. Empty for a folder of the user's, such as 2024-reports. */
    private static Optional<Long> owner(Path folder) {
        String name = folder.getFileName().toString();
        String pid = name.split("-", 2)[0];
        boolean ours =
                Cache.isMarked(folder) || OF_AN_EARLIER_RELEASE.matcher(name).matches();
        return ours && pid.matches("\\d{1,18}") ? Optional.of(Long.valueOf(pid)) : Optional.empty();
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
