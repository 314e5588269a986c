package io.sparkassay.probe;

import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import org.jspecify.annotations.Nullable;

/**
 * Holds a probe's figure against a limit.
 *
 * @param key the figure's name in results.json
 * @param subject the figure's name at the start of a sentence
 */
public record BoundFindings(Finding.Topic topic, String key, String subject, Unit unit) {
    record Bounded(
            String metric,
            Bound bound,
            double limit,
            @Nullable Double value) implements Evidence {}

    public Finding check(Measurement measurement, Bound bound, double limit) {
        Double value = measurement.value();
        Bounded evidence = new Bounded(key, bound, limit, value);
        if (value == null) {
            return Finding.unverified(
                    topic,
                    subject + " was not measured, so it cannot be shown to be " + bound + " " + unit.format(limit)
                            + ": " + measurement.note() + ".",
                    evidence);
        }
        double highest = unit == Unit.PERCENT ? 100 : Double.POSITIVE_INFINITY;
        if (bound.holds(0, limit) && bound.holds(highest, limit)) {
            return cannotFail(topic, subject, bound, unit.format(limit)).with(evidence);
        }
        boolean holds = bound.holds(value, limit);
        boolean looksEqual = value != limit && unit.format(value).equals(unit.format(limit));
        String summary = subject + " is " + unit.format(value) + (looksEqual ? " (" + Unit.plain(value, 9) + ")" : "")
                + (holds ? ", which is " : ", but must be ") + bound + " " + unit.format(limit) + " ("
                + measurement.note() + ").";
        return Finding.claim(topic, holds, summary, evidence);
    }

    public static Finding cannotFail(Finding.Topic topic, String subject, Bound bound, String limit) {
        return Finding.unverified(topic, subject + " is always " + bound + " " + limit + ", so this step cannot fail.");
    }
}
