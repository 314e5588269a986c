package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.After;
import io.cucumber.java.Scenario;
import io.cucumber.java.en.Given;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Steps that say what each side is. */
public final class EngineSteps {
    /** Hooks of a higher order still have their sessions. The report's hook has a lower one. */
    static final int CLOSING_ORDER = 5000;

    private final Sides sides;
    private final TimeLimit limit;
    private final Scratch scratch;

    public EngineSteps(Sides sides, TimeLimit limit, Scratch scratch) {
        this.sides = sides;
        this.limit = limit;
        this.scratch = scratch;
    }

    @Given("Spark {word}")
    @Example(does = "Puts both sides on this Spark version, on the CPU.", value = "Given Spark 4.1.1")
    public void bothAre(String version) {
        Engine engine = Engine.parse("Spark " + version);
        sides.both().forEach(side -> side.name(engine));
    }

    @Given("^the (reference|candidate) is (Spark \\S+(?: with .+)?)$")
    @Example(
            does = "Names one side: a Spark version, alone or with RAPIDS baseline, RAPIDS optimized or Comet. "
                    + "A side that is not named is the other's version on the CPU.",
            value = "Given the candidate is Spark 4.1.1 with RAPIDS optimized")
    public void oneIs(Role role, String engine) {
        sides.side(role).name(Engine.parse(engine));
    }

    @Given("^the (reference|candidate) is ([\\w.-]+)$")
    @Example(does = "Puts one side on a target that assay.yaml describes.", value = "Given the candidate is staging")
    public void oneIsTarget(Role role, String target) {
        sides.side(role).name(Target.named(Current.run(), target).engine());
    }

    @Given("the {role} has the settings:")
    @Example(does = "Gives one side Spark settings. Start-up settings get a server of their own.", value = """
            Given the candidate has the settings:
              | spark.sql.shuffle.partitions | 16 |
            """)
    public void oneHasSettings(Role role, DataTable table) {
        Map<String, String> settings = settingsIn(table);
        sides.side(role).change(engine -> engine.withSettings(settings));
    }

    @Given("both have the settings:")
    @Example(does = "Gives both sides Spark settings.", value = """
            Given both have the settings:
              | spark.sql.ansi.enabled | false |
            """)
    public void bothHaveSettings(DataTable table) {
        sides.both().forEach(side -> oneHasSettings(side.role(), table));
    }

    @Given("a time limit of {double} second(s)")
    @Example(
            does = "Interrupts the scenario after this long. Starting servers and preparing data do not count.",
            value = "Given a time limit of 30 seconds")
    public void timeLimit(double seconds) {
        if (seconds <= 0) {
            throw AssayException.badInput("A time limit must be more than 0 seconds.");
        }
        limit.set(Duration.ofMillis(Math.round(seconds * 1000)));
    }

    @After(order = CLOSING_ORDER)
    public void close(Scenario scenario) {
        try {
            sides.both().forEach(side -> side.describe(scenario.isFailed()));
        } finally {
            sides.both().forEach(Side::disconnect);
            scratch.remove();
        }
    }

    /** Two columns, under an optional header. */
    static Map<String, String> settingsIn(DataTable table) {
        Map<String, String> settings = new LinkedHashMap<>();
        List<List<String>> rows = table.cells();
        for (int i = 0; i < rows.size(); i++) {
            List<String> row = rows.get(i);
            if (row.size() != 2 || row.get(0) == null || row.get(1) == null) {
                throw AssayException.badInput("Row " + (i + 1)
                        + " of the settings needs a key and a value: | spark.sql.ansi.enabled | false |");
            }
            if (row.get(0).startsWith("spark.")) {
                settings.put(row.get(0), row.get(1));
            } else if (i > 0 || !row.get(1).equalsIgnoreCase("value")) {
                throw AssayException.badInput("\"" + row.get(0) + "\" is not a Spark setting; those start with spark.");
            }
        }
        Secrets.rememberAmong(settings);
        return settings;
    }
}
