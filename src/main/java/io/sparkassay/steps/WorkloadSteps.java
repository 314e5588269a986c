package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.run.SqlWork;
import java.util.List;

/** Steps that run work of more than one query, so that it can be compared and then timed. */
public final class WorkloadSteps {
    private final SqlWork work;

    public WorkloadSteps(SqlWork work) {
        this.work = work;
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
        work.startEachRunWith(script);
    }

    @Shadowed
    @When("both run the {string} workload")
    @Example(
            does = "Runs an upgrade workload on each side: scan, aggregation, join, window, etl, merge or ingestion.",
            value = "When both run the \"join\" workload")
    public void bothRunWorkload(String name) {
        work.runWorkload(Role.BOTH, name);
    }

    @When("the {role} runs the {string} workload")
    @Example(does = "Runs an upgrade workload on one side.", value = "When the candidate runs the \"join\" workload")
    public void oneRunsWorkload(Role role, String name) {
        work.runWorkload(List.of(role), name);
    }

    @Shadowed
    @When("both run the job:")
    @Example(
            does =
                    "Runs statements on each side. If the last is a query, it reads what the others wrote, and is not timed.",
            value = """
            When both run the job:
              \"""
              CREATE TABLE ${workspace}.totals USING parquet AS SELECT sum(total_amount) AS total FROM trips
              \"""
            """)
    public void bothRunJob(String script) {
        work.runJob(Role.BOTH, script);
    }

    @When("the {role} runs the job:")
    @Example(
            does = "Runs SQL statements on one side. If the last is a query, it reads what the others wrote.",
            value = """
            When the candidate runs the job:
              \"""
              CREATE TABLE ${workspace}.totals USING parquet AS SELECT sum(total_amount) AS total FROM trips;
              SELECT * FROM ${workspace}.totals
              \"""
            """)
    public void oneRunsJob(Role role, String script) {
        work.runJob(List.of(role), script);
    }

    @Shadowed
    @When("both run the scripts in {string}")
    @Example(
            does = "Runs a folder of .sql files in name order, as one job, on each side.",
            value = "When both run the scripts in \"sql/nightly\"")
    public void bothRunFiles(String pattern) {
        work.runFiles(Role.BOTH, pattern);
    }

    @When("the {role} runs the scripts in {string}")
    @Example(
            does = "Runs a folder of .sql files in name order, as one job, on one side.",
            value = "When the candidate runs the scripts in \"sql/nightly\"")
    public void oneRunsFiles(Role role, String pattern) {
        work.runFiles(List.of(role), pattern);
    }
}
