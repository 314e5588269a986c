package io.sparkassay.probe;

import io.sparkassay.config.ProbeSettings;
import io.sparkassay.runtime.Server;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** Where a server's own account of its work can be read. */
public record Telemetry(Server server, ProbeSettings settings, Function<Path, JobHistory> logReader) {
    public static final String NO_HISTORY =
            "neither the server's web UI nor its event log is known. Give its target a ui, or set probes.eventLog";

    public boolean isOnThisMachine() {
        return !server.processIds().isEmpty();
    }

    public Optional<SparkRestApi> api() {
        return server.ui().map(ui -> new SparkRestApi(ui, Ticker.duration(settings.timeOutSeconds())));
    }

    /** The event log that the user named, else the one that our own server writes, else the REST API. */
    public Optional<JobHistory> history() {
        return Optional.ofNullable(settings.eventLog())
                .map(Path::of)
                .or(server::eventLogs)
                .map(logReader)
                .or(this::api);
    }
}
