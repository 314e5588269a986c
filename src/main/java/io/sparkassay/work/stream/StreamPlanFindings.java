package io.sparkassay.work.stream;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Operator;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Tally;
import io.sparkassay.plan.Tally.Extent;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which operators of a stream's micro-batches were accelerated. */
public final class StreamPlanFindings {
    /** No accelerator has these: the source, the watermark, the state store and the sink. */
    private static final Pattern STREAMING = Pattern.compile("MicroBatchScan|EventTimeWatermark|UpdateEventTimeColumn"
            + "|\\w*StateStore\\w+|Streaming\\w+|UpdatingSessions|MergingSessions|WriteToDataSourceV2");

    /** Micro-batches with the same operators are shown once. */
    private static final int MOST_SHOWN = 5;

    record OfSide(Role role) implements Evidence {}

    private StreamPlanFindings() {}

    /** Claims nothing, but warns when the accelerator is not seen to take part. */
    public static Finding shown(Role role, List<Planning> plans, Accelerator accelerator) {
        Finding found = partly(role, plans, accelerator);
        return found.upheld()
                ? found.restated(Outcome.NOTE, found.summary())
                : found.restated(Outcome.CAVEAT, found.summary()).with(new Doubt(Doubt.Kind.IDLE_ACCELERATOR));
    }

    public static Finding partly(Role role, List<Planning> plans, Accelerator accelerator) {
        return judge(role, plans, accelerator, Extent.PARTLY, List.of());
    }

    public static Finding except(Role role, List<Planning> plans, Accelerator accelerator, List<String> allowed) {
        return judge(role, plans, accelerator, Extent.ENTIRELY, allowed);
    }

    private static Finding judge(
            Role role, List<Planning> plans, Accelerator accelerator, Extent extent, List<String> allowed) {
        List<Placement> placements =
                plans.stream().map(plan -> plan.on(accelerator)).toList();
        Tally tally = Tally.of(placements, fallback -> isStreaming(fallback) || fallback.isAmong(allowed));
        String complaint = extent == Extent.PARTLY || tally.unwanted().isEmpty()
                ? ""
                : " Not allowed on the CPU: " + names(tally.unwanted().stream().map(Fallback::name)) + ".";
        String summary = summary(role, placements, tally.accelerated(), accelerator.devicePhrase()) + complaint;
        Set<List<List<String>>> seen = new HashSet<>();
        return tally.finding(Topic.EXECUTED, extent, summary, tally.evidence(accelerator, true, allowed))
                .with(new OfSide(role))
                .showing(placements.stream()
                        .filter(placement -> !rows(placement).isEmpty() && seen.add(rows(placement)))
                        .limit(MOST_SHOWN)
                        .flatMap(placement -> Stream.of(
                                new Block.Table(
                                        "A micro-batch's operators, from its inputs to its output",
                                        List.of("operator", "ran on", "why"),
                                        rows(placement)),
                                placement.marked("A micro-batch's plan", declined(placement))))
                        .toList());
    }

    private static String summary(Role role, List<Placement> placements, int accelerated, String device) {
        if (accelerated == 0) {
            return "No operator of the " + role + "'s micro-batches ran on " + device
                    + ", so its figures are those of Spark's own engine.";
        }
        long onCpu = placements.stream()
                .flatMap(placement -> declined(placement).stream())
                .filter(fallback -> !fallback.bridged())
                .count();
        return "Of the %s operators that could in %s of the %s, %s ran on %s (%s); the source and any state store always stay on the CPU."
                .formatted(
                        accelerated + onCpu,
                        Words.count(placements.size(), "micro-batch", "micro-batches"),
                        role,
                        accelerated,
                        device,
                        names(placements.stream()
                                .flatMap(placement -> placement.accelerated().stream())
                                .map(Operator::name)));
    }

    private static List<Fallback> declined(Placement placement) {
        return placement.certainFallbacks().stream()
                .filter(fallback -> !isStreaming(fallback))
                .toList();
    }

    private static List<List<String>> rows(Placement placement) {
        Stream<Map.Entry<Operator, List<String>>> onDevice = placement.accelerated().stream()
                .map(operator -> Map.entry(
                        operator,
                        List.of(operator.name(), placement.accelerator().devicePhrase(), "")));
        Stream<Map.Entry<Operator, List<String>>> onCpu = placement.certainFallbacks().stream()
                .map(fallback -> Map.entry(fallback.operator(), List.of(fallback.name(), "the CPU", reason(fallback))));
        return Stream.concat(onDevice, onCpu)
                .sorted(Comparator.comparingInt(entry -> -entry.getKey().line()))
                .map(Map.Entry::getValue)
                .toList();
    }

    private static String reason(Fallback fallback) {
        if (isStreaming(fallback)) {
            return "as expected: a stream's source, watermark, state store and sink are never accelerated";
        }
        return String.join("; ", fallback.explanations());
    }

    private static boolean isStreaming(Fallback fallback) {
        return STREAMING.matcher(fallback.operator().name().split(" ", 2)[0]).matches();
    }

    private static String names(Stream<String> names) {
        return names.distinct().collect(Collectors.joining(", "));
    }
}
