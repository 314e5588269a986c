package io.sparkassay.probe.resources;

import io.sparkassay.finding.Words;
import io.sparkassay.probe.host.OutOfMemory;
import java.util.List;
import java.util.stream.Stream;

/**
 * Text in which Spark tells of an error, whether or not the work got over it.
 *
 * @param tasks how many tasks it failed, or 0 where they are not counted
 * @param printed whether it is a driver's whole output, in which only an unmistakable error counts
 */
public record Failure(String text, long tasks, boolean printed) {
    public static Failure of(String error) {
        return new Failure(error, 0, false);
    }

    public static Failure printed(String output) {
        return new Failure(output, 0, true);
    }

    Stream<String> signsOfMemoryRunningOut() {
        List<String> signs = printed ? OutOfMemory.signsIn(text) : OutOfMemory.signsInFailure(text);
        return tasks == 0
                ? signs.stream()
                : signs.stream()
                        .limit(1)
                        .map(sign -> sign.replaceFirst("\\.$", "") + ", in " + Words.count(tasks, "failed task"));
    }
}
