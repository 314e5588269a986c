package io.sparkassay.compare.text;

import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * Text that one run printed or wrote.
 *
 * @param whole false if it was too long to keep, and these are its first lines
 */
public record Transcript(List<String> lines, boolean whole, Origin origin) {
    /**
     * What tells the run's own times and versions from data that looks like them.
     *
     * @param errorClasses those of the errors that it caught, which each version of Spark words in its own way
     */
    public record Origin(Instant start, Instant end, String sparkVersion, Set<String> errorClasses) {}
}
