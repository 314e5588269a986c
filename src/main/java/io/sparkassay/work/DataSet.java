package io.sparkassay.work;

import io.sparkassay.connect.Session;
import java.util.function.Function;

/**
 * A table or a folder of files that work wrote.
 *
 * @param name the same on both sides
 * @param query gives a query for all of its rows in a session of that side
 */
public record DataSet(String name, Function<Session, String> query) {}
