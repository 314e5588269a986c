package io.sparkassay.steps;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.host.HostMonitor;
import io.sparkassay.probe.host.HostSource;
import io.sparkassay.probe.host.LocalProcesses;
import io.sparkassay.probe.host.Machine;
import io.sparkassay.probe.host.MemoryWatch;
import io.sparkassay.probe.host.RemoteExecutors;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.report.HostFindings;
import io.sparkassay.runtime.Server;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The host monitor of one scenario. It follows each server from when a step first uses it. */
public final class Monitoring {
    private final Sides sides;
    private final Observers observers;
    private final Findings findings;
    private final ProbeSettings settings = Current.run().settings().probes();
    private final Map<Server, Watched> servers = new LinkedHashMap<>();
    private double intervalSeconds = settings.hostSeconds();
    private boolean wanted;
    private @Nullable HostMonitor monitor;

    private record Watched(String name, String sessionId, MemoryWatch memory, Map<String, String> machine) {}

    public Monitoring(Sides sides, Observers observers, Findings findings) {
        this.sides = sides;
        this.observers = observers;
        this.findings = findings;
    }

    void start() {
        if (!wanted) {
            wanted = true;
            observers.add((side, purpose, sql) -> {
                watch(side);
                return succeeded -> {};
            });
        }
    }

    void startEvery(double seconds) {
        ProbeSettings.requireInterval("The seconds between samples", seconds);
        if (monitor != null) {
            throw AssayException.badInput("Sampling has begun. Put this step before the first phase, query or data.");
        }
        intervalSeconds = seconds;
        start();
    }

    void beginPhase(String name) {
        start();
        sides.both().stream().filter(side -> side.runningServer().isPresent()).forEach(this::watch);
        monitor().beginPhase(name);
    }

    void endPhase() {
        if (monitor == null || monitor.phaseInProgress().isEmpty()) {
            throw AssayException.badInput("No phase is in progress. Begin one with: When the phase \"load\" begins");
        }
        monitor.endPhase();
    }

    /** Does a step's work as a phase, unless the scenario has named one itself. If the work fails, it stays open. */
    <T> T during(String phase, Side side, Supplier<T> work) {
        if (!wanted) {
            return work.get();
        }
        watch(side);
        if (monitor().phaseInProgress().isPresent()) {
            return work.get();
        }
        monitor().beginPhase(phase);
        T result = work.get();
        monitor().endPhase();
        return result;
    }

    /** Empty if there is no way to sample the side's server. */
    Optional<Timeline> timeline(Side side) {
        String name = watched(side).name();
        return Optional.ofNullable(monitor().timelines().get(name));
    }

    Finding outOfMemory(Side side) {
        Watched server = watched(side);
        return HostFindings.outOfMemory(
                server.name(), server.memory().search(side.session().id()), Optional.empty());
    }

    /** Reports the samples. After a failure it also says whether memory ran out, since no later step will. */
    void finish(boolean failed) {
        if (monitor == null) {
            return;
        }
        try (HostMonitor closing = monitor) {
            Map<String, Timeline> timelines = closing.timelines();
            boolean explained =
                    findings.all().stream().anyMatch(found -> found.data().containsKey("outOfMemory"));
            for (Watched server : servers.values()) {
                Timeline timeline = timelines.get(server.name());
                if (timeline != null) {
                    findings.add(HostFindings.of(server.name(), timeline, server.machine()));
                }
                if (failed && !explained) {
                    MemoryWatch.Search search = server.memory().search(server.sessionId());
                    Optional.of(HostFindings.outOfMemory(server.name(), search, closing.phaseInProgress()))
                            .filter(found -> found.outcome() == Finding.Outcome.FAILS)
                            .ifPresent(findings::add);
                }
            }
        }
    }

    private Watched watched(Side side) {
        return side.runningServer()
                .map(servers::get)
                .orElseThrow(() -> AssayException.badInput("The " + side.role() + " has not been monitored. Put \"Given"
                        + " the host is monitored\" and then a query of the " + side.role() + " before this step."));
    }

    private void watch(Side side) {
        Server server = side.server();
        if (servers.containsKey(server)) {
            return;
        }
        boolean namesake =
                servers.keySet().stream().anyMatch(other -> other.name().equals(server.name()));
        String name = namesake
                ? server.name() + " (" + side.role() + ", server " + (servers.size() + 1) + ")"
                : server.name();
        Telemetry telemetry = new Telemetry(server, settings);
        Optional<HostSource> source = telemetry.isOnThisMachine()
                ? Optional.of(new LocalProcesses(server.processIds()))
                : telemetry.api().map(RemoteExecutors::new);
        servers.put(
                server,
                new Watched(
                        name,
                        side.session().id(),
                        new MemoryWatch(server.log(), telemetry.api()),
                        Machine.specification(telemetry)));
        source.ifPresentOrElse(
                found -> monitor().watch(name, found), () -> findings.add(HostFindings.unmonitored(name)));
    }

    private HostMonitor monitor() {
        monitor = Objects.requireNonNullElseGet(
                monitor, () -> new HostMonitor(intervalSeconds, settings.timeOutSeconds()));
        return monitor;
    }
}
