package io.sparkassay.finding;

/** Work failed for want of a resource, which says nothing about what it would have answered. */
public record Shortage(Kind shortage) implements Evidence {
    /** What was lacking. */
    public enum Kind {
        MEMORY,
        EXECUTOR
    }
}
