package io.sparkassay.compare;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Evidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sizes and checksums of the results that a finding is about. What it lacks, it was not about.
 *
 * @param expectedOf the side that was held against a table in the feature
 * @param approximate whether the results hold floats, so that unequal checksums prove nothing
 */
public record ResultEvidence(
        @Nullable Long referenceRows,
        @Nullable String referenceChecksum,
        @Nullable Long candidateRows,
        @Nullable String candidateChecksum,
        @Nullable Long expectedRows,
        @Nullable Role expectedOf,
        boolean approximate,
        List<String> rules)
        implements Evidence {
    public static ResultEvidence of(
            Comparison.Summary reference, Comparison.Summary candidate, boolean approximate, List<String> rules) {
        return new ResultEvidence(
                reference.rows(),
                reference.checksum(),
                candidate.rows(),
                candidate.checksum(),
                null,
                null,
                approximate,
                rules);
    }

    /** The evidence of one side's result, alone or against a table of {@code expectedRows} rows. */
    public static ResultEvidence ofSide(
            Role role, Comparison.Summary side, @Nullable Long expectedRows, boolean approximate, List<String> rules) {
        Role expectedOf = expectedRows == null ? null : role;
        return role == Role.REFERENCE
                ? new ResultEvidence(
                        side.rows(), side.checksum(), null, null, expectedRows, expectedOf, approximate, rules)
                : new ResultEvidence(
                        null, null, side.rows(), side.checksum(), expectedRows, expectedOf, approximate, rules);
    }

    public boolean ofBothSides() {
        return referenceChecksum != null && candidateChecksum != null;
    }

    public boolean bothEmpty() {
        return Long.valueOf(0).equals(referenceRows) && Long.valueOf(0).equals(candidateRows);
    }
}
