package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Given;
import io.sparkassay.data.hints.Hints;
import io.sparkassay.scenario.side.Tables;

/** Steps that give both sides their tables. */
public final class TableSteps {
    private final Tables tables;

    public TableSteps(Tables tables) {
        this.tables = tables;
    }

    @Given("the NYC taxi trips")
    @Example(
            does = "Makes the tables trips and zones: synthetic, or the TLC files that the settings name.",
            value = "Given the NYC taxi trips")
    public void taxiTrips() {
        tables.taxiTrips();
    }

    @Given("the table {string} from {string}")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Makes a table from a file, folder or glob of Parquet, CSV, ORC or JSON, reconciling their columns.",
            value = "Given the table \"trips\" from \"data/green_*.parquet\"")
    public void tableFrom(String name, String pattern) {
        tables.fromFiles(name, pattern, Hints.NONE);
    }

    @Given("the table {string} from {string}, read with:")
    @Example(
            does =
                    "Makes a table from files, and states what they do not tell, such as the encoding, the header row or a type.",
            value = """
                    Given the table "sales" from "data/sales.csv", read with:
                      | encoding    | Shift_JIS |
                      | header row  | 2         |
                      | type of zip | STRING    |""")
    public void tableReadWith(String name, String pattern, DataTable hints) {
        tables.fromFiles(name, pattern, Hints.of(StepTables.cells(hints)));
    }
}
