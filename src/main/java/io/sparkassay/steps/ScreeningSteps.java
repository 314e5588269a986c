package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.QueryError;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.report.ComparisonFindings;
import io.sparkassay.report.PlacementFindings;
import io.sparkassay.report.ScreeningFindings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Steps that take a team's SQL files, and give one result for each query. */
public final class ScreeningSteps {
    private static final int PROGRESS_EVERY = 20;

    private final Sides sides;
    private final Plans plans;
    private final Comparisons comparisons;
    private final Findings findings;

    public ScreeningSteps(Sides sides, Plans plans, Comparisons comparisons, Findings findings) {
        this.sides = sides;
        this.plans = plans;
        this.comparisons = comparisons;
        this.findings = findings;
    }

    @Given("the tables defined in {string}")
    @Example(
            does = "Runs a file of CREATE statements on each side. Empty tables are enough for planning.",
            value = "Given the tables defined in \"sql/schema.sql\"")
    public void tablesDefinedIn(String pattern) {
        List<SqlFiles.Statement> statements = SqlFiles.read(pattern);
        sides.onEach((server, session) -> statements.forEach(statement -> session.execute(statement.sql())));
    }

    @Then("every query in {string} is planned entirely on {device}")
    @Example(
            does = "Plans each query in a .sql file or a folder of them. The report ranks the reasons for fallbacks.",
            value = "Then every query in \"sql/queries\" is planned entirely on the GPU")
    public void everyQueryIsPlanned(String pattern, Accelerator device) {
        shareIsPlanned(100, pattern, device);
    }

    @Then("at least {double}% of the queries in {string} are planned entirely on {device}")
    @Example(
            does = "The same, for a workload that is partly ready.",
            value = "Then at least 80% of the queries in \"sql/queries\" are planned entirely on the GPU")
    public void shareIsPlanned(double percent, String pattern, Accelerator device) {
        if (percent <= 0 || percent > 100) {
            throw AssayException.badInput("A share of queries must be above 0% and at most 100%.");
        }
        List<SqlFiles.Statement> queries = SqlFiles.read(pattern);
        PlacementFindings.Claim claim = plans.claim(Finding.Topic.PLANNED, device, List.of());
        sides.candidate().server();
        List<Finding> each = screen(
                queries,
                Finding.Topic.PLANNED,
                sql -> PlacementFindings.of(sides.candidate().plan(sql).on(device), claim));
        conclude(each, "are planned entirely on " + device, percent);
    }

    @Then("every query in {string} has matching results")
    @Example(
            does = "Runs each query on both sides and compares the results.",
            value = "Then every query in \"sql/queries\" has matching results")
    public void everyQueryMatches(String pattern) {
        List<SqlFiles.Statement> queries = SqlFiles.read(pattern);
        sides.requireRunnable();
        sides.both().forEach(Side::session);
        conclude(screen(queries, Finding.Topic.RESULTS, this::compared), "have matching results", 100);
    }

    private Finding compared(String sql) {
        Result reference = Queries.resultOf(sides.reference().session(), sql);
        Result candidate = reference.counterpart(sides.candidate().session(), sql);
        return ComparisonFindings.of(Comparer.compare(reference, candidate, comparisons.rules()));
    }

    /** One query that Spark refuses does not stop the others. */
    private static List<Finding> screen(
            List<SqlFiles.Statement> queries, Finding.Topic topic, Function<String, Finding> check) {
        List<Finding> each = new ArrayList<>();
        for (SqlFiles.Statement query : queries) {
            Finding finding;
            try {
                finding = check.apply(query.sql());
            } catch (QueryError e) {
                finding = ScreeningFindings.refused(topic, String.valueOf(e.getMessage()));
            }
            each.add(ScreeningFindings.named(query.name(), query.sql(), finding));
            if (each.size() % PROGRESS_EVERY == 0) {
                Progress.say(each.size() + " of " + queries.size() + " queries");
            }
        }
        return each;
    }

    private void conclude(List<Finding> each, String claim, double leastPercent) {
        Finding total = ScreeningFindings.total(each, claim, leastPercent);
        boolean fails = total.outcome() == Finding.Outcome.FAILS;
        findings.add(total);
        each.forEach(finding -> findings.add(fails ? finding : ScreeningFindings.tolerated(finding)));
        if (fails) {
            throw new AssertionError(total.summary());
        }
    }
}
