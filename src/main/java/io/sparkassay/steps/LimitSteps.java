package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.scenario.run.HostMonitoring;

/** The step that holds Spark to a small share of a machine. */
public final class LimitSteps {
    private final HostMonitoring monitoring;

    public LimitSteps(HostMonitoring monitoring) {
        this.monitoring = monitoring;
    }

    @Given("Spark is limited to:")
    @Example(does = "Starts both sides with any of these limits, and monitors the host.", value = """
            Given Spark is limited to:
              | driver memory   | 512 MB |
              | executor memory | 512 MB |
              | executor cores  | 2      |
              | result size     | 16 MB  |
            """)
    public void limitedTo(DataTable table) {
        monitoring.limitTo(StepTables.limits(table));
    }
}
