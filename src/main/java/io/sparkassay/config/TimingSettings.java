package io.sparkassay.config;

/**
 * How much is measured before a timing is judged. Counts are for each side.
 *
 * @param budgetSeconds for one timing, warm-ups included; the minimum counts are run whatever they cost
 * @param thresholdPercent the change that matters, where a step names none
 * @param maxPairs the most pairs of fresh servers behind a verdict
 */
public record TimingSettings(
        int minWarmUps,
        int maxWarmUps,
        int minRuns,
        int maxRuns,
        double budgetSeconds,
        double thresholdPercent,
        double confidencePercent,
        int maxPairs) {
    public TimingSettings {
        require(minWarmUps >= 0, "timing.minWarmUps is " + minWarmUps + ". It must be 0 or more.");
        require(minRuns >= 2, "timing.minRuns is " + minRuns + ". An interval needs at least 2 timed runs.");
        require(
                maxWarmUps >= minWarmUps,
                "timing.maxWarmUps (" + maxWarmUps + ") is less than timing.minWarmUps (" + minWarmUps + ").");
        require(maxRuns >= minRuns, "timing.maxRuns (" + maxRuns + ") is less than timing.minRuns (" + minRuns + ").");
        require(
                maxPairs == 0 || maxPairs >= 3,
                "timing.maxPairs is " + maxPairs + ". It must be 3 or more, or 0 to time the scenario's own servers.");
        Settings.requirePositive("timing.budgetSeconds", budgetSeconds);
        require(
                thresholdPercent > 0 && thresholdPercent < 100,
                "timing.thresholdPercent is " + thresholdPercent + ". It must be more than 0 and less than 100.");
        require(
                confidencePercent >= 50 && confidencePercent < 100,
                "timing.confidencePercent is " + confidencePercent + ". It must be at least 50 and less than 100.");
    }

    public double threshold() {
        return thresholdPercent / 100;
    }

    public double confidence() {
        return confidencePercent / 100;
    }

    public TimingSettings withWarmUps(int min, int max) {
        return new TimingSettings(
                min, max, minRuns, maxRuns, budgetSeconds, thresholdPercent, confidencePercent, maxPairs);
    }

    public TimingSettings withRuns(int min, int max) {
        return new TimingSettings(
                minWarmUps, maxWarmUps, min, max, budgetSeconds, thresholdPercent, confidencePercent, maxPairs);
    }

    public TimingSettings withBudget(double seconds) {
        return new TimingSettings(
                minWarmUps, maxWarmUps, minRuns, maxRuns, seconds, thresholdPercent, confidencePercent, maxPairs);
    }

    public TimingSettings withConfidence(double percent) {
        return new TimingSettings(
                minWarmUps, maxWarmUps, minRuns, maxRuns, budgetSeconds, thresholdPercent, percent, maxPairs);
    }

    private static void require(boolean valid, String problem) {
        if (!valid) {
            throw AssayException.badInput(problem);
        }
    }
}
