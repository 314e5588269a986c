package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Then;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Expectation;
import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.report.BehaviourFindings;
import io.sparkassay.report.ComparisonFindings;
import io.sparkassay.report.QueryFindings;
import java.util.List;
import java.util.Objects;

/** Steps about what queries returned. */
public final class ResultSteps {
    private final Sides sides;
    private final Queries queries;
    private final Comparisons comparisons;
    private final Findings findings;

    public ResultSteps(Sides sides, Queries queries, Comparisons comparisons, Findings findings) {
        this.sides = sides;
        this.queries = queries;
        this.comparisons = comparisons;
        this.findings = findings;
    }

    @Then("the results match")
    @Example(
            does = "Requires the same columns and the same rows in any order, with only float noise allowed.",
            value = "Then the results match")
    public void match() {
        comparisons.requireMatch();
    }

    @Then("the results match in order")
    @Example(does = "Requires the same rows in the same order.", value = "Then the results match in order")
    public void matchInOrder() {
        comparisons.requireMatch(comparisons.rules().inOrder());
    }

    @Then("the results match within {tolerance}%")
    @Example(
            does = "Sets the relative tolerance of all FLOAT and DOUBLE values. Other values stay exact.",
            value = "Then the results match within 1%")
    public void matchWithin(double percent) {
        comparisons.requireMatch(comparisons.rules().withinPercent(percent));
    }

    @Then("the results match in order within {tolerance}%")
    @Example(
            does = "Requires the same order, with a relative tolerance for floats.",
            value = "Then the results match in order within 0.5%")
    public void matchInOrderWithin(double percent) {
        comparisons.requireMatch(comparisons.rules().inOrder().withinPercent(percent));
    }

    @Then("the {role} returns:")
    @Example(does = "Compares a side's result with a table, in any row order. NULL is null.", value = """
            Then the candidate returns:
              | passenger_count | trips |
              | NULL            | 13682 |
              | 1               | 163155 |
            """)
    public void returns(Role role, DataTable table) {
        // Cucumber gives null for an empty cell.
        List<List<String>> cells = table.cells().stream()
                .map(row -> row.stream()
                        .map(cell -> Objects.requireNonNullElse(cell, ""))
                        .toList())
                .toList();
        findings.check(ComparisonFindings.expected(
                role, Expectation.compare(cells, queries.result(sides.side(role)), comparisons.rules())));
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
        Side cpu = sides.reference();
        if (cpu.engine().accelerator() != Accelerator.NONE) {
            throw AssayException.badInput("The CPU answer comes from the reference, but that is "
                    + cpu.engine().label() + ".");
        }
        Result answer = queries.resultOfLatestOn(cpu);
        String sql = Sql.single(independentSql);
        findings.add(QueryFindings.independent(sql));
        findings.check(ComparisonFindings.crossCheck(
                Comparer.compare(Queries.resultOf(cpu.session(), sql), answer, comparisons.rules())));
    }

    @Then("the {role} fails with {string}")
    @Example(
            does = "Expects an error of this class from a side's last query, or one with this text in its message.",
            value = "Then the candidate fails with \"DIVIDE_BY_ZERO\"")
    public void failsWith(Role role, String expected) {
        if (expected.isBlank()) {
            throw AssayException.badInput("Name the expected error, such as \"DIVIDE_BY_ZERO\".");
        }
        Side side = sides.side(role);
        findings.check(queries.failure(side)
                .map(error -> BehaviourFindings.failed(role, expected, error, error.says(expected, queries.lastSql(side))))
                .orElseGet(() -> BehaviourFindings.didNotFail(
                        role, expected, queries.result(side).rows())));
    }

    @Then("both fail with {string}")
    @Example(does = "Expects that error from both sides.", value = "Then both fail with \"CAST_INVALID_INPUT\"")
    public void bothFailWith(String expected) {
        sides.both().forEach(side -> failsWith(side.role(), expected));
    }
}
