package io.sparkassay.probe.gpu;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.Ticker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** All sources together. One that fails costs its own figures, and neither the query nor another source's. */
public final class GpuProbe implements AutoCloseable {
    private final List<GpuSource> sources;

    public GpuProbe(List<GpuSource> sources) {
        this.sources = List.copyOf(sources);
    }

    /** Starts all sources for one session on a server. */
    public static GpuProbe start(Telemetry telemetry, String sessionId) {
        List<GpuSource> ofTasks = Accelerator.allWith(TaskFigures.class).stream()
                .map(figures -> telemetry
                        .history()
                        .map(history -> figures.taskSource(history, sessionId))
                        .orElseGet(() -> new NoSource(figures.taskMetrics(), Telemetry.NO_HISTORY)))
                .toList();
        return start(telemetry.settings(), telemetry.isOnThisMachine(), ofTasks);
    }

    /**
     * Starts the device sources that the settings name, beside the given sources of the tasks' own figures.
     *
     * @param sparkIsHere whether Spark runs on this machine. If not, this machine's GPUs say nothing about it
     */
    public static GpuProbe start(ProbeSettings settings, boolean sparkIsHere, List<GpuSource> ofTasks) {
        List<GpuSource> sources = new ArrayList<>(ofTasks);
        ProbeSettings.NvidiaSmi smi = settings.nvidiaSmi();
        if (smi.enabled() && (sparkIsHere || !smi.prefix().isEmpty())) {
            sources.add(NvidiaSmi.start(settings));
        }
        if (!settings.dcgm().urls().isEmpty()) {
            sources.add(DcgmExporter.start(settings));
        }
        if (sources.size() == ofTasks.size()) {
            sources.add(new NoSource(
                    DeviceSource.METRICS,
                    "no source reads the GPUs of Spark's machine. Set probes.nvidiaSmi.prefix or probes.dcgm.urls"));
        }
        return new GpuProbe(sources);
    }

    /** Call this just before a query, and the result just after it, whether or not the query succeeded. */
    public Supplier<GpuReading> watch() {
        List<GpuSource.Watch> watches = sources.stream().map(GpuProbe::guarded).toList();
        double start = Ticker.now();
        return () -> {
            double end = Ticker.now();
            return watches.stream()
                    .map(watch -> watch.finish(start, end))
                    .reduce(new GpuReading(Map.of(), List.of()), GpuReading::and);
        };
    }

    @Override
    public void close() {
        sources.forEach(GpuSource::close);
    }

    private static GpuSource.Watch guarded(GpuSource source) {
        try {
            GpuSource.Watch watch = source.watch();
            return (start, end) -> {
                try {
                    return watch.finish(start, end);
                } catch (RuntimeException e) {
                    return failed(source, e);
                }
            };
        } catch (RuntimeException e) {
            return (start, end) -> failed(source, e);
        }
    }

    private static GpuReading failed(GpuSource source, RuntimeException error) {
        String cause = error instanceof AssayException ? error.getMessage() : error.toString();
        return GpuReading.missing(source.metrics(), source.name() + " could not be read: " + cause);
    }
}
