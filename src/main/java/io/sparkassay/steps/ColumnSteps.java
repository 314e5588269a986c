package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;

/** Steps that say how single columns are compared. They hold for the rest of the scenario. */
public final class ColumnSteps {
    private final ScenarioState scenario;

    public ColumnSteps(ScenarioState scenario) {
        this.scenario = scenario;
    }

    @Given("the column(s) {columns} may differ by {tolerance}%")
    @Example(
            does = "Sets the relative tolerance of the FLOAT and DOUBLE values in some columns.",
            value = "Given the column \"average_fare\" may differ by 0.1%")
    public void mayDifferByPercent(List<String> columns, double percent) {
        scenario.comparisons().addRule(columns, (rules, column) -> rules.withinPercent(column, percent));
    }

    @Given("the column(s) {columns} may differ by {tolerance}")
    @Example(
            does = "Sets the absolute tolerance of the FLOAT and DOUBLE values in some columns.",
            value = "Given the columns \"fare\" and \"tip\" may differ by 0.01")
    public void mayDifferByAmount(List<String> columns, double amount) {
        scenario.comparisons().addRule(columns, (rules, column) -> rules.withinAmount(column, amount));
    }

    @Given("the column(s) {columns} is/are ignored")
    @Example(
            does = "Leaves columns out of every comparison. One side may lack them.",
            value = "Given the column \"loaded_at\" is ignored")
    public void ignored(List<String> columns) {
        scenario.comparisons().addRule(rules -> rules.ignoring(columns));
    }

    @Given("the key column(s) is/are {columns}")
    @Example(
            does = "Names the columns that identify a row, so that a mismatch shows each row beside its counterpart.",
            value = "Given the key columns are \"day\" and \"zone\"")
    public void keys(List<String> columns) {
        scenario.comparisons().addRule(rules -> rules.keyedBy(columns));
    }
}
