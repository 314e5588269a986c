package io.sparkassay.finding;

import java.util.Map;

/** The rows that the work behind a match read, by table. */
public record RowsRead(Map<String, Long> rowsRead) implements Evidence {}
