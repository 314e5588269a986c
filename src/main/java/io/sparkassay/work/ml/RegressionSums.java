package io.sparkassay.work.ml;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.apache.spark.sql.Row;

/**
 * A regression as sums of products, which RAPIDS places on the GPU where it would not place regr_slope or corr.
 *
 * @param shifts a value near each variable's mean. Sums about it keep the digits that raw sums would cancel
 */
public record RegressionSums(Regression regression, List<Double> shifts) {
    private static final int SAMPLE = 10_000;
    private static final double COLLINEAR = 1e-11;

    /** Takes the shifts from a sample. Any value near the mean gives the same fit. */
    public static RegressionSums about(Session session, Regression regression) {
        List<Integer> variables =
                IntStream.range(0, regression.variables().size()).boxed().toList();
        Row means = session.execute("SELECT "
                        + variables.stream().map(i -> "avg(v" + i + ")").collect(Collectors.joining(", ")) + " FROM ("
                        + regression.rows() + " LIMIT " + SAMPLE + ")")
                .get(0);
        return new RegressionSums(
                regression,
                variables.stream()
                        .map(i -> means.isNullAt(i) || !Double.isFinite(means.getDouble(i)) ? 0 : means.getDouble(i))
                        .toList());
    }

    public String sql() {
        List<String> sums = new ArrayList<>(List.of("count(*) AS n"));
        for (int i = 0; i < shifts.size(); i++) {
            sums.add("sum(" + shifted(i) + ") AS s" + i);
            for (int j = 0; j <= i; j++) {
                sums.add("sum(" + shifted(i) + " * " + shifted(j) + ") AS s" + i + "_" + j);
            }
        }
        return "SELECT " + String.join(",\n       ", sums) + "\nFROM (" + regression.rows() + ")";
    }

    String shifted(int variable) {
        return "(v" + variable + " - (" + shifts.get(variable) + "D))";
    }

    /** Solves the normal equations, centred and scaled to correlations, from the one row of {@link #sql()}. */
    public Fit solve(Row sums) {
        int features = regression.features().size();
        long count = sums.getLong(0);
        if (count <= features) {
            throw cannotFit("there are only " + count + " complete rows");
        }
        double[] spread = new double[features];
        for (int i = 0; i <= features; i++) {
            double variation = comoment(sums, i, i);
            String name = regression.variables().get(i);
            if (!Double.isFinite(variation)) {
                throw cannotFit(name + " holds NaN or an infinity");
            }
            if (i < features) {
                if (variation <= COLLINEAR * sum(sums, "s" + i + "_" + i)) {
                    throw cannotFit(name + " never varies");
                }
                spread[i] = Math.sqrt(variation);
            }
        }
        Array2DRowRealMatrix correlations = new Array2DRowRealMatrix(features, features);
        RealVector withLabel = new ArrayRealVector(features);
        for (int i = 0; i < features; i++) {
            withLabel.setEntry(i, comoment(sums, features, i) / spread[i]);
            for (int j = 0; j < features; j++) {
                correlations.setEntry(i, j, comoment(sums, i, j) / (spread[i] * spread[j]));
            }
        }
        DecompositionSolver solver = new QRDecomposition(correlations, COLLINEAR).getSolver();
        if (!solver.isNonSingular()) {
            throw cannotFit("one feature is a combination of the others");
        }
        RealVector scaled = solver.solve(withLabel);
        List<Double> slopes = new ArrayList<>();
        double intercept = mean(sums, features);
        for (int i = 0; i < features; i++) {
            slopes.add(scaled.getEntry(i) / spread[i]);
            intercept -= slopes.get(i) * mean(sums, i);
        }
        return new Fit(regression, Fit.Route.SQL_SUMS, intercept, slopes);
    }

    private double mean(Row sums, int i) {
        return shifts.get(i) + sum(sums, "s" + i) / (double) sums.getLong(0);
    }

    private static double comoment(Row sums, int i, int j) {
        return sum(sums, "s" + Math.max(i, j) + "_" + Math.min(i, j))
                - sum(sums, "s" + i) * sum(sums, "s" + j) / (double) sums.getLong(0);
    }

    private static double sum(Row sums, String name) {
        return sums.getDouble(sums.fieldIndex(name));
    }

    private AssayException cannotFit(String cause) {
        return AssayException.badInput("Cannot fit " + regression + ": " + cause + ".");
    }
}
