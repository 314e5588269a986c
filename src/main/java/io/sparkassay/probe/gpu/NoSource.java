package io.sparkassay.probe.gpu;

import java.util.Set;

/** Stands where a source is lacking, and says why its figures are not measured. */
record NoSource(Set<GpuMetric> metrics, String why) implements GpuSource {
    @Override
    public String name() {
        return "no source";
    }

    @Override
    public Watch watch() {
        return (start, end) -> GpuReading.missing(metrics, why);
    }
}
