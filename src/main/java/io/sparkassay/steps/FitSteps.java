package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.report.FitFindings;
import io.sparkassay.work.ml.Fit;
import io.sparkassay.work.ml.Regression;
import io.sparkassay.work.ml.Residuals;
import io.sparkassay.work.ml.SparkMl;
import io.sparkassay.work.ml.Sums;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steps about linear regression. */
public final class FitSteps {
    /** Solving magnifies the noise in the sums, so this is wider than for a plain DOUBLE. */
    private static final double TOLERANCE = 1e-6;

    private final Sides sides;
    private final Queries queries;
    private final Plans plans;
    private final Findings findings;
    private final Map<Role, Fit> fits = new EnumMap<>(Role.class);
    private @Nullable Sums sums;

    public FitSteps(Sides sides, Queries queries, Plans plans, Findings findings) {
        this.sides = sides;
        this.queries = queries;
        this.plans = plans;
        this.findings = findings;
    }

    @Given("the candidate has cuML")
    @Example(
            does = "Skips the scenario unless the candidate has a GPU and the spark-rapids-ml back end.",
            value = "Given the candidate has cuML")
    public void hasCuml() {
        SparkMl.whyNoGpuBackEnd(sides.candidate().session()).ifPresent(reason -> {
            throw Unavailable.skip(Unavailable.Want.SERVICE, "The candidate has no cuML: " + reason + ".");
        });
    }

    @When("the candidate plans a fit of {word} on {} in {word}")
    @Example(
            does = "Plans the SQL sums of a linear regression. The reference supplies a sample mean to sum about.",
            value = "When the candidate plans a fit of total_amount on passenger_count and trip_distance in trips")
    public void plansFit(String label, String features, String table) {
        plans.plan(sumsOf(label, features, table).sql());
    }

    @When("both fit {word} on {} in {word} by SQL sums")
    @Example(
            does = "Runs a linear regression as one query, which the placement and timing steps can then check.",
            value = "When both fit total_amount on passenger_count and trip_distance in trips by SQL sums")
    public void fitBySums(String label, String features, String table) {
        sides.requireRunnable();
        Sums query = sumsOf(label, features, table);
        sides.both().forEach(side -> solve(side, query));
    }

    @When("both fit {word} on {} in {word} by Spark ML")
    @Example(
            does = "Fits with Spark ML's LinearRegression, which needs Spark 4.",
            value = "When both fit total_amount on passenger_count and trip_distance in trips by Spark ML")
    public void fitBySparkMl(String label, String features, String table) {
        sides.requireRunnable();
        sides.both().forEach(FitSteps::requireSpark4);
        Regression regression = new Regression(table, label, StepWords.list(features));
        sides.both().forEach(side -> keep(side, SparkMl.fit(side.session(), regression)));
    }

    @Then("the coefficients match")
    @Example(does = "Compares the two fits, within a relative 1e-6.", value = "Then the coefficients match")
    public void match() {
        compare(TOLERANCE);
    }

    @Then("the coefficients match within {double}%")
    @Example(does = "Compares the two fits, within this tolerance.", value = "Then the coefficients match within 0.1%")
    public void matchWithin(double percent) {
        compare(percent / 100);
    }

    @Then("the CPU coefficients are the least-squares solution")
    @Example(
            does = "Checks the reference's fit against the data: no feature may explain its residuals.",
            value = "Then the CPU coefficients are the least-squares solution")
    public void areLeastSquares() {
        Side reference = sides.reference();
        if (sums != null && !fits.containsKey(Role.REFERENCE)) {
            solve(reference, sums);
        }
        Fit fit = fitOf(Role.REFERENCE);
        Sums shifts = sums == null ? Sums.about(reference.session(), fit.regression()) : sums;
        findings.check(FitFindings.leastSquares(Residuals.explainable(reference.session(), shifts, fit)));
    }

    private Sums sumsOf(String label, String features, String table) {
        fits.clear();
        sums = Sums.about(sides.reference().session(), new Regression(table, label, StepWords.list(features)));
        return sums;
    }

    private void solve(Side side, Sums query) {
        queries.run(side, query.sql());
        keep(side, query.solve(queries.answer(side).firstRows().get(0)));
    }

    private void keep(Side side, Fit fit) {
        fits.put(side.role(), fit);
        sums = fit.route() == Fit.Route.SQL_SUMS ? sums : null;
        findings.add(FitFindings.fitted(side.role(), fit));
    }

    private void compare(double tolerance) {
        findings.check(FitFindings.compared(fitOf(Role.REFERENCE), fitOf(Role.CANDIDATE), tolerance));
    }

    private Fit fitOf(Role role) {
        Fit fit = fits.get(role);
        if (fit == null) {
            throw AssayException.badInput(
                    "The " + role + " has fitted nothing. Put \"When both fit ...\" before this step.");
        }
        return fit;
    }

    private static void requireSpark4(Side side) {
        if (side.engine().version().major() < 4) {
            throw AssayException.badInput("Spark ML over Connect needs Spark 4, and the " + side.role() + " is "
                    + side.engine() + ". Fit \"by SQL sums\" instead.");
        }
    }
}
