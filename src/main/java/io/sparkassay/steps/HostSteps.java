package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.scenario.check.ResourceClaims;
import io.sparkassay.scenario.run.HostMonitoring;
import java.util.Optional;

/** Steps about what Spark's processes use of their machine. */
public final class HostSteps {
    private final HostMonitoring monitoring;
    private final ResourceClaims resources;

    public HostSteps(HostMonitoring monitoring, ResourceClaims resources) {
        this.monitoring = monitoring;
        this.resources = resources;
    }

    @Given("the host is monitored")
    @Example(
            does = "Samples the CPU, memory, GC time and disk of Spark's processes, and plots them in the report.",
            value = "Given the host is monitored")
    public void monitored() {
        monitoring.start();
    }

    @Given("the host is monitored every {double} second(s)")
    @Example(
            does = "Samples the CPU, memory, GC time and disk of Spark's processes at this interval.",
            value = "Given the host is monitored every 0.2 seconds")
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
        resources.requirePeak(role, metric, Optional.empty(), limit);
    }

    @Then("the {role}'s peak {memoryKind} in the phase {string} is at most {bytes}")
    @Example(
            does = "Checks the highest sample of a side's resident memory or heap within one phase.",
            value = "Then the candidate's peak heap in the phase \"load\" is at most 2 GB")
    public void peakInPhase(Role role, HostMetric metric, String phase, ByteSize limit) {
        resources.requirePeak(role, metric, Optional.of(phase), limit);
    }

    @Then("the {role} spilled {bound} {bytes} to disk")
    @Example(
            does = "Checks what all the side's tasks in this scenario spilled.",
            value = "Then the candidate spilled at most 0 MB to disk")
    public void spilled(Role role, Bound bound, ByteSize limit) {
        resources.requireSpill(role, bound, limit);
    }

    @Then("the {role} did not run out of memory")
    @Example(
            does = "Fails on any out-of-memory error, even one that Spark got over by trying again.",
            value = "Then the candidate did not run out of memory")
    public void didNotRunOutOfMemory(Role role) {
        resources.requireEnoughMemory(role);
    }
}
