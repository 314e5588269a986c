package io.sparkassay.work.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A fitted line, and the route by which it was found. */
public record Fit(Regression regression, Route route, double intercept, List<Double> slopes) {
    /** How a fit is computed. */
    public enum Route {
        SQL_SUMS("SQL sums"),
        SPARK_ML("Spark ML"),
        CUML("Spark ML with the cuML back end");

        private final String label;

        Route(String label) {
            this.label = label;
        }

        @Override
        public String toString() {
            return label;
        }
    }

    /** The intercept, and then each feature's slope. */
    public Map<String, Double> coefficients() {
        Map<String, Double> all = new LinkedHashMap<>(Map.of("intercept", intercept));
        for (int i = 0; i < slopes.size(); i++) {
            all.put(regression.features().get(i), slopes.get(i));
        }
        return all;
    }
}
