package io.sparkassay.work.dbt;

import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a side does for one node of a dbt project.
 *
 * @param name unique in the project. That of a model is the name of its table
 * @param needs the names of all the tasks that come before it, however indirectly
 * @param work empty if it cannot be done here
 * @param obstacle why it cannot be done, as a sentence
 */
public record Task(String name, Kind kind, Set<String> needs, Optional<Work> work, String obstacle) {
    /** A snapshot counts as a model. */
    public enum Kind {
        SEED,
        MODEL,
        TEST
    }

    /**
     * The SQL of a task.
     *
     * @param before the hooks that change only the session
     * @param statement stores a seed's or a model's rows, or counts a test's failures
     * @param view the statement that dbt itself would use, for a model that is a view
     */
    public record Work(List<Statement> before, Statement statement, Optional<Statement> view, Optional<Seed> seed) {}
}
