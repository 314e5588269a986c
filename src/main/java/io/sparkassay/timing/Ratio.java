package io.sparkassay.timing;

import io.sparkassay.config.TimingSettings;

/** The candidate's time over the reference's, as a geometric mean with its confidence interval. */
public record Ratio(double estimate, double low, double high, double confidence) {

    public static Ratio interleaved(Runs reference, Runs candidate, TimingSettings settings) {
        return of(
                Estimate.ofChanges(reference, candidate),
                ErrorSchedule.of(settings).errorAt(reference.count()),
                settings);
    }

    /**
     * For runs made at different times. This ratio is looked at once and stopped neither series, so it spends the whole
     * chance of error. Its interval cannot see what else changed between those times.
     */
    public static Ratio apart(Runs reference, Runs candidate, TimingSettings settings) {
        Estimate change = Estimate.ofDrifting(candidate.logs()).minus(Estimate.ofDrifting(reference.logs()));
        return of(change, 1 - settings.confidence(), settings);
    }

    static Ratio of(Estimate logRatio, double error, TimingSettings settings) {
        double margin = logRatio.margin(error);
        return new Ratio(
                Math.exp(logRatio.mean()),
                Math.exp(logRatio.mean() - margin),
                Math.exp(logRatio.mean() + margin),
                settings.confidence());
    }
}
