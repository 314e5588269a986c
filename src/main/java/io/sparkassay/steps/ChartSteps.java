package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.chart.Chart;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.side.Charts;
import java.nio.file.Path;

/** Steps that check a Helm chart without a cluster. */
public final class ChartSteps {
    private final Charts charts;

    public ChartSteps(Charts charts) {
        this.charts = charts;
    }

    @Given("the chart {string} with the {word} variant")
    @Example(
            does = "Names a Helm chart's folder, and its variant: cpu, baseline or optimized.",
            value = "Given the chart \"charts/spark-4.1\" with the optimized variant")
    public void chartIs(String folder, String variant) {
        charts.name(Chart.at(Path.of(folder), variant));
    }

    @Given("the chart has the values:")
    @Example(does = "Overrides the chart's values, as a values file would.", value = """
            Given the chart has the values:
              \"""
              executor:
                cores: 8
              \"""
            """)
    public void hasValues(String yaml) {
        charts.override(yaml);
    }

    @Given("the {role} is a local server with the chart's settings")
    @Example(
            does =
                    "Starts a side on this machine from the chart's rendered Spark settings, less the Kubernetes and GPU ones.",
            value = "Given the candidate is a local server with the chart's settings")
    public void startLocally(Role role) {
        charts.startLocally(role);
    }

    @Then("the chart passes Helm's lint")
    @Example(
            does = "Fails on any error or warning from Helm's lint, which holds the values to their schema.",
            value = "Then the chart passes Helm's lint")
    public void passesLint() {
        charts.requireLint();
    }

    @Then("the chart's objects are valid for Kubernetes")
    @Example(
            does = "Fails on an unknown field, a wrong type or value, a missing field or a name that leads nowhere.",
            value = "Then the chart's objects are valid for Kubernetes")
    public void objectsAreValid() {
        charts.requireValidObjects();
    }

    @Then("the chart's settings pass the settings check")
    @Example(
            does = "Fails on any error that the settings check finds in the rendered spark-defaults.conf.",
            value = "Then the chart's settings pass the settings check")
    public void settingsPass() {
        charts.requireValidSettings();
    }

    @Then("the chart deploys the settings that features test")
    @Example(
            does = "Fails if the chart lacks or changes a setting that features give its variant.",
            value = "Then the chart deploys the settings that features test")
    public void deploysWhatIsTested() {
        charts.requireTestedSettings();
    }
}
