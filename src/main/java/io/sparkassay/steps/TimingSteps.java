package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.run.SqlWork;

/** Steps that time the sides and make claims about their speed. */
public final class TimingSteps {
    private final Timings timings;
    private final SqlWork work;

    public TimingSteps(Timings timings, SqlWork work) {
        this.timings = timings;
        this.work = work;
    }

    @Shadowed
    @When("both are timed")
    @Example(
            listing = Example.Listing.COMMON,
            does = "Times the query or workload that each side last ran, in interleaved runs.",
            value = "When both are timed")
    public void bothAreTimed() {
        timings.timeLatest();
    }

    @Shadowed
    @When("both are timed on:")
    @Example(does = "Times a query, or several statements, on each side in interleaved runs.", value = """
            When both are timed on:
              \"""
              SELECT passenger_count, avg(total_amount) FROM trips GROUP BY passenger_count
              \"""
            """)
    public void bothAreTimedOn(String script) {
        work.timeScript(script);
    }

    @Shadowed
    @When("the candidate is timed alone")
    @Example(
            does = "Times what the candidate last ran and saves its result's checksum, for `assay compare`.",
            value = "When the candidate is timed alone",
            savesForComparing = true)
    public void candidateIsTimedAlone() {
        timings.timeCandidateAlone();
    }

    @Then("the candidate is at most {double}% slower")
    @Example(
            listing = Example.Listing.COMMON,
            does =
                    "Fails if the candidate is slower by more than this. It times on until that is clear, and skips if it never is.",
            value = "Then the candidate is at most 10% slower")
    public void atMostSlower(double percent) {
        timings.requireAtMostSlower(percent);
    }

    @Then("the candidate is at most {double}% slower once tuned")
    @Example(
            does =
                    "Holds the candidate to a limit on its slowdown, and accepts a regression that one of the listed tuning settings removes.",
            value = "Then the candidate is at most 10% slower once tuned")
    public void atMostSlowerOnceTuned(double percent) {
        timings.requireAtMostSlowerOnceTuned(percent);
    }

    @Then("the candidate is at least {double} times as fast")
    @Example(
            does =
                    "Holds the speed-up, the reference's time over the candidate's, to a bound. It skips if the timing cannot tell.",
            value = "Then the candidate is at least 0.5 times as fast")
    public void atLeastAsFast(double times) {
        timings.requireAtLeastAsFast(times);
    }
}
