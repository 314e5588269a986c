package io.sparkassay.steps;

import io.cucumber.java.en.When;
import io.sparkassay.scenario.run.DbtProjects;

/** Steps that take a dbt project. */
public final class DbtSteps {
    private final DbtProjects projects;

    public DbtSteps(DbtProjects projects) {
        this.projects = projects;
    }

    @Shadowed
    @When("both build the dbt project {string}")
    @Example(
            does =
                    "Loads a dbt project's seeds, builds its models and runs its tests on each side. Each model is an output.",
            value = "When both build the dbt project \"shop\"")
    public void bothBuild(String folder) {
        projects.build(folder);
    }

    @Shadowed
    @When("the candidate plans the dbt project {string}")
    @Example(
            does =
                    "Plans every model of a dbt project without building it, for the plan steps to judge. It needs no GPU.",
            value = "When the candidate plans the dbt project \"shop\"")
    public void plans(String folder) {
        projects.plan(folder);
    }
}
