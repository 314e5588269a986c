package io.sparkassay.work;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Evidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A side's query and, once it has run, what it returned. */
public record QueryEvidence(Role role, @Nullable String sql) implements Evidence {
    /** A result's shape, with its first rows as text. */
    public record Answer(
            long rowCount,
            @Nullable Double seconds,
            List<String> columns,
            List<String> types,
            @Nullable String checksum,
            boolean approximate,
            List<List<String>> rows)
            implements Evidence {}
}
