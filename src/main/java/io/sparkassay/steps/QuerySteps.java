package io.sparkassay.steps;

import io.cucumber.java.en.When;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.run.SqlWork;
import java.util.List;

/** Steps that run SQL. */
public final class QuerySteps {
    private final SqlWork work;

    public QuerySteps(SqlWork work) {
        this.work = work;
    }

    @Shadowed
    @When("both run:")
    @Example(listing = Example.Listing.COMMON, does = "Runs the query on each side.", value = """
            When both run:
              \"""
              SELECT count(*) AS trips FROM trips
              \"""
            """)
    public void bothRun(String sql) {
        work.runStatement(Role.BOTH, sql);
    }

    @When("the {role} runs:")
    @Example(does = "Runs the query on the reference or on the candidate.", value = """
            When the candidate runs:
              \"""
              SELECT count(*) AS trips FROM trips
              \"""
            """)
    public void oneRuns(Role role, String sql) {
        work.runStatement(List.of(role), sql);
    }
}
