package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import io.sparkassay.config.Role;
import io.sparkassay.data.DeltaLake;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;

/** Steps that run work of more than one query, so that it can be compared and then timed. */
public final class WorkloadSteps {
    private final ScenarioState scenario;

    public WorkloadSteps(ScenarioState scenario) {
        this.scenario = scenario;
    }

    @Given("Delta Lake")
    @Example(does = "Adds the Delta Lake release for its Spark version to each side.", value = "Given Delta Lake")
    public void deltaLake() {
        scenario.sides().change(DeltaLake::addTo);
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
        scenario.work().startEachRunWith(script);
    }

    @When("both run the {string} workload")
    @Example(
            does = "Runs an upgrade workload on each side: scan, aggregation, join, window, etl, merge or ingestion.",
            value = "When both run the \"join\" workload")
    public void bothRunWorkload(String name) {
        scenario.work().runWorkload(Role.BOTH, name);
    }

    @When("the {role} runs the {string} workload")
    @Example(does = "Runs an upgrade workload on one side.", value = "When the candidate runs the \"join\" workload")
    public void oneRunsWorkload(Role role, String name) {
        scenario.work().runWorkload(List.of(role), name);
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
        scenario.work().runJob(Role.BOTH, script);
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
        scenario.work().runJob(List.of(role), script);
    }
}
