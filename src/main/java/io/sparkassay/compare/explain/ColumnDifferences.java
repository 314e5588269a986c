package io.sparkassay.compare.explain;

import io.sparkassay.finding.Evidence;
import java.util.Map;

/**
 * The columns in which two results differ.
 *
 * @param differingRowsByColumn in how many rows each was seen to differ
 * @param differingRowsByColumnIsLowerBound whether some differing rows were not examined, or had no counterpart
 * @param otherColumnsMatch whether the whole results are known to match without these columns. If not, another column,
 *     the order or the number of rows may differ too
 */
public record ColumnDifferences(
        Map<String, Long> differingRowsByColumn, boolean differingRowsByColumnIsLowerBound, boolean otherColumnsMatch)
        implements Evidence {}
