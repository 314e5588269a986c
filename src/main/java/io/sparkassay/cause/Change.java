package io.sparkassay.cause;

import io.sparkassay.connect.Configuration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One setting to try on the candidate.
 *
 * @param cost what keeping it would mean, as a sentence
 */
public record Change(String key, String value, String cost) {
    public static Map<String, String> settings(List<Change> changes) {
        return changes.stream().collect(Collectors.toMap(Change::key, Change::value, (first, second) -> first));
    }

    @Override
    public String toString() {
        return value.equals(Configuration.UNSET) ? key + " unset" : key + "=" + value;
    }
}
