package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.Placement;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.check.Comparisons;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.stream.EventStream;
import io.sparkassay.work.stream.Pace;
import io.sparkassay.work.stream.StreamFindings;
import io.sparkassay.work.stream.StreamPlanFindings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Judges the stream that each side last ran. */
public final class StreamChecks {
    private final Context context;
    private final Findings findings;
    private final Sides sides;
    private final Streams streams;
    private final Comparisons comparisons;
    private final List<Streams.Streamed> equalToBatch = new ArrayList<>();

    public StreamChecks(Context context, Sides sides, Streams streams, Comparisons comparisons) {
        this.context = context;
        this.findings = context.findings();
        this.sides = sides;
        this.streams = streams;
        this.comparisons = comparisons;
    }

    public void requireEqualToBatch() {
        for (Streams.Streamed done : streams.all()) {
            if (!equalToBatch.contains(done)) {
                Function<String, Result> answer = sql ->
                        Result.of(done.side().session(), sql, context.settings().compare());
                Comparison compared = Comparer.compare(
                        answer.apply(done.sql().query()),
                        answer.apply("SELECT * FROM " + EventStream.OUTPUT),
                        comparisons.rules());
                findings.check(StreamFindings.againstBatch(done.side().role(), done.run(), compared));
                ComparisonFindings.emptiness(ComparisonFindings.of(compared)).ifPresent(findings::add);
                equalToBatch.add(done);
            }
        }
    }

    public void requireExactlyOnce() {
        for (Streams.Streamed done : streams.all()) {
            Side side = done.side();
            findings.check(StreamFindings.exactlyOnce(side.role(), done.run(), side.preparing(done.stream()::census)));
        }
        requireEqualToBatch();
    }

    public void requireThroughput(Role role, double least) {
        findings.check(
                Topic.STREAM,
                () -> StreamFindings.limit(
                        "The " + role + "'s throughput", pace(role).eventsPerSecond(), "events a second", true, least));
    }

    public void requireRelativeThroughput(double least) {
        findings.check(
                Topic.STREAM,
                () -> StreamFindings.limit(
                        "The candidate's throughput",
                        pace(Role.CANDIDATE).eventsPerSecond()
                                / pace(Role.REFERENCE).eventsPerSecond(),
                        "times the reference's",
                        true,
                        least));
    }

    public void requireBatchDuration(Role role, String statistic, ToDoubleFunction<Pace> seconds, double most) {
        findings.check(
                Topic.STREAM,
                () -> StreamFindings.limit(
                        "The " + role + "'s " + statistic + " batch duration",
                        seconds.applyAsDouble(pace(role)),
                        "seconds",
                        false,
                        most));
    }

    public void requirePartlyOn(Accelerator device) {
        findings.check(Topic.EXECUTED, () -> StreamPlanFindings.partly(Role.CANDIDATE, placement(device)));
    }

    public void requireOn(Accelerator device, List<String> allowed) {
        findings.check(Topic.EXECUTED, () -> StreamPlanFindings.except(Role.CANDIDATE, placement(device), allowed));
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
                .microBatch()
                .map(plan -> plan.on(device))
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT, "Spark showed no final plan of a micro-batch that read events."));
    }
}
