package io.sparkassay.scenario.side;

import io.sparkassay.chart.Chart;
import io.sparkassay.chart.ChartFindings;
import io.sparkassay.chart.KubernetesModel;
import io.sparkassay.chart.Release;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.LintFindings;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Variants;
import io.sparkassay.runtime.Version;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Helm chart that a scenario checks without a cluster. */
public final class Charts {
    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private @Nullable Chart named;

    public Charts(ScenarioState scenario, Sides sides) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
    }

    public void name(Chart chart) {
        named = chart;
        findings.add(ChartFindings.notDeployed());
    }

    public void override(String yaml) {
        named = chart().with(yaml);
    }

    public void startLocally(Role role) {
        Map<String, String> settings = chart().render().localSettings();
        Engine engine = Engine.cpu(spark());
        findings.add(ChartFindings.startedLocally(role, chart(), settings));
        sides.name(List.of(role), engine);
        sides.side(role)
                .keeper()
                .use(scenario.limit()
                        .paused(() -> scenario.services()
                                .servers()
                                .startOwn(scenario.run(), engine.under(scenario.run()), settings)));
    }

    public void requireLint() {
        findings.check(ChartFindings.linted(chart(), chart().lint()));
    }

    public void requireValidObjects() {
        Release release = chart().render();
        findings.check(ChartFindings.objects(chart(), release, KubernetesModel.problems(release)));
    }

    public void requireValidSettings() {
        Map<String, String> settings = chart().render().settings();
        Surroundings around = scenario.limit().paused(() -> Surroundings.of(scenario.run(), spark(), settings));
        findings.check(LintFindings.of("the settings of " + chart(), Lint.check(settings, around), false));
    }

    public void requireTestedSettings() {
        Engine engine = Engine.ofVariant(spark(), chart().variant());
        findings.check(ChartFindings.variant(
                chart(),
                Variants.settings(engine.version(), engine.variant()),
                chart().render().settings()));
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
