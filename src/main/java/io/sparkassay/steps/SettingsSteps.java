package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.scenario.side.SettingsFile;
import java.nio.file.Path;

/** Steps that read and check a configuration without starting Spark. */
public final class SettingsSteps {
    private final SettingsFile settings;

    public SettingsSteps(SettingsFile settings) {
        this.settings = settings;
    }

    @Given("the settings file {string}")
    @Example(
            does = "Gives the candidate a spark-defaults.conf, with the plugin that it names. The reference gets the "
                    + "same file without the plugin, its keys, the GPU resources and its Kryo registrator.",
            value = "Given the settings file \"features/streaming/spark-defaults.conf\"")
    public void settingsFile(String path) {
        settings.use(Path.of(path));
    }

    @Then("the settings have no errors")
    @Example(
            does = "Explains the candidate's settings as `assay lint` does, and fails on an error.",
            value = "Then the settings have no errors")
    public void noErrors() {
        settings.requireNoProblems(false);
    }

    @Then("the settings have no errors or warnings")
    @Example(
            does =
                    "Checks the candidate's settings as `assay lint` does, and fails on an error or on a warning such as idle cores.",
            value = "Then the settings have no errors or warnings")
    public void noProblems() {
        settings.requireNoProblems(true);
    }

    @Then("the settings give each executor {int} task slot(s)")
    @Example(
            does = "Checks how many tasks the candidate's settings let an executor run at once.",
            value = "Then the settings give each executor 4 task slots")
    public void slots(int expected) {
        settings.requireSlots(expected, "");
    }

    @Then("^the settings give each executor (\\d+) task slots?, limited by "
            + "(the cores|the GPU amount|the cores and the GPU amount alike)$")
    @Example(
            does =
                    "Checks how many tasks an executor can run at once, and what limits that: the cores, the GPU amount, or the cores and the GPU amount alike.",
            value = "Then the settings give each executor 2 task slots, limited by the GPU amount")
    public void slotsLimitedBy(int expected, String limit) {
        settings.requireSlots(expected, limit);
    }
}
