package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.work.Sample;

/** Steps that give workloads their tables. */
public final class WorkloadDataSteps {
    private final Tables tables;

    public WorkloadDataSteps(Tables tables) {
        this.tables = tables;
    }

    @Given("the customers, transactions and events at scale factor {double}")
    @Example(
            does = "Gives each side three seeded tables. At 1 they have 100,000, 1 million and 2 million rows.",
            value = "Given the customers, transactions and events at scale factor 0.1")
    public void retailTables(double scale) {
        tables.retail(scale);
    }

    @Given("the table {string} is a {double}% sample of {string}")
    @Example(
            does = "Makes a table of the same fraction of the rows on each side. It may take the name of its source.",
            value = "Given the table \"trips\" is a 10% sample of \"trips\"")
    public void sample(String name, double percent, String source) {
        tables.draw(new Sample(name, percent, source, null));
    }

    @Given("the table {string} is a {double}% sample of {string} by {string}")
    @Example(
            does = "Samples a column's values and keeps all their rows, so that samples of several tables still join.",
            value = "Given the table \"orders\" is a 10% sample of \"sales.orders\" by \"customer_id\"")
    public void sampleBy(String name, double percent, String source, String key) {
        tables.draw(new Sample(name, percent, source, key));
    }
}
