package io.sparkassay.probe.resources;

import io.sparkassay.finding.Seen;
import io.sparkassay.probe.TaskMetrics;
import io.sparkassay.probe.host.Timeline;

/** What some work used of its Spark. A running server and an event log both answer through this. */
public interface ResourceUse {
    /** What did the work, at the start of a sentence: "Spark 4.1.1", or "The candidate's application". */
    String subject();

    /** Where the figures are read: "Spark's REST API". */
    String source();

    /** Repeated runs are judged one by one, and the work of one run is added up. A scenario's own work has no name. */
    default String run() {
        return "";
    }

    /** Whether its Spark has stopped, so that nothing is left to ask or to wait for. */
    boolean isOver();

    Seen<TaskMetrics> tasks();

    Seen<Failure> failures();

    /** Those that were up at some time during the work, the driver included. */
    Seen<ExecutorSpan> executors();

    Seen<Timeline> hostSamples();
}
