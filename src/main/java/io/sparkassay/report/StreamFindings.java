package io.sparkassay.report;

import io.sparkassay.compare.Comparison;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.work.stream.EventPlan;
import io.sparkassay.work.stream.MicroBatch;
import io.sparkassay.work.stream.StreamRun;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Findings about a stream's events, and about whether its output is right. */
public final class StreamFindings {
    private StreamFindings() {}

    public static Finding events(EventPlan plan, String broker, String checksum) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("table", "events");
        data.put("source", broker);
        data.put("synthetic", true);
        data.put("seed", plan.seed());
        data.put("events", plan.count());
        data.put("partitions", plan.partitions());
        data.put("late", plan.late());
        data.put("tooLate", plan.tooLate());
        data.put("malformed", plan.malformed());
        data.put("checksum", checksum);
        Integer rate = plan.perSecond();
        String summary = String.format(
                Locale.ROOT,
                "The events are %,d synthetic taxi trips in %d partitions of %s, %s: %,d late, %,d too late and %,d malformed.",
                plan.count(),
                plan.partitions(),
                broker,
                rate == null ? "as a backlog" : "at " + rate + " a second",
                plan.late(),
                plan.tooLate(),
                plan.malformed());
        return new Finding(Topic.DATA, Outcome.NOTE, summary, data, List.of());
    }

    public static Finding againstBatch(Role role, StreamRun run, Comparison comparison) {
        String subject = "The " + role + "'s streamed output ";
        String leftOut = run.dropsTooLate() && run.plan().tooLate() > 0
                ? " without the " + run.plan().tooLate() + " events that were too late"
                : "";
        Finding found = ComparisonFindings.named(
                comparison,
                subject + "equals the query run as a batch" + leftOut,
                subject + "differs from the query run as a batch" + leftOut,
                "batch",
                "stream");
        boolean watermarkTooShort = found.outcome() == Outcome.FAILS
                && run.droppedRows() > 0
                && run.plan().late() > 0;
        String hint = watermarkTooShort
                ? "\nSpark dropped rows behind the watermark. Make its delay at least the events' lateness of "
                        + run.plan().lateness().toSeconds() + " seconds."
                : "";
        Map<String, Object> data = Map.of(
                "role", role.toString(),
                "equalsBatch", comparison.matches(),
                "streamRows", comparison.candidate().rows(),
                "batchRows", comparison.reference().rows());
        return new Finding(Topic.STREAM, found.outcome(), found.summary() + hint, data, found.blocks());
    }

    public static Finding exactlyOnce(Role role, StreamRun run, StreamRun.Census census) {
        List<String> faults = run.miscounts(census);
        long restarts = run.batches().stream().map(MicroBatch::runId).distinct().count() - 1;
        String summary = faults.isEmpty()
                ? String.format(
                        Locale.ROOT,
                        "The %s read each of the %,d events once, by the offsets of its %d micro-batches%s.",
                        role,
                        run.plan().count(),
                        run.batches().size(),
                        restarts > 0 ? ", across a restart from the checkpoint" : "")
                : "The " + role + " did not read each event once: " + String.join("; ", faults) + ".";
        return new Finding(
                Topic.STREAM,
                faults.isEmpty() ? Outcome.HOLDS : Outcome.FAILS,
                summary,
                Map.of(
                        "role",
                        role.toString(),
                        "wellFormedEvents",
                        census.events(),
                        "restarts",
                        restarts,
                        "faults",
                        faults),
                List.of());
    }

    /** A measured figure against a step's limit. The figure is such as "The candidate's median micro-batch". */
    public static Finding limit(String figure, double measured, String unit, boolean atLeast, double limit) {
        boolean holds = atLeast ? measured >= limit : measured <= limit;
        String summary = "%s is %s %s%s %s %s."
                .formatted(
                        figure,
                        StreamPaceFindings.number(measured),
                        unit,
                        holds ? ", and must be" : ", but must be",
                        atLeast ? "at least" : "at most",
                        StreamPaceFindings.number(limit));
        return new Finding(
                Topic.STREAM,
                holds ? Outcome.HOLDS : Outcome.FAILS,
                summary,
                Map.of("measured", measured, "unit", unit, atLeast ? "atLeast" : "atMost", limit),
                List.of());
    }
}
