package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.scenario.run.FileChecks;
import io.sparkassay.scenario.side.Shadows.Compared;
import io.sparkassay.scenario.side.Tables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps that take a team's SQL files, and give one result for each query. */
public final class ScreeningSteps {
    private final Tables tables;
    private final FileChecks files;

    public ScreeningSteps(Tables tables, FileChecks files) {
        this.tables = tables;
        this.files = files;
    }

    @Given("the tables defined in {string}")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Runs a file of CREATE statements on each side. Empty tables are enough for planning.",
            value = "Given the tables defined in \"sql/schema.sql\"")
    public void tablesDefinedIn(String pattern) {
        tables.definedIn(pattern);
    }

    @Shadowed
    @Then("every query in {string} is planned entirely on {device}")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Plans each query in a .sql file or a folder of them. The report ranks the reasons for fallbacks.",
            value = "Then every query in \"sql/queries\" is planned entirely on the GPU")
    public void everyQueryIsPlanned(String pattern, Accelerator device) {
        files.requireSharePlanned(100, pattern, device);
    }

    @Shadowed
    @Then("at least {double}% of the queries in {string} are planned entirely on {device}")
    @Example(
            does = "Plans each query in a .sql file or a folder, and accepts a workload that is partly ready.",
            value = "Then at least 80% of the queries in \"sql/queries\" are planned entirely on the GPU")
    public void shareIsPlanned(double percent, String pattern, Accelerator device) {
        files.requireSharePlanned(percent, pattern, device);
    }

    @Shadowed
    @Then("^every query in \"([^\"]*)\" has no known difference from the CPU(?: except for (.+))?$")
    @Example(
            does =
                    "Plans each query in a .sql file or a folder, and fails where NVIDIA documents that the GPU's answer may differ. It also takes \"except for\".",
            value = "Then every query in \"sql/queries\" has no known difference from the CPU")
    public void everyQueryHasNoKnownDifference(String pattern, @Nullable String allowed) {
        files.requireNoKnownDifference(pattern, allowed == null ? List.of() : StepWords.list(allowed));
    }

    @Shadowed(compares = Compared.RESULTS)
    @Then("every query in {string} has matching results")
    @Example(
            listing = Example.Listing.COMMON,
            does =
                    "Runs each file on both sides as a script of its own, and compares the rows of its queries and whatever it writes.",
            value = "Then every query in \"sql/queries\" has matching results")
    public void everyQueryMatches(String pattern) {
        files.requireEveryMatch(pattern);
    }
}
