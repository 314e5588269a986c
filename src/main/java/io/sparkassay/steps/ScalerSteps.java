package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.scenario.check.Placements;
import io.sparkassay.scenario.run.Scaling;

/** Steps that scale the customer records on the candidate, restore them, and check the round trip. */
public final class ScalerSteps {
    private final Scaling scaling;
    private final Placements placements;

    public ScalerSteps(Scaling scaling, Placements placements) {
        this.scaling = scaling;
        this.placements = placements;
    }

    @When("the scaler is fitted")
    @Example(does = "Learns the range of each column of the table customers.", value = "When the scaler is fitted")
    public void fit() {
        scaling.fit();
    }

    @When("the records are transformed")
    @Example(
            does = "Parses each value, scales it from 0 to 1, and writes the table customers_scaled.",
            value = "When the records are transformed")
    public void transform() {
        scaling.transform();
    }

    @When("the transform is inverted")
    @Example(
            does = "Writes the table customers_restored: each column's text, validity flag and error.",
            value = "When the transform is inverted")
    public void invert() {
        scaling.invert();
    }

    @Then("the round trip matches the input")
    @Example(
            does = "Compares every restored row with the input, inside Spark.",
            value = "Then the round trip matches the input")
    public void roundTripMatches() {
        scaling.requireRoundTrip();
    }

    @Then("every malformed value is flagged")
    @Example(
            does = "Fails unless the flagged values are exactly those that the generator planted.",
            value = "Then every malformed value is flagged")
    public void malformedAreFlagged() {
        scaling.requireFlags();
    }

    @Then("the plan is one projection with no join or shuffle")
    @Example(
            does = "Fails if the candidate's last query does anything but scan and project once.",
            value = "Then the plan is one projection with no join or shuffle")
    public void planIsOneProjection() {
        placements.requireOneProjection();
    }
}
