package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Then;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.check.Comparisons;
import io.sparkassay.scenario.side.Shadows.Compared;
import java.util.List;
import java.util.function.UnaryOperator;

/** Steps about what queries returned. */
public final class ResultSteps {
    static final String MATCH = "the results match";
    static final String MATCH_IN_ORDER = MATCH + " in order";

    private final Comparisons comparisons;

    public ResultSteps(Comparisons comparisons) {
        this.comparisons = comparisons;
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then(MATCH)
    @Example(
            listing = Example.Listing.COMMON,
            does = "Requires the same columns and the same rows in any order, with only float noise allowed.",
            value = "Then the results match")
    public void match() {
        comparisons.requireMatch(UnaryOperator.identity());
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then(MATCH_IN_ORDER)
    @Example(does = "Requires the same rows in the same order.", value = "Then the results match in order")
    public void matchInOrder() {
        comparisons.requireMatch(Rules::inOrder);
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then("the results match within {tolerance}%")
    @Example(
            does =
                    "Requires the same rows, with this relative tolerance for all FLOAT and DOUBLE values. Other values stay exact.",
            value = "Then the results match within 1%")
    public void matchWithin(double percent) {
        comparisons.requireMatch(rules -> rules.withinPercent(percent));
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then("the results match in order within {tolerance}%")
    @Example(
            does = "Requires the same order, with a relative tolerance for floats.",
            value = "Then the results match in order within 0.5%")
    public void matchInOrderWithin(double percent) {
        comparisons.requireMatch(rules -> rules.inOrder().withinPercent(percent));
    }

    @Shadowed(compares = Compared.OUTPUTS)
    @Then("the outputs match")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Compares every table and folder that the work made or changed on either side.",
            value = "Then the outputs match")
    public void outputsMatch() {
        comparisons.requireOutputsMatch(UnaryOperator.identity());
    }

    @Shadowed(compares = Compared.OUTPUTS)
    @Then("the outputs match within {tolerance}%")
    @Example(
            does = "Compares the tables and folders that were written, with a relative tolerance for floats.",
            value = "Then the outputs match within 1%")
    public void outputsMatchWithin(double percent) {
        comparisons.requireOutputsMatch(rules -> rules.withinPercent(percent));
    }

    @Then("the {role} returns:")
    @Example(does = "Compares a side's result with a table, in any row order. NULL is null.", value = """
            Then the candidate returns:
              | passenger_count | trips |
              | NULL            | 13682 |
              | 1               | 163155 |
            """)
    public void returns(Role role, DataTable table) {
        comparisons.requireRows(role, StepTables.cells(table));
    }

    @Then("the CPU answer agrees with:")
    @Example(
            does =
                    "Runs the last query that was planned or run, and an independent one, on the reference and compares them.",
            value = """
            Then the CPU answer agrees with:
              \"""
              SELECT sum(1) AS trips FROM trips
              \"""
            """)
    public void cpuAnswerAgreesWith(String independentSql) {
        comparisons.requireCpuAnswer(independentSql);
    }

    @Then("the {role} fails with {string}")
    @Example(
            does = "Expects an error of this class from a side's last query, or one with this text in its message.",
            value = "Then the candidate fails with \"DIVIDE_BY_ZERO\"")
    public void failsWith(Role role, String expected) {
        comparisons.requireError(List.of(role), expected);
    }

    @Then("both fail with {string}")
    @Example(
            does = "Expects an error of this class, or with this text in its message, from both sides' latest work.",
            value = "Then both fail with \"CAST_INVALID_INPUT\"")
    public void bothFailWith(String expected) {
        comparisons.requireError(Role.BOTH, expected);
    }
}
