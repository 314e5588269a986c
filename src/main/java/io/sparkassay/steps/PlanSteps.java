package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Sql;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.Planning;
import io.sparkassay.report.PlacementFindings;
import java.util.List;

/** Steps about where the candidate's operators are placed. */
public final class PlanSteps {
    private final Side candidate;
    private final Queries queries;
    private final Findings findings;
    private final Plans plans;

    public PlanSteps(Sides sides, Queries queries, Plans plans, Findings findings) {
        this.plans = plans;
        this.candidate = sides.candidate();
        this.queries = queries;
        this.findings = findings;
    }

    @When("the candidate plans:")
    @Example(does = "Asks the candidate's planner for its plan. It executes nothing and needs no GPU.", value = """
            When the candidate plans:
              \"""
              SELECT passenger_count, count(*) FROM trips GROUP BY passenger_count
              \"""
            """)
    public void plans(String text) {
        plans.plan(Sql.single(text));
    }

    @Then("the plan is entirely on {device}")
    @Example(
            does = "Fails on any CPU operator or expression in the plan, subqueries included.",
            value = "Then the plan is entirely on the GPU")
    public void planIsEntirelyOn(Accelerator device) {
        checkPlan(device, List.of());
    }

    @Then("the plan is on {device} except for {}")
    @Example(
            does = "Allows the named operators on the CPU. GpuCpuBridge stands for CPU expressions in a GPU operator.",
            value = "Then the plan is on the GPU except for CollectLimit and GpuCpuBridge")
    public void planIsOnExcept(Accelerator device, String operators) {
        checkPlan(device, StepWords.list(operators));
    }

    @Then("the candidate ran entirely on {device}")
    @Example(
            does = "Fails on any CPU operator in the final plan of the candidate's last execution.",
            value = "Then the candidate ran entirely on Comet")
    public void ranEntirelyOn(Accelerator device) {
        checkExecution(device, List.of());
    }

    @Then("the candidate ran on {device} except for {}")
    @Example(
            does = "Allows the named operators on the CPU in that execution.",
            value = "Then the candidate ran on the GPU except for CollectLimit")
    public void ranOnExcept(Accelerator device, String operators) {
        checkExecution(device, StepWords.list(operators));
    }

    private void checkPlan(Accelerator device, List<String> allowed) {
        findings.check(
                PlacementFindings.of(plans.last().on(device), plans.claim(Finding.Topic.PLANNED, device, allowed)));
    }

    private void checkExecution(Accelerator device, List<String> allowed) {
        List<ExecutedOperator> executed = queries.executedPlan(candidate);
        if (executed.isEmpty()) {
            throw Unavailable.skip(
                    Unavailable.Want.MEASUREMENT, "The server did not report the plan that the candidate executed.");
        }
        Planning planning = candidate.plan(queries.lastSql(candidate));
        findings.check(PlacementFindings.of(
                planning.executed(executed).on(device), plans.claim(Finding.Topic.EXECUTED, device, allowed)));
    }
}
