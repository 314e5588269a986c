package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.scenario.check.Placements;
import io.sparkassay.scenario.run.SqlWork;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps about where the candidate's operators are placed. */
public final class PlanSteps {
    private final SqlWork work;
    private final Placements placements;

    public PlanSteps(SqlWork work, Placements placements) {
        this.work = work;
        this.placements = placements;
    }

    @When("the candidate plans:")
    @Example(
            does = "Asks the candidate's planner about a query or a script. It writes no rows and needs no GPU.",
            value = """
            When the candidate plans:
              \"""
              SELECT passenger_count, count(*) FROM trips GROUP BY passenger_count
              \"""
            """)
    public void plans(String text) {
        work.plan(text);
    }

    @When("the candidate plans the scripts in {string}")
    @Example(
            does = "Plans a folder of .sql files in name order, as one script. It writes no rows and needs no GPU.",
            value = "When the candidate plans the scripts in \"sql/nightly\"")
    public void plansFiles(String pattern) {
        work.planFiles(pattern);
    }

    @Then("the plan is entirely on {device}")
    @Example(
            does = "Fails on any CPU operator or expression in the plan, subqueries included.",
            value = "Then the plan is entirely on the GPU")
    public void planIsEntirelyOn(Accelerator device) {
        placements.requirePlanned(device, List.of());
    }

    @Then("the plan is on {device} except for {}")
    @Example(
            does =
                    "Fails on any CPU operator in the plan but those named. GpuCpuBridge stands for CPU expressions in a GPU operator.",
            value = "Then the plan is on the GPU except for CollectLimit and GpuCpuBridge")
    public void planIsOnExcept(Accelerator device, String operators) {
        placements.requirePlanned(device, StepWords.list(operators));
    }

    @Then("^the plan has no known difference from the CPU(?: except for (.+))?$")
    @Example(
            does =
                    "Fails where NVIDIA documents that the GPU's answer may differ. The exceptions are optional. It needs no GPU, and proves no match.",
            value = "Then the plan has no known difference from the CPU except for Sum and Upper")
    public void planHasNoKnownDifference(@Nullable String allowed) {
        placements.requireNoKnownDifference(allowed == null ? List.of() : StepWords.list(allowed));
    }

    @Then("the candidate ran entirely on {device}")
    @Example(
            listing = Example.Listing.COMMON,
            does =
                    "Fails on any CPU operator in the final plans of the candidate's latest work. Write the GPU or Comet.",
            value = "Then the candidate ran entirely on Comet")
    public void ranEntirelyOn(Accelerator device) {
        placements.requireExecuted(device, List.of());
    }

    @Then("the candidate ran on {device} except for {}")
    @Example(
            does = "Fails on any CPU operator but those named in the final plans of the candidate's latest work.",
            value = "Then the candidate ran on the GPU except for CollectLimit")
    public void ranOnExcept(Accelerator device, String operators) {
        placements.requireExecuted(device, StepWords.list(operators));
    }
}
