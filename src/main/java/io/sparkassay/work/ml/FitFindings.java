package io.sparkassay.work.ml;

import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Findings about linear regressions. */
public final class FitFindings {
    record Fitted(Role role, Fit.Route route, Map<String, Double> coefficients) implements Evidence {}

    record Compared(Map<String, Double> referenceCoefficients, Map<String, Double> candidateCoefficients)
            implements Evidence {}

    record Correlation(double residualCorrelation) implements Evidence {}

    private FitFindings() {}

    public static Finding fitted(Role role, Fit fit) {

        boolean cuml = fit.route() == Fit.Route.CUML;
        return Finding.of(
                        Finding.Topic.QUERY,
                        cuml ? Finding.Outcome.CAVEAT : Finding.Outcome.NOTE,
                        "The " + role + " fitted " + fit.regression() + " by " + fit.route()
                                + (cuml ? ", whose result does not say whether it used the GPU." : "."),
                        new Fitted(role, fit.route(), fit.coefficients()))
                .showing(Block.Table.of("The " + role + "'s coefficients", "term", "coefficient", fit.coefficients()));
    }

    public static Finding compared(Fit reference, Fit candidate, Tolerance tolerance) {
        List<List<String>> rows = new ArrayList<>();
        Set<Block.Cell> marked = new HashSet<>();
        List<String> differences = new ArrayList<>();
        reference.coefficients().forEach((term, expected) -> {
            double actual = candidate.coefficients().getOrDefault(term, Double.NaN);
            if (!Double.isFinite(expected) || !tolerance.accepts(expected, actual)) {
                marked.add(new Block.Cell(rows.size(), 2));
                differences.add(term + " is " + expected + " on the reference and " + actual + " on the candidate");
            }
            rows.add(List.of(term, expected.toString(), String.valueOf(actual)));
        });
        String how = " within " + tolerance + " (reference by " + reference.route() + ", candidate by "
                + candidate.route() + ")";
        return Finding.claim(
                        Topic.RESULTS,
                        differences.isEmpty(),
                        differences.isEmpty()
                                ? "The coefficients match" + how + "."
                                : "The coefficients do not match" + how + ": " + String.join("; ", differences) + ".",
                        new Compared(reference.coefficients(), candidate.coefficients()))
                .showing(new Block.Table("Coefficients", List.of("term", "reference", "candidate"), rows, marked));
    }

    public static Finding leastSquares(double explainable) {
        boolean holds = explainable <= Residuals.NEGLIGIBLE;
        return Finding.claim(
                Topic.RESULTS,
                holds,
                String.format(
                        Locale.ROOT,
                        "The CPU coefficients are %sthe least-squares solution: their residuals correlate with the features by %.1e, and the limit is %.0e.",
                        holds ? "" : "not ",
                        explainable,
                        Residuals.NEGLIGIBLE),
                CrossCheck.MARK,
                new Correlation(explainable));
    }
}
