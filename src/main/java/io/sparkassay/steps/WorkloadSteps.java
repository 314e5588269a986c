package io.sparkassay.steps;

import io.cucumber.java.After;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import io.sparkassay.config.Role;
import io.sparkassay.data.DeltaLake;
import io.sparkassay.work.UpgradeWorkload;
import java.util.List;

/** Steps that run work of more than one query, so that it can be compared and then timed. */
public final class WorkloadSteps {
    private final Sides sides;
    private final Workloads workloads;

    public WorkloadSteps(Sides sides, Workloads workloads) {
        this.sides = sides;
        this.workloads = workloads;
    }

    @Given("Delta Lake")
    @Example(does = "Adds the Delta Lake release for its Spark version to each side.", value = "Given Delta Lake")
    public void deltaLake() {
        sides.both().forEach(side -> side.change(DeltaLake::addTo));
    }

    @Given("each run starts with:")
    @Example(
            does =
                    "Gives statements that restore the starting state before each run of a job or timing, off the clock.",
            value = """
            Given each run starts with:
              \"""
              DROP TABLE IF EXISTS ${workspace}.totals
              \"""
            """)
    public void eachRunStartsWith(String script) {
        workloads.startEachRunWith(script);
    }

    @When("both run the {string} workload")
    @Example(
            does = "Runs an upgrade workload on each side: scan, aggregation, join, window, etl, merge or ingestion.",
            value = "When both run the \"join\" workload")
    public void bothRunWorkload(String name) {
        run(sides.both(), named(name));
    }

    @When("the {role} runs the {string} workload")
    @Example(does = "Runs an upgrade workload on one side.", value = "When the candidate runs the \"join\" workload")
    public void oneRunsWorkload(Role role, String name) {
        run(List.of(sides.side(role)), named(name));
    }

    @When("both run the job:")
    @Example(
            does =
                    "Runs statements on each side. The last is a query for what they wrote: it is compared, and not timed.",
            value = """
            When both run the job:
              \"""
              CREATE TABLE ${workspace}.totals USING parquet AS SELECT sum(total_amount) AS total FROM trips;
              SELECT * FROM ${workspace}.totals
              \"""
            """)
    public void bothRunJob(String script) {
        run(sides.both(), workloads.job(script));
    }

    @When("the {role} runs the job:")
    @Example(does = "Runs a job on one side.", value = """
            When the candidate runs the job:
              \"""
              CREATE TABLE ${workspace}.totals USING parquet AS SELECT sum(total_amount) AS total FROM trips;
              SELECT * FROM ${workspace}.totals
              \"""
            """)
    public void oneRunsJob(Role role, String script) {
        run(List.of(sides.side(role)), workloads.job(script));
    }

    @After(order = EngineSteps.CLOSING_ORDER + 1)
    public void dropWorkspaces() {
        workloads.close();
    }

    private void run(List<Side> chosen, Workloads.Recipe recipe) {
        chosen.forEach(Side::requireRunnable);
        chosen.forEach(side -> workloads.run(side, recipe));
    }

    private static Workloads.Recipe named(String name) {
        UpgradeWorkload workload = UpgradeWorkload.named(name);
        return new Workloads.Recipe(workload.toString(), workload::on);
    }
}
