package io.sparkassay.report;

import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds a probe's figure against a limit.
 *
 * @param key the figure's name in results.json
 * @param subject the figure's name at the start of a sentence
 */
public record BoundFindings(Finding.Topic topic, String key, String subject, Unit unit) {
    public Finding check(Measurement measurement, Bound bound, double limit) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("metric", key);
        data.put("bound", bound.toString());
        data.put("limit", limit);
        Double value = measurement.value();
        if (value == null) {
            String summary = subject + " was not measured, so it cannot be shown to be " + bound + " "
                    + unit.format(limit) + ": " + measurement.note() + ".";
            return new Finding(topic, Finding.Outcome.NOT_VERIFIED, summary, data, List.of());
        }
        data.put("value", value);
        boolean holds = bound.holds(value, limit);
        boolean looksEqual = value != limit && unit.format(value).equals(unit.format(limit));
        String summary = subject + " is " + unit.format(value) + (looksEqual ? " (" + Unit.plain(value, 9) + ")" : "")
                + (holds ? ", which is " : ", but must be ") + bound + " " + unit.format(limit) + " ("
                + measurement.note() + ").";
        return new Finding(topic, holds ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS, summary, data, List.of());
    }
}
