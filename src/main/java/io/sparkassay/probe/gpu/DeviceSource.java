package io.sparkassay.probe.gpu;

import io.sparkassay.config.ProbeSettings;
import io.sparkassay.probe.Measurement;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A source that samples whole devices in the background. With several, a figure is that of the highest. */
final class DeviceSource implements GpuSource {
    static final Set<GpuMetric> METRICS =
            Set.of(GpuMetric.UTILIZATION_MEAN, GpuMetric.UTILIZATION_PEAK, GpuMetric.DEVICE_MEMORY_USED);

    /** nvidia-smi prints a line for each GPU, so the first line is not yet the whole idle reading. */
    private static final long REST_OF_READING_MILLIS = 100;

    private final Freshness cadence;
    private final DeviceLog log;
    private final ProbeSettings settings;
    private final Runnable stop;
    private boolean awaited;

    DeviceSource(Freshness cadence, DeviceLog log, ProbeSettings settings, Runnable stop) {
        this.cadence = cadence;
        this.log = log;
        this.settings = settings;
        this.stop = stop;
    }

    @Override
    public String name() {
        return cadence.source();
    }

    @Override
    public Set<GpuMetric> metrics() {
        return METRICS;
    }

    @Override
    public Watch watch() {
        if (!awaited) {
            awaited = true;
            try {
                log.awaitFirstReadings(settings.timeOutSeconds());
                Thread.sleep(REST_OF_READING_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        return this::read;
    }

    @Override
    public void close() {
        stop.run();
    }

    private GpuReading read(double start, double end) {
        Map<String, List<DeviceSample>> byDevice = log.timedFrom(start).stream()
                .filter(sample -> isChosen(sample.device()))
                .collect(Collectors.groupingBy(
                        sample -> sample.device().label(), LinkedHashMap::new, Collectors.toList()));
        List<DeviceUse> uses = byDevice.values().stream()
                .map(samples -> cadence.use(samples, end - start, log.problems()))
                .toList();
        List<String> silences = log.silences();
        if (!silences.isEmpty() || uses.isEmpty()) {
            String why = silences.isEmpty()
                    ? name() + " shows none of the GPUs in probes.gpus " + settings.gpus()
                    : String.join("; ", silences);
            return new GpuReading(GpuReading.missing(METRICS, why).metrics(), uses);
        }
        return new GpuReading(
                Map.of(
                        GpuMetric.UTILIZATION_MEAN, highest(uses, DeviceUse::meanUtilization),
                        GpuMetric.UTILIZATION_PEAK, highest(uses, DeviceUse::peakUtilization),
                        GpuMetric.DEVICE_MEMORY_USED, highest(uses, DeviceUse::peakUsedBytes)),
                uses);
    }

    private boolean isChosen(Device device) {
        List<String> chosen = settings.gpus();
        return chosen.isEmpty() || chosen.contains(device.index()) || chosen.contains(device.uuid());
    }

    /** A GPU without the figure might be the highest, so it leaves the whole unknown. Its MIG instances speak for it. */
    private static Measurement highest(List<DeviceUse> uses, Function<DeviceUse, Measurement> figure) {
        Set<String> measuredGpus = uses.stream()
                .filter(use -> figure.apply(use).isMeasured())
                .map(use -> use.device().gpu())
                .collect(Collectors.toSet());
        for (DeviceUse use : uses) {
            if (!measuredGpus.contains(use.device().gpu())) {
                String hint = measuredGpus.isEmpty() ? "" : ". Name the GPUs that count in probes.gpus";
                return Measurement.missing(figure.apply(use).note() + hint);
            }
        }
        Measurement highest = uses.stream()
                .map(figure)
                .filter(Measurement::isMeasured)
                .max(Comparator.comparingDouble(each -> Objects.requireNonNull(each.value())))
                .orElseThrow();
        return uses.size() == 1
                ? highest
                : new Measurement(highest.value(), highest.note() + ", the highest of " + uses.size() + " devices");
    }
}
