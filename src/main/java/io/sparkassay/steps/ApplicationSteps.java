package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.run.Applications;
import java.util.List;

/** Steps that submit a whole application: a jar or a PySpark script. */
public final class ApplicationSteps {
    private final Applications applications;

    public ApplicationSteps(Applications applications) {
        this.applications = applications;
    }

    @Given("the environment:")
    @Example(
            does =
                    "Sets environment variables for both sides' applications. A value may hold ${output}, a variable or ${env:NAME}.",
            value = """
                    Given the environment:
                      | DESTINATION | ${output} |
                    """)
    public void environment(DataTable table) {
        applications.setEnvironment(StepTables.variables(table));
    }

    @Shadowed
    @When("both submit {string}")
    @Example(
            listing = Example.Listing.COMMON,
            does =
                    "Runs a job through SparkSubmit on each side. It takes spark-submit's arguments, and ${output} is the side's own.",
            value = "When both submit \"--class com.example.Etl etl.jar ${output}\"")
    public void bothSubmit(String arguments) {
        applications.submit(Role.BOTH, arguments);
    }

    @When("the {role} submits {string}")
    @Example(
            does = "Runs an application on one side, with spark-submit's own arguments.",
            value = "When the candidate submits \"jobs/etl.py --day 2024-01-15 --to ${output}\"")
    public void oneSubmits(Role role, String arguments) {
        applications.submit(List.of(role), arguments);
    }

    @Shadowed
    @When("the candidate screens {string}")
    @Example(
            does =
                    "Runs a job on the CPU under the RAPIDS planner, so that the plan steps can judge all of its queries. It needs no GPU.",
            value = "When the candidate screens \"jobs/etl.py --to ${output}\"")
    public void screens(String arguments) {
        applications.screen(arguments);
    }
}
