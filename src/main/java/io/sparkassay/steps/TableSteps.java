package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.ScenarioState;

/** Steps that give both sides their tables. */
public final class TableSteps {
    private final ScenarioState scenario;

    public TableSteps(ScenarioState scenario) {
        this.scenario = scenario;
    }

    @Given("the NYC taxi trips")
    @Example(
            does = "Makes the tables trips and zones: synthetic, or the TLC files that the settings name.",
            value = "Given the NYC taxi trips")
    public void taxiTrips() {
        scenario.tables().taxiTrips();
    }

    @Given("the table {string} from {string}")
    @Example(
            does = "Makes a table from a file, folder or glob of Parquet, CSV, ORC or JSON, reconciling their columns.",
            value = "Given the table \"trips\" from \"data/green_*.parquet\"")
    public void tableFrom(String name, String pattern) {
        scenario.tables().fromFiles(name, pattern);
    }
}
