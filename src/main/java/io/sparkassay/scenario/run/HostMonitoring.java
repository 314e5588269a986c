package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.host.HostFindings;
import io.sparkassay.probe.host.HostMonitor;
import io.sparkassay.probe.host.HostSource;
import io.sparkassay.probe.host.LocalProcesses;
import io.sparkassay.probe.host.Machine;
import io.sparkassay.probe.host.RemoteExecutors;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.runtime.Limits;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The host monitor of one scenario. It follows each server from when a step first uses it. */
public final class HostMonitoring {
    private final Sides sides;
    private final Probes probes;
    private final Findings findings;
    private final ProbeSettings settings;
    private final Map<Server, Watched> servers = new LinkedHashMap<>();

    private double intervalSeconds;
    private boolean wanted;
    private @Nullable HostMonitor monitor;

    private record Watched(String name, Map<String, String> machine) {}

    public HostMonitoring(ScenarioState scenario, Sides sides, Probes probes) {
        this.sides = sides;
        this.probes = probes;
        this.findings = scenario.findings();
        this.settings = scenario.settings().probes();
        this.intervalSeconds = settings.hostSeconds();
        scenario.closers().push(Closers.Turn.PROBES, health -> finish(health == Health.FAILED));
    }

    /** Starts both sides under limits, and watches whether they keep to them. */
    public void limitTo(Limits limits) {
        sides.set(Role.BOTH, limits.settings());
        sides.onEach(limits::requireInForce);
        start();
    }

    public void start() {
        if (!wanted) {
            wanted = true;
            probes.add((side, text, timed) -> {
                watch(side);
                return Optional::empty;
            });
            probes.sampleHostsWith(this::samplesOf);
        }
    }

    public void startEvery(double seconds) {
        ProbeSettings.requireInterval("The seconds between samples", seconds);
        if (monitor != null) {
            throw AssayException.badInput("Sampling has begun. Put this step before the first phase, query or data.");
        }
        intervalSeconds = seconds;
        start();
    }

    public void beginPhase(String name) {
        start();
        sides.both().stream().filter(side -> side.runningServer().isPresent()).forEach(this::watch);
        monitor().beginPhase(name);
    }

    public void endPhase() {
        if (monitor == null || monitor.phaseInProgress().isEmpty()) {
            throw AssayException.badInput("No phase is in progress. Begin one with: When the phase \"load\" begins");
        }
        monitor.endPhase();
    }

    /** Does a step's work as a phase, unless the scenario has named one itself. If the work fails, it stays open. */
    <T> T during(String phase, Side side, Supplier<T> work) {
        side.history().noteUse(side.connection().resources());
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

    /** Reports the samples. After a failure it also says whether memory ran out, since no later step will. */
    private void finish(boolean failed) {
        Optional<String> phase = Optional.ofNullable(monitor).flatMap(HostMonitor::phaseInProgress);
        if (monitor != null) {
            try (HostMonitor closing = monitor) {
                Map<String, Timeline> timelines = closing.timelines();
                for (Watched server : servers.values()) {
                    Optional.ofNullable(timelines.get(server.name()))
                            .ifPresent(timeline ->
                                    findings.add(HostFindings.of(server.name(), timeline, server.machine())));
                }
            }
        }
        if (failed && !hasLookedAtMemory()) {
            // A running server may be slow to answer after a failure, so only one that was to be monitored is asked.
            List<ResourceUse> used = sides.both().stream()
                    .flatMap(side -> side.history().everUsed().stream())
                    .filter(use -> wanted || use.isOver())
                    .toList();
            new ResourceChecks(Role.CANDIDATE, used)
                    .enoughMemory(phase).stream()
                            .filter(found -> found.outcome() == Finding.Outcome.FAILS)
                            .forEach(findings::add);
        }
    }

    /** Samples an application's JVMs, if the host is monitored. Call what it returns once the application has ended. */
    Supplier<Seen<Timeline>> watchApplication(Side side, List<Long> processIds) {
        if (!wanted) {
            return () -> Probes.UNMONITORED;
        }
        String name = "the " + side.role() + "'s application";
        monitor().watch(name, new LocalProcesses(processIds));
        return () -> {
            Timeline timeline = monitor().stopWatching(name);
            findings.add(HostFindings.of(name, timeline, Map.of()));
            return Seen.whole(List.of(timeline));
        };
    }

    private Seen<Timeline> samplesOf(Server server) {
        Watched watched = servers.get(server);
        if (watched == null) {
            return Probes.UNMONITORED;
        }
        Timeline timeline = monitor().timelines().get(watched.name());
        return timeline == null
                ? Seen.nothing(
                        new Gap(Reason.NO_SOURCE, watched.name() + " was not sampled: " + HostFindings.NO_SOURCE + "."))
                : Seen.whole(List.of(timeline));
    }

    private boolean hasLookedAtMemory() {
        return findings.all().stream()
                .anyMatch(found -> found.evidence(ResourceChecks.Memory.class)
                        .map(ResourceChecks.Memory::outOfMemory)
                        .isPresent());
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
        Telemetry telemetry = side.planningConnection().telemetry();
        Optional<HostSource> source = telemetry.isOnThisMachine()
                ? Optional.of(new LocalProcesses(server.processIds()))
                : telemetry.api().map(RemoteExecutors::new);
        servers.put(server, new Watched(name, Machine.specification(telemetry)));

        source.ifPresentOrElse(
                found -> monitor().watch(name, found), () -> findings.add(HostFindings.unmonitored(name)));
    }

    private HostMonitor monitor() {
        monitor = Objects.requireNonNullElseGet(
                monitor, () -> new HostMonitor(intervalSeconds, settings.timeOutSeconds()));
        return monitor;
    }
}
