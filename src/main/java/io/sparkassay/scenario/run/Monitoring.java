package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Spill;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.host.HostFindings;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.HostMonitor;
import io.sparkassay.probe.host.HostSource;
import io.sparkassay.probe.host.LocalProcesses;
import io.sparkassay.probe.host.Machine;
import io.sparkassay.probe.host.MemoryWatch;
import io.sparkassay.probe.host.RemoteExecutors;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.runtime.Limits;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.eventlog.LogFindings;
import io.sparkassay.work.eventlog.LoggedHistory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The host monitor of one scenario. It follows each server from when a step first uses it. */
public final class Monitoring {
    private final Sides sides;
    private final Observers observers;
    private final Findings findings;
    private final ProbeSettings settings;
    private final Map<Server, Watched> servers = new LinkedHashMap<>();
    private final Map<Role, List<Timeline>> applications = new EnumMap<>(Role.class);

    private double intervalSeconds;
    private boolean wanted;
    private @Nullable HostMonitor monitor;

    private record Watched(String name, String sessionId, MemoryWatch memory, Map<String, String> machine) {}

    public Monitoring(Context context, Sides sides, Observers observers) {
        this.sides = sides;
        this.observers = observers;
        this.findings = context.findings();
        this.settings = context.settings().probes();
        this.intervalSeconds = settings.hostSeconds();
        context.closers().push(health -> finish(health == Health.FAILED));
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
            observers.add((side, text, timed) -> {
                watch(side);
                return () -> {};
            });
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

    /** Holds the highest sample of any one of a side's processes against a limit, in one phase or in all. */
    public void requirePeak(Role role, HostMetric metric, Optional<String> phase, ByteSize limit) {
        double bytes = (double) limit.bytes();
        Side side = sides.side(role);
        Function<Timeline, Measurement> peakOf = timeline -> timeline.peakAgainst(
                bytes, metric, phase.map(timeline::phasesNamed).orElse(List.of(timeline.whole())));
        Measurement peak = side.logged().isPresent()
                ? Measurement.missing("an event log has no samples of its processes")
                : side.submitted().isEmpty()
                        ? timeline(side).map(peakOf).orElse(Measurement.missing(HostFindings.NO_SOURCE))
                        : peakWithApplications(side, phase, peakOf);
        String subject = "The " + role + "'s peak " + metric.words()
                + phase.map(name -> " in the phase \"" + name + "\"").orElse("");
        findings.check(new BoundFindings(Topic.HOST, "peak_" + metric.key(), subject, Unit.BYTES)
                .check(peak, Bound.AT_MOST, bytes));
    }

    public void requireSpill(Role role, Bound bound, ByteSize limit) {
        Side side = sides.side(role);
        if (side.checkedInLogs(log -> log.spill(bound, (double) limit.bytes()))) {
            return;
        }
        findings.check(
                Topic.HOST,
                () -> new BoundFindings(Topic.HOST, "disk_spill_bytes", "The " + role + "'s spill to disk", Unit.BYTES)
                        .check(spill(side), bound, (double) limit.bytes()));
    }

    private Measurement spill(Side side) {
        if (side.submitted().isEmpty()) {
            return spillInSession(side);
        }
        Measurement logged = side.submitted().spill();
        Double ofLogs = logged.value();
        Double ofSession = side.workedInSession() ? spillInSession(side).value() : null;
        return ofLogs == null || ofSession == null
                ? logged
                : Measurement.of(ofLogs + ofSession, "the sum over its session's stages and its event logs");
    }

    private Measurement spillInSession(Side side) {
        String session = side.session().id();
        return new Telemetry(side.server(), settings, LoggedHistory::new)
                .history()
                .map(history -> Spill.toDisk(history, session))
                .orElse(Measurement.missing(Telemetry.NO_HISTORY));
    }

    public void requireEnoughMemory(Role role) {
        Side side = sides.side(role);
        if (side.checkedInLogs(LogFindings::enoughMemory)) {
            return;
        }
        if (!side.submitted().isEmpty()) {
            findings.check(memoryOfApplications(side));
        }
        if (side.workedInSession()) {
            Watched server = watched(side);
            findings.check(HostFindings.outOfMemory(
                    server.name(), server.memory().search(side.session().id()), Optional.empty()));
        }
    }

    /** Reports the samples. After a failure it also says whether memory ran out, since no later step will. */
    private void finish(boolean failed) {
        if (failed && !hasLookedAtMemory()) {
            sides.both().stream()
                    .filter(side -> !side.submitted().isEmpty())
                    .map(Monitoring::memoryOfApplications)
                    .filter(found -> found.outcome() == Finding.Outcome.FAILS)
                    .forEach(findings::add);
        }
        if (monitor == null) {
            return;
        }
        try (HostMonitor closing = monitor) {
            Map<String, Timeline> timelines = closing.timelines();
            boolean explained = hasLookedAtMemory();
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

    /** Samples an application's JVMs, if the host is monitored. What it returns is run once the application has ended. */
    Runnable watchApplication(Side side, List<Long> processIds) {
        if (!wanted) {
            return () -> {};
        }
        String name = "the " + side.role() + "'s application";
        monitor().watch(name, new LocalProcesses(processIds));
        return () -> {
            Timeline timeline = monitor().stopWatching(name);
            applications
                    .computeIfAbsent(side.role(), unused -> new ArrayList<>())
                    .add(timeline);
            findings.add(HostFindings.of(name, timeline, Map.of()));
        };
    }

    private boolean hasLookedAtMemory() {
        return findings.all().stream()
                .anyMatch(found -> found.evidence(HostFindings.Memory.class)
                        .map(HostFindings.Memory::outOfMemory)
                        .isPresent());
    }

    private static Finding memoryOfApplications(Side side) {
        return HostFindings.outOfMemory(
                "The " + side.role() + "'s application", side.submitted().memoryErrors(), Optional.empty());
    }

    /** The highest of its applications' and its server's. Only those that ran in a phase count for that phase. */
    private Measurement peakWithApplications(
            Side side, Optional<String> phase, Function<Timeline, Measurement> peakOf) {
        List<Timeline> all = new ArrayList<>(applications.getOrDefault(side.role(), List.of()));
        if (all.isEmpty()) {
            throw AssayException.badInput("No application of the " + side.role()
                    + " has been monitored. Put \"Given the host is monitored\" before it is submitted.");
        }
        if (side.workedInSession()) {
            timeline(side).ifPresent(all::add);
        }
        return all.stream()
                .filter(timeline -> phase.map(timeline::hasSamplesIn).orElse(true))
                .map(peakOf)
                .max(Comparator.comparingDouble(
                        peak -> Objects.requireNonNullElse(peak.value(), Double.POSITIVE_INFINITY)))
                .orElse(Measurement.missing(
                        "nothing of the " + side.role() + "'s was sampled in a phase of that name"));
    }

    public Optional<Timeline> timeline(Side side) {
        String server = watched(side).name();
        return Optional.ofNullable(monitor().timelines().get(server));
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
        Telemetry telemetry = new Telemetry(server, settings, LoggedHistory::new);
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
