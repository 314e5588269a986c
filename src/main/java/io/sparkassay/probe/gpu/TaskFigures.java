package io.sparkassay.probe.gpu;

import io.sparkassay.probe.JobHistory;
import java.util.Set;

/** An accelerator whose tasks report their own use of the GPU. */
public interface TaskFigures {
    Set<GpuMetric> taskMetrics();

    /** The figures of one session's tasks. */
    GpuSource taskSource(JobHistory history, String sessionId);
}
