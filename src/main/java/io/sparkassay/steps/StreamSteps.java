package io.sparkassay.steps;

import io.cucumber.java.After;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.plan.Placement;
import io.sparkassay.report.StreamFindings;
import io.sparkassay.report.StreamPlanFindings;
import io.sparkassay.work.stream.EventStream;
import io.sparkassay.work.stream.Pace;
import java.util.ArrayList;
import java.util.List;

/** Steps that run a streaming query and judge it. */
public final class StreamSteps {
    private final Streams streams;
    private final Sides sides;
    private final Comparisons comparisons;
    private final Findings findings;
    private final List<Streams.Streamed> equalToBatch = new ArrayList<>();

    public StreamSteps(Streams streams, Sides sides, Comparisons comparisons, Findings findings) {
        this.streams = streams;
        this.sides = sides;
        this.comparisons = comparisons;
        this.findings = findings;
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
        streams.run(sides.both(), sql, false);
    }

    @When("both stream, with a stop and a restart halfway:")
    @Example(does = "Also stops each query halfway, and starts it again from its checkpoint.", value = """
            When both stream, with a stop and a restart halfway:
              \"""
              SELECT passenger_count, count(*) AS trips FROM events GROUP BY passenger_count
              \"""
            """)
    public void bothStreamWithRestart(String sql) {
        streams.run(sides.both(), sql, true);
    }

    @When("the {role} streams:")
    @Example(does = "Runs a streaming query on one side.", value = """
            When the candidate streams:
              \"""
              SELECT event_id, total_amount FROM events WHERE trip_distance > 5
              \"""
            """)
    public void oneStreams(Role role, String sql) {
        streams.run(List.of(sides.side(role)), sql, false);
    }

    @Then("the streamed output equals the query run as a batch")
    @Example(
            does = "On each side that streamed, runs the same SQL over the whole topic and compares.",
            value = "Then the streamed output equals the query run as a batch")
    public void equalsBatch() {
        for (Streams.Streamed done : streams.all()) {
            if (!equalToBatch.contains(done)) {
                Session session = done.side().session();
                Result batch = Queries.resultOf(session, done.sql().query());
                Result output = Queries.resultOf(session, "SELECT * FROM " + EventStream.OUTPUT);
                findings.check(StreamFindings.againstBatch(
                        done.side().role(), done.run(), Comparer.compare(batch, output, comparisons.rules())));
                equalToBatch.add(done);
            }
        }
    }

    @Then("no event was lost or counted twice")
    @Example(
            does = "Checks that the micro-batches read every offset once, that the topic holds what was written, "
                    + "and that the output equals the batch's.",
            value = "Then no event was lost or counted twice")
    public void exactlyOnce() {
        for (Streams.Streamed done : streams.all()) {
            Side side = done.side();
            findings.check(StreamFindings.exactlyOnce(side.role(), done.run(), side.preparing(done.stream()::census)));
        }
        equalsBatch();
    }

    @Then("the {role} streams at least {double} event(s) a second")
    @Example(
            does = "Checks the events of its warm micro-batches over their time.",
            value = "Then the candidate streams at least 1,000 events a second")
    public void throughput(Role role, double least) {
        findings.check(StreamFindings.limit(
                "The " + role + "'s throughput", pace(role).eventsPerSecond(), "events a second", true, least));
    }

    @Then("the candidate streams at least {double} times as fast")
    @Example(
            does =
                    "Divides the candidate's events a second by the reference's. One run each gives no confidence interval.",
            value = "Then the candidate streams at least 0.5 times as fast")
    public void relativeThroughput(double least) {
        double ratio =
                pace(Role.CANDIDATE).eventsPerSecond() / pace(Role.REFERENCE).eventsPerSecond();
        findings.check(StreamFindings.limit("The candidate's throughput", ratio, "times the reference's", true, least));
    }

    @Then("^the (reference|candidate)'s (median|95th percentile) batch duration is at most ([\\d.]+) seconds?$")
    @Example(
            does = "Checks the median or the 95th percentile of its warm micro-batches.",
            value = "Then the candidate's 95th percentile batch duration is at most 5 seconds")
    public void batchDuration(Role role, String statistic, double most) {
        Pace pace = pace(role);
        double seconds = statistic.equals("median") ? pace.medianSeconds() : pace.p95Seconds();
        findings.check(StreamFindings.limit(
                "The " + role + "'s " + statistic + " batch duration", seconds, "seconds", false, most));
    }

    @Then("the candidate's micro-batches ran partly on {device}")
    @Example(
            does = "Fails if the accelerator took no operator of a micro-batch.",
            value = "Then the candidate's micro-batches ran partly on the GPU")
    public void partlyOn(Accelerator device) {
        findings.check(StreamPlanFindings.partly(Role.CANDIDATE, placement(device)));
    }

    @Then("the candidate's micro-batches ran on {device} except for {}")
    @Example(
            does = "Also fails on any CPU operator but these, the source, the watermark, the state store and the sink.",
            value = "Then the candidate's micro-batches ran on the GPU except for HashAggregate")
    public void onExcept(Accelerator device, String operators) {
        findings.check(StreamPlanFindings.except(Role.CANDIDATE, placement(device), StepWords.list(operators)));
    }

    @After(order = EngineSteps.CLOSING_ORDER + 1)
    public void deleteTopics() {
        streams.close();
    }

    private Pace pace(Role role) {
        return Pace.of(streams.of(sides.side(role)).run().batches())
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT,
                        "The " + role + " read every event in its first micro-batch, which is a warm-up, so its pace "
                                + "was not measured. Ask for more events or for smaller micro-batches."));
    }

    private Placement placement(Accelerator device) {
        return streams.of(sides.candidate())
                .placementOn(device)
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT, "Spark showed no final plan of a micro-batch that read events."));
    }
}
