package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.rerun.ComparisonRules;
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
    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final ComparisonRules rules;
    private final Doubts doubts;
    private final List<Streams.Streamed> equalToBatch = new ArrayList<>();

    public StreamChecks(ScenarioState scenario, Sides sides, ComparisonRules rules, Doubts doubts) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.rules = rules;
        this.doubts = doubts;
    }

    public void requireEqualToBatch() {
        for (Streams.Streamed done : all()) {
            if (!equalToBatch.contains(done)) {
                Function<String, Result> answer = sql -> Result.of(
                        done.side().session(), sql, scenario.settings().compare());
                Comparison compared = Comparer.compare(
                        answer.apply(done.sql().query()),
                        answer.apply("SELECT * FROM " + EventStream.OUTPUT),
                        rules.given());
                findings.check(StreamFindings.againstBatch(done.side().role(), done.run(), compared));
                ComparisonFindings.emptiness(ComparisonFindings.of(compared)).ifPresent(findings::add);
                equalToBatch.add(done);
            }
        }
    }

    public void requireExactlyOnce() {
        for (Streams.Streamed done : all()) {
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
        findings.unlessLacking(
                Topic.STREAM,
                () -> findings.check(
                        StreamFindings.limit(
                                "The candidate's throughput",
                                pace(Role.CANDIDATE).eventsPerSecond()
                                        / pace(Role.REFERENCE).eventsPerSecond(),
                                "times the reference's",
                                true,
                                least),
                        doubts.about(
                                Topic.STREAM,
                                Streams.recordOf(sides.reference()),
                                Streams.recordOf(sides.candidate()))));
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
        findings.check(Topic.EXECUTED, () -> StreamPlanFindings.partly(Role.CANDIDATE, plans(), device));
    }

    public void requireOn(Accelerator device, List<String> allowed) {
        findings.check(Topic.EXECUTED, () -> StreamPlanFindings.except(Role.CANDIDATE, plans(), device, allowed));
    }

    /** The latest stream of each side that has run one. */
    private List<Streams.Streamed> all() {
        List<Streams.Streamed> all = sides.both().stream()
                .filter(side ->
                        side.history().latestWith(Streams.Streamed.class).isPresent())
                .map(Streams::of)
                .toList();
        return all.isEmpty() ? List.of(Streams.of(sides.candidate())) : all;
    }

    private Pace pace(Role role) {
        return Pace.of(Streams.of(sides.side(role)).run().batches())
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT,
                        "The " + role + " read every event in its first micro-batch, which is a warm-up, so its pace "
                                + "was not measured. Ask for more events or for smaller micro-batches."));
    }

    private List<Planning> plans() {
        return Streams.of(sides.candidate()).plans().get();
    }
}
