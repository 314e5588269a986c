package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.data.Extensions;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;

/** Steps that give a team's scripts what they count on. */
public final class ScriptSteps {
    private final Variables variables;
    private final Sides sides;

    public ScriptSteps(Variables variables, Sides sides) {
        this.variables = variables;
        this.sides = sides;
    }

    @Given("the variables:")
    @Example(does = "Gives later SQL values for ${name}, ${hivevar:name} and :name.", value = """
            Given the variables:
              | run_date | 2024-01-15 |
            """)
    public void variables(DataTable table) {
        variables.give(StepTables.variables(table));
    }

    @Given("Hive")
    @Example(does = "Turns on Spark's Hive support, with a metastore of each side's own.", value = "Given Hive")
    public void hive() {
        sides.change(Extensions::withHive);
    }

    @Given("Delta Lake")
    @Example(does = "Adds the Delta Lake release for its Spark version to each side.", value = "Given Delta Lake")
    public void deltaLake() {
        sides.change(Extensions::withDeltaLake);
    }

    @Given("Iceberg")
    @Example(does = "Adds the Apache Iceberg release for its Spark version to each side.", value = "Given Iceberg")
    public void iceberg() {
        sides.change(Extensions::withIceberg);
    }

    @Given("the jar {string}")
    @Example(
            does = "Adds a jar file, or Maven coordinates, to each side, for UDFs and connectors.",
            value = "Given the jar \"lib/udfs.jar\"")
    public void jar(String jar) {
        sides.change(Extensions.withJar(jar));
    }
}
