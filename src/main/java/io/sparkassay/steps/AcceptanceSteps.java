package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.loop.ScenarioText;
import io.sparkassay.scenario.accept.Acceptances;

/** The step that signs off intended differences. */
public final class AcceptanceSteps {
    private final Acceptances acceptances;

    public AcceptanceSteps(Acceptances acceptances) {
        this.acceptances = acceptances;
    }

    @Given(ScenarioText.ACCEPTANCE)
    @Example(
            does = "Accepts differences that have one cause: a setting, an error class, a column or a stored form.",
            value = """
            Given the accepted differences:
              | query         | cause                        | reason                     | until      |
              | price.sql     | spark.sql.ansi.enabled=false | a zero should stop the job | 2027-06-30 |
              | reports/*.sql | column total                 | it now rounds half up      |            |
            """)
    public void accept(DataTable table) {
        acceptances.add(StepTables.cells(table));
    }
}
