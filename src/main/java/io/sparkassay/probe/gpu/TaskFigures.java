package io.sparkassay.probe.gpu;

import io.sparkassay.probe.JobHistory;
import io.sparkassay.probe.Stage;
import java.util.List;
import java.util.Set;

/** An accelerator whose tasks report their own use of the GPU. */
public interface TaskFigures {
    Set<GpuMetric> taskMetrics();

    /** The figures of one session's tasks. */
    GpuSource taskSource(JobHistory history, String sessionId);

    /** The figures of stages that are over. The source names where those were read. */
    GpuReading figuresOf(List<Stage> stages, String source);
}
