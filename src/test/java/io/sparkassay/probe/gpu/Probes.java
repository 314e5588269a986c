package io.sparkassay.probe.gpu;

import io.sparkassay.config.ProbeSettings;
import io.sparkassay.probe.Eventually;
import io.sparkassay.probe.Ticker;
import java.util.List;

/** Settings and readings for the tests of the sources. */
public final class Probes {
    static final double MIB = 1 << 20;

    private Probes() {}

    public static ProbeSettings settings(
            List<String> prefix, List<String> urls, double timeOutSeconds, String... gpus) {
        return new ProbeSettings(
                1,
                timeOutSeconds,
                List.of(gpus),
                new ProbeSettings.NvidiaSmi(!prefix.isEmpty(), prefix, "nvidia-smi", 0.25),
                new ProbeSettings.Dcgm(urls, 0.05, 0.1),
                null);
    }

    /** What the source makes of a query that takes this long. */
    static GpuReading over(double seconds, GpuSource source) {
        GpuSource.Watch watch = source.watch();
        double start = Ticker.now();
        Eventually.pause(seconds);
        return watch.finish(start, start + seconds);
    }
}
