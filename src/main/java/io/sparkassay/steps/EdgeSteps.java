package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.scenario.edge.EdgeChecks;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.edge.Guarantees;
import io.sparkassay.scenario.run.FileChecks;
import io.sparkassay.scenario.side.Shadows.Compared;

/** Steps about generated rows. */
public final class EdgeSteps {
    private final Filling filling;
    private final Guarantees guarantees;
    private final EdgeChecks checks;
    private final FileChecks files;

    public EdgeSteps(Filling filling, Guarantees guarantees, EdgeChecks checks, FileChecks files) {
        this.filling = filling;
        this.guarantees = guarantees;
        this.checks = checks;
        this.files = files;
    }

    @Shadowed
    @Given("the empty tables are filled with generated rows")
    @Example(
            does = "Gives each empty table that the work reads ordinary rows, which get through its joins and filters.",
            value = "Given the empty tables are filled with generated rows")
    public void fill() {
        filling.want();
    }

    @Given("the rows of {string} always satisfy {string}")
    @Example(
            does = "States what production guarantees. No generated row breaks it.",
            value = "Given the rows of \"orders\" always satisfy \"quantity > 0\"")
    public void guarantee(String table, String condition) {
        guarantees.add(table, condition);
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then("the results match on edge cases")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Runs the last query again on generated rows with nulls, zeros, limits and malformed text.",
            value = "Then the results match on edge cases")
    public void resultsMatch() {
        checks.requireResultsMatch();
    }

    @Shadowed(compares = Compared.OUTPUTS)
    @Then("the outputs match on edge cases")
    @Example(
            does =
                    "Compares the rows that each write of the last SQL job would store, on edge cases. It writes nothing.",
            value = "Then the outputs match on edge cases")
    public void outputsMatch() {
        checks.requireOutputsMatch();
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then("every query in {string} has matching results on edge cases")
    @Example(
            does = "Tries each query and write in a .sql file or a folder on edge cases. Empty tables are enough.",
            value = "Then every query in \"sql/queries\" has matching results on edge cases")
    public void everyQueryMatches(String pattern) {
        files.requireEveryMatchOnEdgeCases(pattern);
    }
}
