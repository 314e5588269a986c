package io.sparkassay.probe.host;

import io.sparkassay.probe.Ticker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Samples any number of servers against one clock and one list of phases. Its methods are for the scenario's thread. */
public final class HostMonitor implements AutoCloseable {
    private final double origin = Ticker.now();
    private final double intervalSeconds;
    private final double timeOutSeconds;
    private final Map<String, HostSampler> recorders = new LinkedHashMap<>();
    private final List<Phase> ended = new ArrayList<>();
    private @Nullable Phase open;

    public HostMonitor(double intervalSeconds, double timeOutSeconds) {
        this.intervalSeconds = intervalSeconds;
        this.timeOutSeconds = timeOutSeconds;
    }

    /** Starts to sample a server, under a name that no other has. */
    public void watch(String server, HostSource source) {
        HostSampler recorder = new HostSampler(source, intervalSeconds, this::now);
        recorders.put(server, recorder);
        recorder.sampleNow(timeOutSeconds);
    }

    /** All that was seen of processes that have ended. Their name is free again. */
    public Timeline stopWatching(String server) {
        Timeline whole = Objects.requireNonNull(timelines().get(server));
        Objects.requireNonNull(recorders.remove(server)).close();
        // That there is nothing left to sample is no fault.
        String problem = LocalProcesses.ENDED.equals(whole.problem()) ? null : whole.problem();
        return new Timeline(
                whole.method(),
                whole.peaksOnly(),
                whole.intervalSeconds(),
                whole.seconds(),
                whole.samples(),
                whole.phases(),
                problem,
                whole.monitorCpuSeconds());
    }

    /** Ends the phase in progress, if any, and begins another. */
    public void beginPhase(String name) {
        endPhase();
        open = new Phase(name, now(), now());
        sampleAll();
    }

    public void endPhase() {
        if (open != null) {
            sampleAll();
            ended.add(new Phase(open.name(), open.start(), now()));
            open = null;
        }
    }

    public Optional<String> phaseInProgress() {
        return Optional.ofNullable(open).map(Phase::name);
    }

    /** Everything up to this moment, by server. A phase in progress is given as far as it has come. */
    public Map<String, Timeline> timelines() {
        sampleAll();
        List<Phase> phases = new ArrayList<>(ended);
        if (open != null) {
            phases.add(new Phase(open.name(), open.start(), now()));
        }
        Map<String, Timeline> timelines = new LinkedHashMap<>();
        recorders.forEach((server, recorder) -> timelines.put(server, recorder.timeline(List.copyOf(phases))));
        return timelines;
    }

    @Override
    public void close() {
        recorders.values().forEach(HostSampler::close);
    }

    private void sampleAll() {
        recorders.values().forEach(recorder -> recorder.sampleNow(timeOutSeconds));
    }

    private double now() {
        return Ticker.now() - origin;
    }
}
