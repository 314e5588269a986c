package io.sparkassay.finding;

/**
 * What a check on edge cases tried.
 *
 * @param setAside the cases that could show nothing, such as those on which both sides fail
 */
public record EdgeTally(int edgeCases, int setAside) implements Evidence {}
