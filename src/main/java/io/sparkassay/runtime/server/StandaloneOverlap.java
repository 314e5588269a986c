package io.sparkassay.runtime.server;

import io.sparkassay.connect.Session;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** How many tasks really run at once, from tasks that sleep and read their executor's clock before and after. */
public record StandaloneOverlap(List<Task> tasks) {
    private static final String CLOCK = "CAST(java_method('java.lang.System', 'currentTimeMillis') AS BIGINT)";

    /** Spark evaluates non-deterministic columns from left to right, and prunes none that is collected. */
    private static final String QUERY = """
            SELECT %1$s AS began, java_method('java.lang.Thread', 'sleep', %2$sL) AS slept, %1$s AS ended,
              regexp_extract(java_method('java.lang.System', 'getProperty', 'sun.java.command'), '--executor-id (\\\\S+)')
            FROM range(0, %3$s, 1, %3$s)""";

    private static final int HOLD_MILLIS = 1000;

    /** A task's start and end by its executor's clock, in milliseconds. */
    public record Task(String executor, long start, long end) {}

    /** Runs more than twice as many tasks as are expected to fit, so that the count can be off in either direction. */
    public static StandaloneOverlap measure(Session session, int expectedAtOnce) {
        int count = 2 * expectedAtOnce + 1;
        // An executor's first tasks start far apart, while it loads classes.
        session.execute(QUERY.formatted(CLOCK, 0, count));
        return new StandaloneOverlap(session.execute(QUERY.formatted(CLOCK, HOLD_MILLIS, count)).stream()
                .map(row -> new Task(row.getString(3), row.getLong(0), row.getLong(2)))
                .toList());
    }

    public Map<String, Long> mostByExecutor() {
        return tasks.stream()
                .collect(Collectors.toMap(
                        Task::executor, task -> runningAt(task.executor(), task.start()), Math::max, TreeMap::new));
    }

    public long runningAt(String executor, long moment) {
        return tasks.stream()
                .filter(task -> task.executor().equals(executor) && task.start() <= moment && moment < task.end())
                .count();
    }
}
