package io.sparkassay.probe;

import io.sparkassay.config.AssayException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** What a Spark application has run. Every method throws an {@link AssayException} when it cannot tell. */
public interface JobHistory {
    /** The mark before any job. */
    int START = -1;

    /** Where the history comes from, for the report. */
    String name();

    List<Job> jobs();

    /** Every attempt at the stage, or none if Spark has no record of it. */
    List<Stage> attempts(int stageId);

    /** A mark for {@link #stagesOf}: the latest job so far. */
    default int lastJobId() {
        return jobs().stream().mapToInt(Job::id).max().orElse(START);
    }

    /** The stages of the jobs that a Connect session started after the mark, once those jobs have ended. */
    default List<Stage> stagesOf(String sessionId, int afterJobId) {
        List<Job> own = settledJobs(sessionId);
        List<Integer> earlier =
                stageIds(own.stream().filter(job -> job.id() <= afterJobId).toList());
        List<Stage> stages = new ArrayList<>();
        for (int id : stageIds(own)) {
            if (!earlier.contains(id)) {
                List<Stage> attempts = attempts(id);
                if (attempts.isEmpty()) {
                    throw AssayException.infrastructure(
                            name() + " no longer holds stage " + id + ". Raise spark.ui.retainedStages");
                }
                stages.addAll(attempts);
            }
        }
        return stages;
    }

    /** Spark records events a moment after the client has its answer, so this waits for two equal readings. */
    private List<Job> settledJobs(String sessionId) {
        long deadline = System.nanoTime() + Duration.ofSeconds(10).toNanos();
        List<Job> previous = null;
        while (true) {
            List<Job> all = jobs();
            if (!all.isEmpty() && all.stream().noneMatch(Job::namesASession)) {
                throw AssayException.infrastructure(
                        name() + " does not say which session ran a job. Spark Connect does that only from Spark 3.5");
            }
            List<Job> own = all.stream().filter(job -> job.belongsTo(sessionId)).toList();
            if (own.equals(previous) && own.stream().allMatch(Job::finished)) {
                return own;
            }
            if (previous != null && System.nanoTime() - deadline > 0) {
                throw AssayException.infrastructure(name() + " still shows a running job after 10 seconds");
            }
            previous = own;
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
    }

    private static List<Integer> stageIds(List<Job> jobs) {
        return jobs.stream()
                .flatMap(job -> job.stageIds().stream())
                .distinct()
                .sorted()
                .toList();
    }
}
