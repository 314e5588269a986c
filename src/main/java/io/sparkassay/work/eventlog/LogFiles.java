package io.sparkassay.work.eventlog;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How Spark and Databricks lay out an event log: one file, or a folder of parts. */
final class LogFiles {
    private static final Pattern PART = Pattern.compile("events_(\\d{1,9})_.*");
    private static final Pattern DATABRICKS_PART = Pattern.compile("eventlog(-\\d{4}-\\d\\d-\\d\\d--\\d\\d-\\d\\d.*)?");

    private LogFiles() {}

    /** The files of one application, in the order of their events. A folder may also hold just that one's log. */
    static List<Path> of(Path location) {
        if (Files.isRegularFile(location)) {
            return List.of(location);
        }
        List<Path> parts = parts(location);
        if (!parts.isEmpty()) {
            return parts;
        }
        List<Path> entries = entries(location);
        if (entries.size() > 1) {
            throw AssayException.badInput(location + " holds " + entries.size()
                    + " entries and is not a rolling event log. Name one log in it, or \"" + location
                    + "/*\" if all are runs of the same job.");
        }
        return of(entries.stream().findFirst().orElseThrow(() -> absent(location)));
    }

    /** The log itself, or in a {@code spark.eventLog.dir} that of the application which wrote last. */
    static Path latestAt(Path location) {
        return Files.isRegularFile(location) || !parts(location).isEmpty()
                ? location
                : entries(location).stream()
                        .max(Comparator.comparingLong(LogFiles::lastWritten))
                        .orElseThrow(() -> absent(location));
    }

    /** What the names of a rolling log's parts show to be missing. */
    static Optional<String> gapIn(List<Path> parts) {
        if (nameOf(parts.get(0)).endsWith(".compact")) {
            return Optional.of("The history server has compacted the log, which drops the queries that had ended.");
        }
        return IntStream.range(0, parts.size())
                .filter(i -> PART.matcher(nameOf(parts.get(i))).matches() && number(parts.get(i)) != i + 1)
                .mapToObj(i -> "Part " + (i + 1) + " of the rolling log is missing.")
                .findFirst();
    }

    /** The rolling log that this is a file of, or else itself. */
    static Path wholeOf(Path path) {
        Path folder = path.getParent();
        boolean isPart = PART.matcher(nameOf(path)).matches()
                || DATABRICKS_PART.matcher(nameOf(path)).matches()
                || nameOf(path).startsWith("appstatus_");
        return isPart && folder != null && Files.isRegularFile(path) ? folder : path;
    }

    private static List<Path> parts(Path folder) {
        List<Path> rolled = named(folder, PART)
                .sorted(Comparator.comparingInt(LogFiles::number))
                .toList();
        if (rolled.isEmpty()) {
            // Databricks dates the parts that are full, and writes on in the one without a date.
            return named(folder, DATABRICKS_PART)
                    .sorted(Comparator.comparing(part -> nameOf(part).equals("eventlog")))
                    .toList();
        }
        Optional<Path> compacted = rolled.stream()
                .filter(part -> nameOf(part).endsWith(".compact"))
                .reduce((earlier, later) -> later);
        return compacted
                .map(first -> Stream.concat(
                                Stream.of(first), rolled.stream().filter(part -> number(part) > number(first)))
                        .toList())
                .orElse(rolled);
    }

    private static Stream<Path> named(Path folder, Pattern form) {
        return entries(folder).stream()
                .filter(entry -> form.matcher(nameOf(entry)).matches() && Files.isRegularFile(entry));
    }

    private static List<Path> entries(Path folder) {
        return Folders.list(folder).stream()
                .filter(entry ->
                        !nameOf(entry).startsWith(".") && !nameOf(entry).startsWith("appstatus_"))
                .toList();
    }

    private static int number(Path part) {
        return Integer.parseInt(nameOf(part).split("_", -1)[1]);
    }

    private static long lastWritten(Path entry) {
        return Folders.list(entry).stream()
                .mapToLong(part -> part.toFile().lastModified())
                .max()
                .orElse(entry.toFile().lastModified());
    }

    private static AssayException absent(Path location) {
        return AssayException.badInput("There is no event log at " + location);
    }

    private static String nameOf(Path path) {
        return String.valueOf(path.getFileName());
    }
}
