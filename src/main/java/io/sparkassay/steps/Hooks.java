package io.sparkassay.steps;

import io.cucumber.core.gherkin.Pickle;
import io.cucumber.java.After;
import io.cucumber.java.BeforeStep;
import io.cucumber.java.Scenario;
import io.cucumber.java.Step;
import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.report.RealWrites;
import io.sparkassay.saved.Handover;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.run.HostMonitoring;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.verdict.Announcement;
import io.sparkassay.verdict.Ending;
import org.jspecify.annotations.Nullable;

/** Opens and closes a scenario, hands its findings to the report, and makes Cucumber agree with their verdict. */
public final class Hooks {
    private final ScenarioState state;
    private final Sides sides;
    private final Rescue rescue;

    private final Acceptances acceptances;
    private @Nullable WrittenScenario written;
    private boolean leftOut;

    /** The host monitor is made for every scenario, since it says after any failure whether memory ran out. */
    public Hooks(ScenarioState state, Sides sides, Rescue rescue, Acceptances acceptances, HostMonitoring unused) {
        this.acceptances = acceptances;

        this.sides = sides;
        this.state = state;
        this.rescue = rescue;
    }

    @BeforeStep
    public void beginStep(Scenario scenario, Step step) {
        if (written == null) {
            leaveOutIfAsked();
        }
        rescue.watch(state);
        state.findings().beginStep(step.getLine());
        written(scenario).comparedFrom(step.getLine()).ifPresent(sides.shadows()::want);
        sides.beginStep(
                written(scenario).isInBackground(step.getLine()),
                written(scenario).checksOrderFrom(step.getLine()));
    }

    @After
    public void end(Scenario scenario) {
        rescue.standDown();
        if (leftOut) {
            return;
        }
        try {
            closeAndJudge(scenario);
        } catch (OutOfMemoryError e) {
            // As an ordinary error it breaks this scenario, and Cucumber goes on.
            throw new AssayException(AssayException.Kind.INFRASTRUCTURE, Ending.OUT_OF_HEAP, e);
        }
    }

    private void leaveOutIfAsked() {
        state.ledger().begin(state.settings()).ifPresent(reason -> {
            leftOut = true;
            Announcement.make(Ending.skipped(reason));
        });
    }

    private void closeAndJudge(Scenario scenario) {
        Health health = switch (scenario.getStatus()) {
            case PASSED -> Health.PASSED;
            case SKIPPED -> Health.SKIPPED;
            default -> Health.FAILED;
        };
        Findings findings = state.findings();
        try {
            if (health == Health.PASSED) {
                written(scenario)
                        .ownChecks()
                        .forEach(text ->
                                findings.check(Finding.claim(Topic.QUERY, true, "Your own step passed: " + text)));
            }
            state.close(health);
        } finally {
            scenario.attach(
                    new Handover(findings.all(), findings.unverifiedLines()).bytes(), Handover.MEDIA_TYPE, "Findings");
        }
        if (health != Health.FAILED) {
            Ending steps = health == Health.PASSED ? Ending.PASSED : Ending.skipped("A step was skipped.");
            Ending ending = Ending.judge(findings.all(), steps, state.options());
            if (ending.status() != steps.status()) {
                Announcement.make(ending);
            }
        }
    }

    private WrittenScenario written(Scenario scenario) {
        if (written == null) {
            written = WrittenScenario.of(scenario);
            Pickle pickle = written.pickle();
            acceptances.knowTheWorkAs(written.namesOfItsWork());
            sides.shadows().knowOfACatalogIf(() -> RealWrites.namesACatalog(pickle));
        }
        return written;
    }
}
