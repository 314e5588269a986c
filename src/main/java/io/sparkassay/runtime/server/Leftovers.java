package io.sparkassay.runtime.server;

/** What a user has left on a server, from least to most. */
public enum Leftovers {
    /** Nothing that outlives its session. */
    NONE,

    /** Cached data, databases, tables, views or functions, all of which can be dropped. */
    CATALOG,

    /** What only stopping the server undoes: files written by path, an added jar, a task that will not end. */
    LASTING;

    public Leftovers and(Leftovers other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
