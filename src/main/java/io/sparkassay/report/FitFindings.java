package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.work.ml.Fit;
import io.sparkassay.work.ml.Residuals;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Findings about linear regressions. */
public final class FitFindings {
    private static final double ABSOLUTE = 1e-12;

    private FitFindings() {}

    public static Finding fitted(Role role, Fit fit) {
        List<List<String>> rows = fit.coefficients().entrySet().stream()
                .map(each -> List.of(each.getKey(), each.getValue().toString()))
                .toList();
        boolean cuml = fit.route() == Fit.Route.CUML;
        return new Finding(
                Finding.Topic.QUERY,
                cuml ? Finding.Outcome.CAVEAT : Finding.Outcome.NOTE,
                "The " + role + " fitted " + fit.regression() + " by " + fit.route()
                        + (cuml ? ", whose result does not say whether it used the GPU." : "."),
                Map.of("role", role.toString(), "route", fit.route().toString(), "coefficients", fit.coefficients()),
                List.of(new Block.Table("The " + role + "'s coefficients", List.of("term", "coefficient"), rows)));
    }

    public static Finding compared(Fit reference, Fit candidate, double tolerance) {
        List<List<String>> rows = new ArrayList<>();
        Set<Block.Cell> marked = new HashSet<>();
        List<String> differences = new ArrayList<>();
        reference.coefficients().forEach((term, expected) -> {
            double actual = candidate.coefficients().getOrDefault(term, Double.NaN);
            double allowed = ABSOLUTE + tolerance * Math.max(Math.abs(expected), Math.abs(actual));
            if (!(Math.abs(expected - actual) <= allowed)) {
                marked.add(new Block.Cell(rows.size(), 2));
                differences.add(term + " is " + expected + " on the reference and " + actual + " on the candidate");
            }
            rows.add(List.of(term, expected.toString(), String.valueOf(actual)));
        });
        String how = " within a relative " + tolerance + " (reference by " + reference.route() + ", candidate by "
                + candidate.route() + ")";
        return new Finding(
                Finding.Topic.RESULTS,
                differences.isEmpty() ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS,
                differences.isEmpty()
                        ? "The coefficients match" + how + "."
                        : "The coefficients do not match" + how + ": " + String.join("; ", differences) + ".",
                Map.of(
                        "referenceCoefficients",
                        reference.coefficients(),
                        "candidateCoefficients",
                        candidate.coefficients()),
                List.of(new Block.Table("Coefficients", List.of("term", "reference", "candidate"), rows, marked)));
    }

    public static Finding leastSquares(double explainable) {
        boolean holds = explainable <= Residuals.NEGLIGIBLE;
        return new Finding(
                Finding.Topic.RESULTS,
                holds ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS,
                String.format(
                        Locale.ROOT,
                        "The CPU coefficients are %sthe least-squares solution: their residuals correlate with the features by %.1e, and the limit is %.0e.",
                        holds ? "" : "not ",
                        explainable,
                        Residuals.NEGLIGIBLE),
                Map.of("crossCheck", true, "residualCorrelation", explainable),
                List.of());
    }
}
