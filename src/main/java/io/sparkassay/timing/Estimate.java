package io.sparkassay.timing;

import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.Variance;
import org.apache.commons.statistics.distribution.TDistribution;

/** A mean, and how well it is known. */
record Estimate(double mean, double variance, double degreesOfFreedom) {
    private static final int BATCHES = 5;

    static Estimate ofIndependent(double[] values) {
        return new Estimate(
                Mean.of(values).getAsDouble(), Variance.of(values).getAsDouble() / values.length, values.length - 1);
    }

    /** Each run is set against its neighbour on the other side, which cancels the drift that they share. */
    static Estimate ofChanges(Runs reference, Runs candidate) {
        double[] before = reference.logs();
        double[] after = candidate.logs();
        return ofIndependent(IntStream.range(0, before.length)
                .mapToDouble(i -> after[i] - before[i])
                .toArray());
    }

    /** Neighbouring runs share the machine's drift. Means of consecutive batches are nearer to independent. */
    static Estimate ofDrifting(double[] values) {
        int batches = Math.min(BATCHES, values.length);
        return ofIndependent(IntStream.range(0, batches)
                .mapToDouble(i -> Mean.ofRange(values, i * values.length / batches, (i + 1) * values.length / batches)
                        .getAsDouble())
                .toArray());
    }

    /** Welch's difference, which does not assume that the two are equally noisy. */
    Estimate minus(Estimate other) {
        double sum = variance + other.variance;
        double weights =
                variance * variance / degreesOfFreedom + other.variance * other.variance / other.degreesOfFreedom;
        return new Estimate(mean - other.mean, sum, weights > 0 ? sum * sum / weights : degreesOfFreedom);
    }

    /** Half the width of Student's interval that misses with this chance. */
    double margin(double error) {
        return TDistribution.of(degreesOfFreedom).inverseSurvivalProbability(error / 2) * Math.sqrt(variance);
    }
}
