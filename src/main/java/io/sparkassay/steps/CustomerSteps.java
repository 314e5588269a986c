package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.scenario.run.Scaling;

/** Steps that generate customer records of any size. */
public final class CustomerSteps {
    private static final long USUAL_SEED = 2024;

    private final Scaling scaling;

    public CustomerSteps(Scaling scaling) {
        this.scaling = scaling;
    }

    @Given("{rowsOrSize} of customer records")
    @Example(
            does =
                    "Generates the table customers, by uncompressed size or by rows (\"350,000,000 rows\"), and caches it.",
            value = "Given 32 MB of customer records")
    public void records(Scaling.Amount amount) {
        scaling.generate(amount, USUAL_SEED);
    }

    @Given("{rowsOrSize} of customer records from seed {long}")
    @Example(
            does = "Generates the table customers from a seed of your choice.",
            value = "Given 5,000 rows of customer records from seed 7")
    public void recordsFromSeed(Scaling.Amount amount, long seed) {
        scaling.generate(amount, seed);
    }

    @Then("the records are at least {double} times the memory limit")
    @Example(
            does =
                    "Holds the customer records' uncompressed size against the larger of the driver's and an executor's heap.",
            value = "Then the records are at least 20 times the memory limit")
    public void exceedMemory(double times) {
        scaling.requireTimesTheMemory(times);
    }
}
