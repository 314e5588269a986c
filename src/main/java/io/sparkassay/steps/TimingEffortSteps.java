package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.rerun.Tuning;

/** Steps that say how much a scenario's later timings may do. They override the timing section of assay.yaml. */
public final class TimingEffortSteps {
    private final Timings timings;
    private final Tuning tuning;

    public TimingEffortSteps(Timings timings, Tuning tuning) {
        this.timings = timings;
        this.tuning = tuning;
    }

    @Given("^(exactly|at least|at most) (\\d{1,6}) timed runs?$")
    @Example(
            does = "Sets the timed runs of each side: exactly, at least or at most.",
            value = "Given at least 10 timed runs")
    public void timedRuns(String bound, int count) {
        timings.change(old -> old.withRuns(least(bound, count, old.minRuns()), most(bound, count, old.maxRuns())));
    }

    @Given("^(exactly|at least|at most) (\\d{1,6}) warm-ups?$")
    @Example(does = "Sets the warm-ups of each side: exactly, at least or at most.", value = "Given at most 3 warm-ups")
    public void warmUps(String bound, int count) {
        timings.change(
                old -> old.withWarmUps(least(bound, count, old.minWarmUps()), most(bound, count, old.maxWarmUps())));
    }

    @Given("a timing budget of {double} second(s)")
    @Example(
            does = "Stops a timing that is still undecided after this long, once it has its minimum of runs.",
            value = "Given a timing budget of 300 seconds")
    public void budget(double seconds) {
        timings.change(old -> old.withBudget(seconds));
    }

    @Given("these tuning settings to try:")
    @Example(does = "Lists settings to try on the candidate, one at a time, if it has regressed.", value = """
            Given these tuning settings to try:
              | spark.sql.autoBroadcastJoinThreshold | 100MB |
              | spark.sql.shuffle.partitions         | 16    |
            """)
    public void tuningSettings(DataTable table) {
        tuning.list(StepTables.settingRows(table));
    }

    private static int least(String bound, int count, int old) {
        return bound.equals("at most") ? Math.min(old, count) : count;
    }

    private static int most(String bound, int count, int old) {
        return bound.equals("at least") ? Math.max(old, count) : count;
    }
}
