package io.sparkassay.scenario.side;

import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.runtime.Server;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lets the host and GPU probes watch the work that other steps do. */
public final class Probes {
    /** The samples of a process that the scenario did not monitor. */
    public static final Seen<Timeline> UNMONITORED =
            Seen.nothing(new Gap(Reason.NOT_PROBED, "The host was not monitored during this work."));

    private final List<Probe> probes = new ArrayList<>();
    private Function<Server, Seen<Timeline>> hostSamples = server -> UNMONITORED;

    /** Told before work starts. What it returns is called when the work ends, and must not throw. */
    @FunctionalInterface
    public interface Probe {
        Supplier<Optional<GpuReading>> begin(Side side, String text, boolean timed);
    }

    public void add(Probe probe) {
        probes.add(probe);
    }

    public void sampleHostsWith(Function<Server, Seen<Timeline>> source) {
        hostSamples = source;
    }

    public boolean areWatching() {
        return !probes.isEmpty();
    }

    Seen<Timeline> samplesOf(Server server) {
        return hostSamples.apply(server);
    }

    /** Does work in the side's session, and adds the probes' readings to its record. */
    public WorkRecord record(Side side, String text, Supplier<WorkRecord> work) {
        List<GpuReading> readings = new ArrayList<>();
        return withReadings(around(side, text, false, work, readings), readings);
    }

    /** Repeats the side's latest work, whose readings then become this run's. Start the stopwatch inside {@code run}. */
    public double repeat(Side side, String text, boolean timed, Supplier<Double> run) {
        List<GpuReading> readings = new ArrayList<>();
        double seconds = around(side, text, timed, run, readings);
        side.history().amend(record -> withReadings(record, readings));
        return seconds;
    }

    private <T> T around(Side side, String text, boolean timed, Supplier<T> work, List<GpuReading> readings) {
        side.history().noteUse(side.connection().resources());
        List<Supplier<Optional<GpuReading>>> endings =
                probes.stream().map(probe -> probe.begin(side, text, timed)).toList();
        try {
            return work.get();
        } finally {
            endings.forEach(ending -> ending.get().ifPresent(readings::add));
        }
    }

    private static WorkRecord withReadings(WorkRecord record, List<GpuReading> readings) {
        return readings.isEmpty() ? record : record.withGpu(Seen.whole(readings));
    }
}
