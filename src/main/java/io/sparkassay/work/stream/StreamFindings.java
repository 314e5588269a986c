package io.sparkassay.work.stream;

import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.Role;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Findings about a stream's events, and about whether its output is right. */
public final class StreamFindings {
    record Events(long seed, long events, int partitions, long late, long tooLate, long malformed, String checksum)
            implements Evidence {}

    record AgainstBatch(Role role, boolean equalsBatch, long streamRows, long batchRows) implements Evidence {}

    record Offsets(Role role, long wellFormedEvents, long restarts, List<String> faults) implements Evidence {}

    record Limit(
            double measured,
            String unit,
            @Nullable Double atLeast,
            @Nullable Double atMost) implements Evidence {}

    private StreamFindings() {}

    public static Finding events(EventPlan plan, String broker, String checksum) {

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
        return Finding.note(
                Topic.DATA,
                summary,
                new DataEvidence("events", broker, true),
                new Events(
                        plan.seed(),
                        plan.count(),
                        plan.partitions(),
                        plan.late(),
                        plan.tooLate(),
                        plan.malformed(),
                        checksum));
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
        return Finding.of(
                        Topic.STREAM,
                        found.outcome(),
                        found.summary() + hint,
                        new AgainstBatch(
                                role,
                                comparison.matches(),
                                comparison.candidate().rows(),
                                comparison.reference().rows()))
                .showing(found.blocks());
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
        return Finding.claim(
                Topic.STREAM, faults.isEmpty(), summary, new Offsets(role, census.events(), restarts, faults));
    }

    /** A measured figure against a step's limit. The figure is such as "The candidate's median micro-batch". */
    public static Finding limit(String figure, double measured, String unit, boolean atLeast, double limit) {
        if (atLeast && limit <= 0) {
            return BoundFindings.cannotFail(Topic.STREAM, figure, Bound.AT_LEAST, "0");
        }
        boolean holds = atLeast ? measured >= limit : measured <= limit;
        String summary = "%s is %s %s%s %s %s."
                .formatted(
                        figure,
                        StreamPaceFindings.number(measured),
                        unit,
                        holds ? ", and must be" : ", but must be",
                        atLeast ? "at least" : "at most",
                        StreamPaceFindings.number(limit));
        return Finding.claim(
                Topic.STREAM,
                holds,
                summary,
                new Limit(measured, unit, atLeast ? limit : null, atLeast ? null : limit));
    }
}
