package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TaxiSettings;
import io.sparkassay.connect.Session;
import io.sparkassay.data.DataFiles;
import io.sparkassay.data.Naming;
import io.sparkassay.data.Table;
import io.sparkassay.data.TableSource;
import io.sparkassay.data.taxi.Taxi;
import io.sparkassay.finding.Finding;
import io.sparkassay.report.DataFindings;
import java.util.stream.Stream;

/** Steps that give both sides their tables. */
public final class TableSteps {
    private final Sides sides;
    private final Findings findings;

    public TableSteps(Sides sides, Findings findings) {
        this.sides = sides;
        this.findings = findings;
    }

    @Given("the NYC taxi trips")
    @Example(
            does = "Makes the tables trips and zones: synthetic, or the TLC files that the settings name.",
            value = "Given the NYC taxi trips")
    public void taxiTrips() {
        TaxiSettings settings = Current.run().settings().taxi();
        Stream.ofNullable(settings.trips()).forEach(TableSteps::failEarlyIfAbsent);
        Stream.ofNullable(settings.zones()).forEach(TableSteps::failEarlyIfAbsent);
        sides.onEach((server, session) -> {
            Taxi taxi = new Taxi(settings, server, session);
            register(session, "trips", taxi.trips());
            register(session, "zones", taxi.zones());
        });
    }

    @Given("the table {string} from {string}")
    @Example(
            does = "Makes a table from a file, folder or glob of Parquet, CSV, ORC or JSON, reconciling their columns.",
            value = "Given the table \"trips\" from \"data/green_*.parquet\"")
    public void tableFrom(String name, String pattern) {
        if (name.isBlank() || pattern.isBlank()) {
            throw AssayException.badInput("A table needs a name and a path, and neither may be empty.");
        }
        failEarlyIfAbsent(pattern);
        sides.onEach((server, session) -> register(
                session,
                name,
                new TableSource(Table.of(server, session, pattern, Naming.AS_IN_FILES), pattern, false)));
    }

    /** Without targets every server is local, so a wrong path need not wait for one to start. */
    private static void failEarlyIfAbsent(String pattern) {
        if (Current.run().settings().targets().isEmpty() && !DataFiles.isUrl(pattern)) {
            DataFiles.local(pattern);
        }
    }

    private void register(Session session, String name, TableSource source) {
        source.table().register(session, name);
        Finding finding = DataFindings.of(name, source.table(), source.description(), source.synthetic());
        if (!findings.all().contains(finding)) {
            findings.add(finding);
        }
    }
}
