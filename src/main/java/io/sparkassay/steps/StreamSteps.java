package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.run.StreamChecks;
import io.sparkassay.scenario.run.Streams;
import io.sparkassay.work.stream.Pace;
import java.util.List;

/** Steps that run a streaming query and judge it. */
public final class StreamSteps {
    private final Streams streams;
    private final StreamChecks streamChecks;

    public StreamSteps(Streams streams, StreamChecks streamChecks) {
        this.streams = streams;
        this.streamChecks = streamChecks;
    }

    @When("both stream:")
    @Example(
            does = "Runs a streaming query over `events` on each side in turn, until it has read them all. "
                    + "Its output is then that side's result, and the table `stream_output`.",
            value = """
            When both stream:
              \"""
              SELECT window.start, count(*) AS trips
              FROM events WATERMARK tpep_pickup_datetime DELAY OF INTERVAL 5 MINUTES
              GROUP BY window(tpep_pickup_datetime, '10 minutes')
              \"""
            """)
    public void bothStream(String sql) {
        streams.run(Role.BOTH, sql, false);
    }

    @When("both stream, with a stop and a restart halfway:")
    @Example(
            does = "Runs a streaming query on each side, stops it halfway, and starts it again from its checkpoint.",
            value = """
            When both stream, with a stop and a restart halfway:
              \"""
              SELECT passenger_count, count(*) AS trips FROM events GROUP BY passenger_count
              \"""
            """)
    public void bothStreamWithRestart(String sql) {
        streams.run(Role.BOTH, sql, true);
    }

    @When("the {role} streams:")
    @Example(does = "Runs a streaming query on one side.", value = """
            When the candidate streams:
              \"""
              SELECT event_id, total_amount FROM events WHERE trip_distance > 5
              \"""
            """)
    public void oneStreams(Role role, String sql) {
        streams.run(List.of(role), sql, false);
    }

    @Then("the streamed output equals the query run as a batch")
    @Example(
            does = "On each side that streamed, runs the same SQL over the whole topic and compares.",
            value = "Then the streamed output equals the query run as a batch")
    public void equalsBatch() {
        streamChecks.requireEqualToBatch();
    }

    @Then("no event was lost or counted twice")
    @Example(
            does = "Checks that the micro-batches read every offset once, that the topic holds what was written, "
                    + "and that the output equals the batch's.",
            value = "Then no event was lost or counted twice")
    public void exactlyOnce() {
        streamChecks.requireExactlyOnce();
    }

    @Then("the {role} streams at least {double} event(s) a second")
    @Example(
            does = "Checks a side's events a second, over its warm micro-batches.",
            value = "Then the candidate streams at least 1,000 events a second")
    public void throughput(Role role, double least) {
        streamChecks.requireThroughput(role, least);
    }

    @Then("the candidate streams at least {double} times as fast")
    @Example(
            does =
                    "Divides the candidate's events a second by the reference's. One run each gives no confidence interval.",
            value = "Then the candidate streams at least 0.5 times as fast")
    public void relativeThroughput(double least) {
        streamChecks.requireRelativeThroughput(least);
    }

    @Then("^the (reference|candidate)'s (median|95th percentile) batch duration is at most ([\\d.]+) seconds?$")
    @Example(
            does = "Checks the median or the 95th percentile of the time that a side's warm micro-batches took.",
            value = "Then the candidate's 95th percentile batch duration is at most 5 seconds")
    public void batchDuration(Role role, String statistic, double most) {
        streamChecks.requireBatchDuration(
                role, statistic, statistic.equals("median") ? Pace::medianSeconds : Pace::p95Seconds, most);
    }

    @Then("the candidate's micro-batches ran partly on {device}")
    @Example(
            does = "Fails if the accelerator took no operator of a micro-batch.",
            value = "Then the candidate's micro-batches ran partly on the GPU")
    public void partlyOn(Accelerator device) {
        streamChecks.requirePartlyOn(device);
    }

    @Then("the candidate's micro-batches ran on {device} except for {}")
    @Example(
            does =
                    "Fails on any CPU operator in a micro-batch but those named, the source, the watermark, the state store and the sink.",
            value = "Then the candidate's micro-batches ran on the GPU except for HashAggregate")
    public void onExcept(Accelerator device, String operators) {
        streamChecks.requireOn(device, StepWords.list(operators));
    }
}
