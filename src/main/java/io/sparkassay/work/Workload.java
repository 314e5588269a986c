package io.sparkassay.work;

import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.Optional;

/** Work that can be done again and again from the same state. */
public interface Workload {
    /** What it does, as the report shows it. */
    String text();

    /** Its SQL, if that is what it is. */
    default List<Statement> statements() {
        return List.of();
    }

    /** A query for what the work produced. Work that ends in a write has none. */
    Optional<Statement> result();

    /** Whether the query for the result is the last part of the work, and not only a look at it. */
    default boolean endsInItsResult() {
        return false;
    }

    /** Brings about the state in which a run starts. It is not timed. */
    void reset(Workspace workspace);

    /** Computes everything, and sends no rows to the client. */
    void run(Workspace workspace);

    /** Does all that comes before the query for the result, up to the first failure. */
    default List<Execution> execute(Workspace workspace, Writes writes) {
        return List.of(Execution.attempt(workspace.server(), workspace.session(), text(), () -> run(workspace)));
    }
}
