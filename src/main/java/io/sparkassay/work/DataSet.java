package io.sparkassay.work;

import io.sparkassay.connect.Session;
import io.sparkassay.stored.Contents;
import io.sparkassay.stored.Write;
import java.util.Optional;
import java.util.function.Function;

/**
 * A table or a folder of files that work wrote.
 *
 * @param name the same on both sides
 */
public record DataSet(String name, Contents contents) {
    /** The function gives a query for all of its rows in a session of that side. */
    public DataSet(String name, Function<Session, String> query) {
        this(name, Contents.ofQuery(query));
    }

    public DataSet named(String other) {
        return new DataSet(other, contents);
    }

    /** With the write to its path, where the function has seen one. */
    public DataSet writtenBy(Function<String, Optional<Write>> writes) {
        return new DataSet(name, contents.writtenBy(writes));
    }
}
