package io.sparkassay.work;

/** Work that can be done again and again from the same state. */
public interface Workload {
    /** What it does, as the report shows it. */
    String text();

    /** A query for what the work produced, to run after it. */
    String result();

    /** Whether {@link #result} is a query. Work that ends in a write has none. */
    default boolean hasResult() {
        return true;
    }

    /** Whether the query for the result is itself all the work. */
    default boolean isOneQuery() {
        return false;
    }

    /** Brings about the state in which a run starts. It is not timed. */
    void reset(Workspace workspace);

    /** Computes everything, and sends no rows to the client. */
    void run(Workspace workspace);
}
