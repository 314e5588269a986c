package io.sparkassay.work.eventlog;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Job;
import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.Stage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Jobs and stages from the event log of an application that may still be running. */
public final class LoggedHistory implements JobHistory {
    private static final Pattern HELD_BACK = Pattern.compile(".*\\.(lz4|lzf|snappy)(\\.inprogress|\\.compact)?");

    private final Path location;
    private List<Job> jobs = List.of();
    private Map<Integer, List<Stage>> attempts = Map.of();
    private Map<Path, Long> sizesRead = Map.of();

    /** For one log, or for {@code spark.eventLog.dir}, where the application that wrote last is the one read. */
    public LoggedHistory(Path location) {
        this.location = location;
    }

    @Override
    public String name() {
        return "Spark's event log";
    }

    @Override
    public synchronized List<Job> jobs() {
        Path log = LogFiles.latestAt(location);
        Map<Path, Long> sizes = LogFiles.of(log).stream()
                .collect(Collectors.toMap(file -> file, file -> file.toFile().length()));
        // Spark holds back the last block of these until it is full, so the latest jobs would be missed in silence.
        if (sizes.keySet().stream()
                .anyMatch(file -> HELD_BACK.matcher(file.toString()).matches())) {
            throw AssayException.badInput(
                    log
                            + " is compressed with a codec that lags behind a running Spark. Set spark.eventLog.compression.codec=zstd");
        }
        if (!sizes.equals(sizesRead)) {
            List<LoggedJob> logged = EventLog.read(log).jobs();
            jobs = logged.stream()
                    .map(job -> new Job(job.id(), job.end() != null, job.tags(), job.stageIds()))
                    .toList();
            attempts = logged.stream().flatMap(job -> job.stages().stream()).collect(Collectors.groupingBy(Stage::id));
            sizesRead = sizes;
        }
        return jobs;
    }

    @Override
    public synchronized List<Stage> attempts(int stageId) {
        return attempts.getOrDefault(stageId, List.of());
    }
}
