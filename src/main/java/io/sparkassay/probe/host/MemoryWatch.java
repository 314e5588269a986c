package io.sparkassay.probe.host;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.Stage;
import io.sparkassay.runtime.LogFile;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Looks for out-of-memory errors on a server from now on, those that Spark got over by trying again included. */
public final class MemoryWatch {
    private final Optional<LogFile> log;
    private final long logMark;
    private final Optional<SparkRestApi> api;
    private final List<String> removedBefore;

    /**
     * What a search found.
     *
     * @param searched where it could look. If that is nowhere, finding no sign proves nothing
     * @param problem why it could not ask Spark, or an empty text
     */
    public record Search(List<String> signs, List<String> searched, String problem) {

        /** More errors count among those that failed a task, a query or an executor than in a log. */
        public static Search in(String log, String failures, List<String> searched, String problem) {
            return new Search(
                    Stream.concat(OutOfMemory.signsIn(log).stream(), OutOfMemory.signsInFailure(failures).stream())
                            .distinct()
                            .toList(),
                    List.copyOf(searched),
                    problem);
        }
    }

    public MemoryWatch(Optional<LogFile> log, Optional<SparkRestApi> api) {
        this.log = log;
        this.logMark = log.map(LogFile::end).orElse(0L);
        this.api = api;
        this.removedBefore = api.map(MemoryWatch::removedSoFar).orElse(List.of());
    }

    public Search search(String sessionId) {
        Set<String> signs = new LinkedHashSet<>();
        List<String> searched = new ArrayList<>();
        String problem = "the address of the server's web UI is not known";
        if (log.isPresent()) {
            signs.addAll(OutOfMemory.signsIn(log.get().since(logMark)));
            searched.add("its log");
        }
        if (api.isPresent()) {
            try {
                signs.addAll(OutOfMemory.signsInFailure(String.join("\n", failures(api.get(), sessionId))));
                searched.add("its failed tasks and lost executors");
                problem = "";
            } catch (AssayException e) {
                problem = String.valueOf(e.getMessage());
            }
        }
        return new Search(List.copyOf(signs), List.copyOf(searched), problem);
    }

    private List<String> failures(SparkRestApi spark, String sessionId) {
        List<Stage> stages = spark.stagesOf(sessionId, JobHistory.START);
        List<Executor> executors = spark.executors();
        boolean tasksFailed = executors.stream().anyMatch(executor -> executor.failedTasks() > 0);
        return Stream.of(
                        stages.stream().map(Stage::failure),
                        stages.stream().filter(stage -> tasksFailed).flatMap(stage -> spark.taskErrors(stage).stream()),
                        executors.stream()
                                .filter(executor -> !removedBefore.contains(executor.id()))
                                .map(Executor::removalReason))
                .flatMap(texts -> texts)
                .filter(Objects::nonNull)
                .toList();
    }

    private static List<String> removedSoFar(SparkRestApi spark) {
        try {
            return spark.executors().stream()
                    .filter(executor -> !executor.active())
                    .map(Executor::id)
                    .toList();
        } catch (AssayException unreachable) {
            // The search reports it, if it lasts. Until then every lost executor counts, which errs towards failing.
            return List.of();
        }
    }
}
