package io.sparkassay.accelerator.rapids;

import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.gpu.GpuSource;
import java.util.List;
import java.util.Set;

/** The figures that RAPIDS keeps for a session's own tasks, from the REST API or the event log. */
record RapidsAccumulators(JobHistory history, String sessionId) implements GpuSource {
    static final Set<GpuMetric> METRICS = Set.of(
            GpuMetric.MEMORY_USED, GpuMetric.SPARK_TIME, GpuMetric.SPILL, GpuMetric.SPILL_TIME, GpuMetric.RETRIES);

    @Override
    public String name() {
        return history.name();
    }

    @Override
    public Set<GpuMetric> metrics() {
        return METRICS;
    }

    @Override
    public Watch watch() {
        int mark = history.lastJobId();
        return (start, end) -> new GpuReading(
                new RapidsTotals(
                                history.stagesOf(sessionId, mark).stream()
                                        .flatMap(stage -> stage.accumulators().stream())
                                        .toList(),
                                name())
                        .metrics(),
                List.of());
    }
}
