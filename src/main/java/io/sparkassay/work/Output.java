package io.sparkassay.work;

import io.sparkassay.compare.Result;
import io.sparkassay.connect.Statement;

/** What a piece of work gave back. */
public sealed interface Output {
    /** A query's result. */
    record Rows(Result result) implements Output {}

    /** A query for it, which runs if a step needs the rows. */
    record Unread(Statement query) implements Output {}

    /** Nothing that could be compared. The reason completes "The candidate's work has no result: ...". */
    record None(String reason) implements Output {}
}
