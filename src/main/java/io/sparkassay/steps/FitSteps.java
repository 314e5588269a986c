package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.scenario.run.Fits;
import io.sparkassay.work.ml.Regression;

/** Steps about linear regression. */
public final class FitSteps {
    private final Fits fits;

    public FitSteps(Fits fits) {
        this.fits = fits;
    }

    @Given("the candidate has cuML")
    @Example(
            does = "Skips the scenario unless the candidate has a GPU and the spark-rapids-ml back end.",
            value = "Given the candidate has cuML")
    public void hasCuml() {
        fits.requireGpuBackEnd();
    }

    @When("the candidate plans a fit of {word} on {} in {word}")
    @Example(
            does = "Plans the SQL sums of a linear regression. The reference supplies a sample mean to sum about.",
            value = "When the candidate plans a fit of total_amount on passenger_count and trip_distance in trips")
    public void plansFit(String label, String features, String table) {
        fits.plan(new Regression(table, label, StepWords.list(features)));
    }

    @When("both fit {word} on {} in {word} by SQL sums")
    @Example(
            does = "Runs a linear regression as one query, which the placement and timing steps can then check.",
            value = "When both fit total_amount on passenger_count and trip_distance in trips by SQL sums")
    public void fitBySums(String label, String features, String table) {
        fits.fitBySums(new Regression(table, label, StepWords.list(features)));
    }

    @When("both fit {word} on {} in {word} by Spark ML")
    @Example(
            does = "Fits with Spark ML's LinearRegression, which needs Spark 4.",
            value = "When both fit total_amount on passenger_count and trip_distance in trips by Spark ML")
    public void fitBySparkMl(String label, String features, String table) {
        fits.fitBySparkMl(new Regression(table, label, StepWords.list(features)));
    }

    @Then("the coefficients match")
    @Example(
            does = "Compares the two sides' linear regressions, within a relative 1e-6.",
            value = "Then the coefficients match")
    public void match() {
        fits.requireMatch(Fits.USUAL);
    }

    @Then("the coefficients match within {double}%")
    @Example(
            does = "Compares the two sides' linear regressions, within this tolerance.",
            value = "Then the coefficients match within 0.1%")
    public void matchWithin(double percent) {
        fits.requireMatch(Tolerance.percent(percent));
    }

    @Then("the CPU coefficients are the least-squares solution")
    @Example(
            does = "Checks the reference's fit against the data: no feature may explain its residuals.",
            value = "Then the CPU coefficients are the least-squares solution")
    public void areLeastSquares() {
        fits.requireLeastSquares();
    }
}
