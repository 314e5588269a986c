package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.rerun.ComparisonRules;
import java.util.List;

/** Steps that say how single columns are compared. They hold for the rest of the scenario. */
public final class ColumnSteps {
    private final ComparisonRules rules;

    public ColumnSteps(ComparisonRules rules) {
        this.rules = rules;
    }

    @Given("the column(s) {columns} may differ by {tolerance}%")
    @Example(
            does = "Sets the relative tolerance of DECIMAL columns, or of the FLOAT and DOUBLE values in some columns.",
            value = "Given the column \"average_fare\" may differ by 0.1%")
    public void mayDifferByPercent(List<String> columns, double percent) {
        rules.add(columns, (given, column) -> given.withinPercent(column, percent));
    }

    @Given("the column(s) {columns} may differ by {tolerance}")
    @Example(
            does = "Sets the absolute tolerance of DECIMAL columns, or of the FLOAT and DOUBLE values in some columns.",
            value = "Given the columns \"fare\" and \"tip\" may differ by 0.01")
    public void mayDifferByAmount(List<String> columns, double amount) {
        rules.add(columns, (given, column) -> given.withinAmount(column, amount));
    }

    @Given("the column(s) {columns} may differ by {time}")
    @Example(
            does =
                    "Sets the tolerance of timestamp columns, in microseconds, milliseconds, seconds, minutes, hours or days.",
            value = "Given the column \"updated_at\" may differ by 1 second")
    public void mayDifferByTime(List<String> columns, double seconds) {
        rules.add(columns, (given, column) -> given.withinSeconds(column, seconds));
    }

    @Given("the column(s) {columns} is/are ignored")
    @Example(
            does = "Leaves columns out of every comparison. One side may lack them.",
            value = "Given the column \"loaded_at\" is ignored")
    public void ignored(List<String> columns) {
        rules.add(given -> given.ignoring(columns));
    }

    @Given("the key column(s) is/are {columns}")
    @Example(
            does = "Names the columns that identify a row, so that a mismatch shows each row beside its counterpart.",
            value = "Given the key columns are \"day\" and \"zone\"")
    public void keys(List<String> columns) {
        rules.add(given -> given.keyedBy(columns));
    }
}
