package io.sparkassay.probe.resources;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.TaskMetrics;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.runtime.LogFile;
import java.nio.file.Files;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What one session has used of a running server. Spark is asked anew each time. */
public final class SessionResources implements ResourceUse {
    private final Telemetry telemetry;
    private final String sessionId;
    private final Instant since;
    private final Supplier<Seen<Timeline>> samples;
    private final long logMark;

    /** A shared server remembers earlier scenarios, so executors that went before {@code since} are left out. */
    public SessionResources(Telemetry telemetry, String sessionId, Instant since, Supplier<Seen<Timeline>> samples) {
        this.telemetry = telemetry;
        this.sessionId = sessionId;
        this.since = since;
        this.samples = samples;
        this.logMark = telemetry.server().log().map(LogFile::end).orElse(0L);
    }

    @Override
    public String subject() {
        return telemetry.server().name();
    }

    @Override
    public String source() {
        return telemetry.history().map(JobHistory::name).orElse("its log");
    }

    @Override
    public boolean isOver() {
        return false;
    }

    @Override
    public Seen<TaskMetrics> tasks() {
        return read(
                telemetry.history(), Telemetry.NO_HISTORY, history -> history.stagesOf(sessionId, JobHistory.START));
    }

    /** A driver prints every failed task, so its log is enough where the web UI cannot be asked. */
    @Override
    public Seen<Failure> failures() {
        Seen<Failure> listed = ask(this::failuresIn);
        return telemetry
                .server()
                .log()
                .filter(log -> Files.exists(log.path()))
                .map(log -> Seen.<Failure>whole(
                        Stream.concat(Stream.of(Failure.printed(log.since(logMark))), listed.items().stream())
                                .toList()))
                .orElse(listed);
    }

    @Override
    public Seen<ExecutorSpan> executors() {
        return ask(this::executorsIn);
    }

    @Override
    public Seen<Timeline> hostSamples() {
        return samples.get();
    }

    private List<Failure> failuresIn(SparkRestApi api) {
        List<Stage> stages = api.stagesOf(sessionId, JobHistory.START);
        boolean tasksFailed = api.executors().stream().anyMatch(executor -> executor.failedTasks() > 0);
        return Stream.of(
                        stages.stream().map(Stage::failure),
                        stages.stream().filter(stage -> tasksFailed).flatMap(stage -> api.taskErrors(stage).stream()),
                        executorsIn(api).stream().map(ExecutorSpan::removalReason))
                .flatMap(texts -> texts)
                .filter(Objects::nonNull)
                .map(Failure::of)
                .toList();
    }

    private List<ExecutorSpan> executorsIn(SparkRestApi api) {
        return api.read("allexecutors")
                .valueStream()
                .map(executor -> new ExecutorSpan(
                        executor.path("id").asText(),
                        executor.path("hostPort").asText(),
                        executor.path("totalCores").asInt(),
                        executor.path("resources").path("gpu").path("addresses").size(),
                        time(executor.path("addTime")),
                        executor.hasNonNull("removeTime") ? time(executor.path("removeTime")) : null,
                        executor.path("removeReason").asText("")))
                .filter(executor ->
                        executor.removed() == null || executor.removed().isAfter(since))
                .toList();
    }

    private static Instant time(JsonNode text) {
        try {
            return Instant.parse(text.asText().replace("GMT", "Z"));
        } catch (DateTimeParseException e) {
            throw AssayException.infrastructure(
                    "Spark's REST API gives an executor's time as \"" + text.asText() + "\"");
        }
    }

    private <T> Seen<T> ask(Function<SparkRestApi, List<? extends T>> question) {
        return read(telemetry.api(), "the address of the Spark UI of " + subject() + " is not known", question);
    }

    private static <S, T> Seen<T> read(Optional<S> source, String ifAbsent, Function<S, List<? extends T>> question) {
        try {
            return source.map(present -> Seen.<T>whole(question.apply(present)))
                    .orElseGet(() -> Seen.nothing(Gap.ofClause(Reason.NO_SOURCE, ifAbsent)));
        } catch (AssayException e) {
            return Seen.nothing(
                    new Gap(Reason.UNREADABLE, String.valueOf(e.getMessage()).replaceFirst("\\.?$", ".")));
        }
    }
}
