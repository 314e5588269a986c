package io.sparkassay.cause;

import io.sparkassay.finding.Evidence;
import java.util.List;

/**
 * What the search after one difference came to.
 *
 * @param restoredBy the confirmed settings as key=value. None if no cause was confirmed
 */
public record CauseEvidence(List<String> restoredBy, int reruns) implements Evidence {}
