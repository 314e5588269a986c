package io.sparkassay.finding;

/**
 * The figures behind a finding, as a record that the check which measured them owns. The components' names are keys of
 * results.json, so they are a stored format.
 */
public interface Evidence {}
