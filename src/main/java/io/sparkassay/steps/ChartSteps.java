package io.sparkassay.steps;

import io.cucumber.java.After;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.chart.Chart;
import io.sparkassay.chart.KubernetesModel;
import io.sparkassay.chart.Release;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.report.ChartFindings;
import io.sparkassay.report.LintFindings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Variants;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steps that check a Helm chart without a cluster. */
public final class ChartSteps {
    private final Sides sides;
    private final Findings findings;
    private final TimeLimit limit;
    private final List<Server> started = new ArrayList<>();
    private @Nullable Chart named;

    public ChartSteps(Sides sides, Findings findings, TimeLimit limit) {
        this.sides = sides;
        this.findings = findings;
        this.limit = limit;
    }

    @Given("the chart {string} with the {word} variant")
    @Example(
            does = "Names a Helm chart's folder, and its variant: cpu, baseline or optimized.",
            value = "Given the chart \"charts/spark-4.1\" with the optimized variant")
    public void chartIs(String folder, String variant) {
        named = Chart.at(Path.of(folder), variant);
        findings.add(ChartFindings.notDeployed());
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
        named = chart().with(yaml);
    }

    @Given("the {role} is a local server with the chart's settings")
    @Example(
            does =
                    "Starts a side on this machine from the chart's rendered Spark settings, less the Kubernetes and GPU ones.",
            value = "Given the candidate is a local server with the chart's settings")
    public void startLocally(Role role) {
        Map<String, String> settings = chart().render().localSettings();
        Engine engine = Engine.cpu(spark());
        findings.add(ChartFindings.startedLocally(role, chart(), settings));
        sides.side(role).name(engine);
        sides.side(role).use(limit.paused(() -> {
            Server server = Current.SERVERS.startOwn(Current.run(), engine, settings);
            started.add(server);
            
            return server;
        }));
    }

    @Then("the chart passes Helm's lint")
    @Example(
            does = "Fails on any error or warning from Helm's lint, which holds the values to their schema.",
            value = "Then the chart passes Helm's lint")
    public void passesLint() {
        findings.check(ChartFindings.linted(chart(), chart().lint()));
    }

    @Then("the chart's objects are valid for Kubernetes")
    @Example(
            does = "Fails on an unknown field, a wrong type or value, a missing field or a name that leads nowhere.",
            value = "Then the chart's objects are valid for Kubernetes")
    public void objectsAreValid() {
        Release release = chart().render();
        findings.check(ChartFindings.objects(chart(), release, KubernetesModel.problems(release)));
    }

    @Then("the chart's settings pass the settings check")
    @Example(
            does = "Fails on any error that the settings check finds in the rendered spark-defaults.conf.",
            value = "Then the chart's settings pass the settings check")
    public void settingsPass() {
        Map<String, String> settings = chart().render().settings();
        Surroundings around = limit.paused(() -> SettingsCheck.surroundings(Engine.cpu(spark()), settings));
        Diagnosis diagnosis = Lint.check(settings, around);
        findings.check(LintFindings.of("the settings of " + chart(), diagnosis, false));
        if (!diagnosis.unchecked().isEmpty()) {
            throw Unavailable.skip(Unavailable.Want.ARTIFACT, String.join(" ", diagnosis.unchecked()));
        }
    }

    @Then("the chart deploys the settings that features test")
    @Example(
            does = "Fails if the chart lacks or changes a setting that features give its variant.",
            value = "Then the chart deploys the settings that features test")
    public void deploysWhatIsTested() {
        String variant = chart().variant();
        Engine engine = Engine.ofVariant(spark(), variant);
        findings.check(ChartFindings.variant(
                chart(),
                Variants.settings(engine.version(), engine.variant()),
                chart().render().settings()));
    }

    @After(order = EngineSteps.CLOSING_ORDER - 1)
    public void stopServers() {
        started.forEach(Server::close);
    }

    private Chart chart() {
        if (named == null) {
            throw AssayException.badInput(
                    "The scenario names no chart. Start it with: Given the chart \"charts/spark-4.1\" with the cpu variant");
        }
        return named;
    }

    private Version spark() {
        return Version.ofSpark(chart().sparkVersion());
    }
}
