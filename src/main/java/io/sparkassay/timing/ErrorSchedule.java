package io.sparkassay.timing;

import io.sparkassay.config.TimingSettings;

/**
 * The run counts at which a timing is looked at, and the chance of error that each look may spend. The shares add up to
 * the whole, so all the intervals hold together and it is safe to stop at whichever one we like.
 */
record ErrorSchedule(int first, int last, double error) {
    static ErrorSchedule of(TimingSettings settings) {
        return new ErrorSchedule(settings.minRuns(), settings.maxRuns(), 1 - settings.confidence());
    }

    /** After the first, looks come when each side has gone first equally often. */
    int after(int runs) {
        return runs < first ? first : Math.min(last, runs + 2 - runs % 2);
    }

    double errorAt(int runs) {
        return unspentBefore(runs) - (runs >= last ? 0 : unspentBefore(after(runs)));
    }

    private double unspentBefore(int runs) {
        return error * first / runs;
    }
}
