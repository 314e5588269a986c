package io.sparkassay.steps;

import io.cucumber.java.After;
import io.cucumber.java.ParameterType;
import io.cucumber.java.Scenario;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Spill;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.Phase;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.report.BoundFindings;
import io.sparkassay.report.HostFindings;
import java.util.List;
import java.util.function.Function;

/** Steps about what Spark's processes use of their machine. */
public final class HostSteps {
    private final Sides sides;
    private final Monitoring monitoring;
    private final Bounds bounds;

    public HostSteps(Sides sides, Monitoring monitoring, Bounds bounds) {
        this.sides = sides;
        this.monitoring = monitoring;
        this.bounds = bounds;
    }

    @ParameterType("resident memory|heap")
    public HostMetric memoryKind(String words) {
        return words.equals("heap") ? HostMetric.HEAP : HostMetric.RESIDENT;
    }

    @Given("the host is monitored")
    @Example(
            does = "Samples the CPU, memory, GC time and disk of Spark's processes, and plots them in the report.",
            value = "Given the host is monitored")
    public void monitored() {
        monitoring.start();
    }

    @Given("the host is monitored every {double} second(s)")
    @Example(does = "Samples at another interval.", value = "Given the host is monitored every 0.2 seconds")
    public void monitoredEvery(double seconds) {
        monitoring.startEvery(seconds);
    }

    @When("the phase {string} begins")
    @Example(
            does = "Ends any phase in progress and marks a new one in the host monitor's plots and statistics.",
            value = "When the phase \"load\" begins")
    public void phaseBegins(String name) {
        monitoring.beginPhase(name);
    }

    @When("the phase ends")
    @Example(does = "Ends the phase in progress without beginning another.", value = "When the phase ends")
    public void phaseEnds() {
        monitoring.endPhase();
    }

    @Then("the {role}'s peak {memoryKind} is at most {bytes}")
    @Example(
            does = "Checks the highest sample of resident memory, or of heap, of any one of the side's processes.",
            value = "Then the candidate's peak resident memory is at most 4 GB")
    public void peak(Role role, HostMetric metric, ByteSize limit) {
        checkPeak(role, metric, "", timeline -> List.of(timeline.whole()), limit);
    }

    @Then("the {role}'s peak {memoryKind} in the phase {string} is at most {bytes}")
    @Example(
            does = "Checks that peak within one phase.",
            value = "Then the candidate's peak heap in the phase \"load\" is at most 2 GB")
    public void peakInPhase(Role role, HostMetric metric, String phase, ByteSize limit) {
        checkPeak(role, metric, " in the phase \"" + phase + "\"", timeline -> timeline.phasesNamed(phase), limit);
    }

    @Then("the {role} spilled {bound} {bytes} to disk")
    @Example(
            does = "Checks what all the side's tasks in this scenario spilled.",
            value = "Then the candidate spilled at most 0 MB to disk")
    public void spilled(Role role, Bound bound, ByteSize limit) {
        Side side = sides.side(role);
        String session = side.session().id();
        Measurement spill = new Telemetry(
                        side.server(), Current.run().settings().probes())
                .history()
                .map(history -> Spill.toDisk(history, session))
                .orElse(Measurement.missing(Telemetry.NO_HISTORY));
        bounds.check(new BoundFindings(
                        Finding.Topic.HOST, "disk_spill_bytes", "The " + role + "'s spill to disk", Unit.BYTES)
                .check(spill, bound, (double) limit.bytes()));
    }

    @Then("the {role} did not run out of memory")
    @Example(
            does = "Fails on any out-of-memory error, even one that Spark got over by trying again.",
            value = "Then the candidate did not run out of memory")
    public void didNotRunOutOfMemory(Role role) {
        bounds.check(monitoring.outOfMemory(sides.side(role)));
    }

    @After(order = EngineSteps.CLOSING_ORDER + 2)
    public void report(Scenario scenario) {
        monitoring.finish(scenario.isFailed());
    }

    private void checkPeak(
            Role role, HostMetric metric, String when, Function<Timeline, List<Phase>> phases, ByteSize limit) {
        double bytes = (double) limit.bytes();
        Measurement peak = monitoring
                .timeline(sides.side(role))
                .map(timeline -> timeline.peakAgainst(bytes, metric, phases.apply(timeline)))
                .orElse(Measurement.missing(HostFindings.NO_SOURCE));
        String subject = "The " + role + "'s peak " + metric.words() + when;
        bounds.check(new BoundFindings(Finding.Topic.HOST, "peak_" + metric.key(), subject, Unit.BYTES)
                .check(peak, Bound.AT_MOST, bytes));
    }
}
