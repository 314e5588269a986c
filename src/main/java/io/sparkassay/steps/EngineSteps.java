package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.config.Role;
import io.sparkassay.runtime.Engine;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Sides;
import java.util.List;

/** Steps that say what each side is. */
public final class EngineSteps {
    private final Sides sides;
    private final ScenarioState scenario;

    public EngineSteps(Sides sides, ScenarioState scenario) {
        this.sides = sides;
        this.scenario = scenario;
    }

    @Given("Spark {word}")
    @Example(does = "Puts both sides on this Spark version, on the CPU.", value = "Given Spark 4.1.1")
    public void bothAre(String version) {
        sides.name(Role.BOTH, Engine.parse("Spark " + version));
    }

    @Given("^the (reference|candidate) is (Spark \\S+(?: with .+)?)$")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Names one side: a Spark version, alone or with RAPIDS baseline, RAPIDS optimized or Comet. "
                    + "A side that is not named is the other's version on the CPU.",
            value = "Given the candidate is Spark 4.1.1 with RAPIDS optimized")
    public void oneIs(Role role, String engine) {
        sides.name(List.of(role), Engine.parse(engine));
    }

    @Given("^the (reference|candidate) is ([\\w.-]+)$")
    @Example(does = "Puts one side on a target that assay.yaml describes.", value = "Given the candidate is staging")
    public void oneIsTarget(Role role, String target) {
        sides.putOnTarget(role, target);
    }

    @Given("the {role} has the settings:")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Gives one side Spark settings. Start-up settings get a server of their own.",
            value = """
            Given the candidate has the settings:
              | spark.sql.shuffle.partitions | 16 |
            """)
    public void oneHasSettings(Role role, DataTable table) {
        sides.set(List.of(role), StepTables.settings(table));
    }

    @Given("both have the settings:")
    @Example(does = "Gives both sides Spark settings.", value = """
            Given both have the settings:
              | spark.sql.ansi.enabled | false |
            """)
    public void bothHaveSettings(DataTable table) {
        sides.set(Role.BOTH, StepTables.settings(table));
    }

    @Given("a time limit of {double} second(s)")
    @Example(
            does =
                    "Interrupts the scenario after this long, however many files it has. Starting servers and preparing data do not count.",
            value = "Given a time limit of 30 seconds")
    public void timeLimit(double seconds) {
        scenario.limit().set(seconds);
    }
}
