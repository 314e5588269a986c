package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.run.Streams;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** Steps that describe the events in Kafka. */
public final class EventSteps {
    private final Streams streams;

    public EventSteps(Streams streams) {
        this.streams = streams;
    }

    @Given("^a backlog of ([\\d,]+) taxi events in (\\d+) partitions?$")
    @Example(
            does = "Gives each side a Kafka topic with the same seeded events, written before its query starts. "
                    + "They are the table `events`.",
            value = "Given a backlog of 20,000 taxi events in 4 partitions")
    public void backlog(String count, int partitions) {
        streams.plan(StepWords.count(count), partitions, null);
    }

    @Given("^([\\d,]+) taxi events at ([\\d,]+) a second in (\\d+) partitions?$")
    @Example(
            does = "Gives each side a Kafka topic whose events are written at this rate while its query runs.",
            value = "Given 20,000 taxi events at 2,000 a second in 4 partitions")
    public void atRate(String count, String perSecond, int partitions) {
        streams.plan(StepWords.count(count), partitions, StepWords.count(perSecond));
    }

    @Given("^([\\d.]+)% of the events are up to (\\d+) (second|minute|hour|day)s? late$")
    @Example(
            does =
                    "Dates a share of the events back. They belong in the output, so a shorter watermark shows as lost events.",
            value = "Given 2% of the events are up to 3 minutes late")
    public void late(double percent, int amount, String unit) {
        streams.change(plan ->
                plan.withLate(percent, Duration.of(amount, ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT) + "S"))));
    }

    @Given("{double}% of the events are too late for any watermark")
    @Example(
            does = "Dates a share of the events years back. A query with a watermark and state must drop them.",
            value = "Given 1% of the events are too late for any watermark")
    public void tooLate(double percent) {
        streams.change(plan -> plan.withTooLate(percent));
    }

    @Given("{double}% of the events are malformed")
    @Example(
            does =
                    "Makes a share of the events cut off, empty, not JSON, or wrongly typed. The table `events` leaves them out.",
            value = "Given 1% of the events are malformed")
    public void malformed(double percent) {
        streams.change(plan -> plan.withMalformed(percent));
    }

    @Given("^micro-batches of at most ([\\d,]+) events$")
    @Example(
            does = "Limits each micro-batch. The default is an eighth of the events.",
            value = "Given micro-batches of at most 5,000 events")
    public void batchLimit(String most) {
        streams.change(plan -> plan.withBatchLimit(StepWords.count(most)));
    }
}
