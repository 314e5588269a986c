package io.sparkassay.probe;

/** The totals of some tasks, as both Spark's REST API and its event logs give them. */
public interface TaskMetrics {
    long cpuNanos();

    long gcMillis();

    long inputRecords();

    long outputBytes();

    long memorySpilledBytes();

    long diskSpilledBytes();
}
