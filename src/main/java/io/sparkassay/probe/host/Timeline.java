package io.sparkassay.probe.host;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the monitor saw of one server.
 *
 * @param peaksOnly whether memory is each process's highest since it started
 * @param problem the latest reason why a sample was lost
 * @param monitorCpuSeconds the CPU time that sampling took, after the first sample
 */
public record Timeline(
        String method,
        boolean peaksOnly,
        double intervalSeconds,
        double seconds,
        List<HostSample> samples,
        List<Phase> phases,
        @Nullable String problem,
        double monitorCpuSeconds) {
    /** Beyond the interval, a busy machine may delay a sample by this much before a peak counts as unseen. */
    private static final double SLACK_SECONDS = 10;

    /** Spark's default interval between the heartbeats that carry an executor's peaks. */
    private static final double HEARTBEAT_SECONDS = 10;

    public Phase whole() {
        return new Phase("whole scenario", 0, seconds);
    }

    /** Every phase of that name. */
    public List<Phase> phasesNamed(String name) {
        List<Phase> named =
                phases.stream().filter(phase -> phase.name().equals(name)).toList();
        if (named.isEmpty()) {
            List<String> known = phases.stream().map(Phase::name).distinct().toList();
            throw AssayException.badInput("There is no phase \"" + name + "\". The phases so far are " + known + ".");
        }
        return named;
    }

    public boolean hasSamplesIn(String phaseName) {
        return phases.stream()
                .anyMatch(phase ->
                        phase.name().equals(phaseName) && samples.stream().anyMatch(phase::contains));
    }

    public List<String> processes() {
        return samples.stream().map(HostSample::process).distinct().toList();
    }

    public Trace trace(String process, HostMetric metric, Phase phase) {
        return new Trace(
                metric,
                readings(metric, List.of(phase)).stream()
                        .filter(sample -> sample.process().equals(process))
                        .map(sample -> new Trace.Point(sample.seconds(), valueOf(sample, metric)))
                        .toList(),
                intervalSeconds / 2);
    }

    /** The highest level of any one process during the given phases. */
    public Measurement peak(HostMetric metric, List<Phase> during) {
        List<HostSample> readings = readings(metric, during);
        if (peaksOnly && during.stream().allMatch(phase -> phase.seconds() < HEARTBEAT_SECONDS)) {
            return Measurement.missing("that time is shorter than the 10 s between Spark's executor heartbeats");
        }
        String cause = problem == null ? "" : ": " + problem;
        if (readings.isEmpty()) {
            boolean needsSetting = peaksOnly && metric == HostMetric.RESIDENT && problem == null;
            return Measurement.missing("no sample has " + metric.words() + cause
                    + (needsSetting ? ". Set spark.executor.processTreeMetrics.enabled=true on the server" : ""));
        }
        double silence = during.stream()
                .mapToDouble(phase -> longestSilence(metric, phase))
                .max()
                .orElse(0);
        if (silence > intervalSeconds + SLACK_SECONDS) {
            return Measurement.missing("there was no sample for " + Unit.SECONDS.format(silence) + cause);
        }
        HostSample highest = readings.stream()
                .max(Comparator.comparingDouble(sample -> valueOf(sample, metric)))
                .orElseThrow();
        return Measurement.of(
                valueOf(highest, metric),
                highest.process() + " at " + Unit.plain(highest.seconds(), 1) + " s, "
                        + (peaksOnly
                                ? "the highest since that process started"
                                : "the highest of " + readings.size() + " samples"));
    }

    /** Like {@link #peak}, but a peak over the limit that a remote process had reached before proves nothing. */
    public Measurement peakAgainst(double limit, HostMetric metric, List<Phase> during) {
        Measurement peak = peak(metric, during);
        Double highest = peak.value();
        if (!peaksOnly || highest == null || highest <= limit) {
            return peak;
        }
        boolean roseOverLimit = during.stream()
                .flatMap(phase -> processes().stream()
                        .map(process -> trace(process, metric, phase).statistics()))
                .anyMatch(levels -> levels.getMax() > limit && levels.getMax() > levels.getMin());
        return roseOverLimit
                ? peak
                : Measurement.missing("Spark gives only each process's peak since it started, which was already "
                        + Unit.BYTES.format(highest));
    }

    /** Counted from the first sample of all, since a server cannot be sampled before it has started. */
    private double longestSilence(HostMetric metric, Phase phase) {
        double previous = Math.max(
                phase.start(), readings(metric, List.of(whole())).get(0).seconds());
        double longest = 0;
        for (HostSample sample : readings(metric, List.of(phase))) {
            longest = Math.max(longest, sample.seconds() - previous);
            previous = sample.seconds();
        }
        return Math.max(longest, phase.end() - previous);
    }

    private List<HostSample> readings(HostMetric metric, List<Phase> during) {
        return samples.stream()
                .filter(sample -> sample.values().containsKey(metric))
                .filter(sample -> during.stream().anyMatch(phase -> phase.contains(sample)))
                .toList();
    }

    private static double valueOf(HostSample sample, HostMetric metric) {
        return Objects.requireNonNull(sample.values().get(metric));
    }
}
