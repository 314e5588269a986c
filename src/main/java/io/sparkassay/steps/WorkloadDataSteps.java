package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.Generated;
import io.sparkassay.data.RetailTables;
import io.sparkassay.report.TimingDataFindings;
import io.sparkassay.work.Sample;
import java.util.concurrent.atomic.AtomicReference;

/** Steps that give workloads their tables. */
public final class WorkloadDataSteps {
    private final Sides sides;
    private final Workloads workloads;
    private final Findings findings;

    public WorkloadDataSteps(Sides sides, Workloads workloads, Findings findings) {
        this.sides = sides;
        this.workloads = workloads;
        this.findings = findings;
    }

    @Given("the customers, transactions and events at scale factor {double}")
    @Example(
            does = "Gives each side three seeded tables. At 1 they have 100,000, 1 million and 2 million rows.",
            value = "Given the customers, transactions and events at scale factor 0.1")
    public void retailTables(double scale) {
        RetailTables tables = new RetailTables(scale);
        for (RetailTables.Table table : RetailTables.Table.values()) {
            findings.add(TimingDataFindings.generated(tables, table));
            sides.onEach((server, session) -> {
                String folder = Generated.parquet(server, session, table.toString(), tables.sql(table));
                session.execute("CREATE OR REPLACE TEMPORARY VIEW " + table + " USING parquet OPTIONS (path "
                        + Sql.literal(folder) + ")");
            });
        }
    }

    @Given("the table {string} is a {double}% sample of {string}")
    @Example(
            does = "Makes a table of the same fraction of the rows on each side. It may take the name of its source.",
            value = "Given the table \"trips\" is a 10% sample of \"trips\"")
    public void sample(String name, double percent, String source) {
        draw(new Sample(name, percent, source, null));
    }

    @Given("the table {string} is a {double}% sample of {string} by {string}")
    @Example(
            does = "Samples a column's values and keeps all their rows, so that samples of several tables still join.",
            value = "Given the table \"orders\" is a 10% sample of \"sales.orders\" by \"customer_id\"")
    public void sampleBy(String name, double percent, String source, String key) {
        draw(new Sample(name, percent, source, key));
    }

    private void draw(Sample sample) {
        AtomicReference<Sample.Drawn> first = new AtomicReference<>();
        sides.onEach((server, session) -> {
            Sample.Drawn drawn = sample.draw(workloads.workspace(server, session));
            Sample.Drawn earlier = first.compareAndExchange(null, drawn);
            if (earlier == null) {
                findings.add(TimingDataFindings.sampled(sample, drawn));
            } else if (!earlier.equals(drawn)) {
                findings.check(TimingDataFindings.unequal(sample, earlier, drawn));
            }
        });
    }
}
