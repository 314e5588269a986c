package io.sparkassay.work.ml;

import io.sparkassay.connect.Session;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Row;

/** Checks a fit against the data itself: least squares leaves residuals that no feature or constant can explain. */
public final class Residuals {
    /** Rounding leaves about 1e-14. */
    public static final double NEGLIGIBLE = 1e-8;

    private Residuals() {}

    /** The largest share of the label's variation that a constant or a feature could still explain, as a correlation. */
    public static double explainable(Session session, RegressionSums sums, Fit fit) {
        int label = fit.slopes().size();
        StringBuilder residual = new StringBuilder("(v" + label + " - (" + fit.intercept() + "D)");
        List<String> directions = new ArrayList<>(List.of("1D"));
        for (int i = 0; i < label; i++) {
            residual.append(" - (").append(fit.slopes().get(i)).append("D) * v").append(i);
            directions.add(sums.shifted(i));
        }
        List<String> measures = new ArrayList<>();
        for (String direction : directions) {
            measures.add("abs(sum(" + residual + ") * " + direction + ")) / sqrt(sum(pow(" + direction
                    + ", 2)) * greatest(sum(pow(" + sums.shifted(label) + ", 2)), 1E-12D))");
        }
        Row row = session.execute("SELECT " + String.join(", ", measures) + " FROM ("
                        + fit.regression().rows() + ")")
                .get(0);
        double largest = 0;
        for (int i = 0; i < row.length(); i++) {
            largest = Math.max(largest, row.getDouble(i));
        }
        return largest;
    }
}
