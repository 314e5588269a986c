package io.sparkassay.accelerator;

/**
 * SQL conditions that are always false, cost next to nothing, and keep an operator that has them off an accelerator.
 *
 * @param inProjection for a select list without aggregates
 * @param inAggregate for the select list of an aggregation
 */
public record Declined(String inProjection, String inAggregate) {}
