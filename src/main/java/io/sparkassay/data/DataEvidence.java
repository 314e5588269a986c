package io.sparkassay.data;

import io.sparkassay.finding.Evidence;
import org.jspecify.annotations.Nullable;

/** Where a table's rows came from. */
public record DataEvidence(@Nullable String table, String source, boolean synthetic) implements Evidence {}
