package io.sparkassay.work.stream;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Operator;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.plan.PlacementFindings;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which operators of a micro-batch were accelerated. */
public final class StreamPlanFindings {
    /** No accelerator has these: the source, the watermark, the state store and the sink. */
    private static final Pattern STREAMING = Pattern.compile("MicroBatchScan|EventTimeWatermark|UpdateEventTimeColumn"
            + "|\\w*StateStore\\w+|Streaming\\w+|UpdatingSessions|MergingSessions|WriteToDataSourceV2");

    record OfSide(Role role) implements Evidence {}

    private StreamPlanFindings() {}

    /** Claims nothing, but warns when the accelerator took no part. */
    public static Finding shown(Role role, Placement placement) {
        return placement.accelerated().isEmpty()
                ? finding(role, placement, Outcome.CAVEAT, "").with(new Doubt(Doubt.Kind.IDLE_ACCELERATOR))
                : finding(role, placement, Outcome.NOTE, "");
    }

    public static Finding partly(Role role, Placement placement) {
        return finding(role, placement, placement.accelerated().isEmpty() ? Outcome.FAILS : Outcome.HOLDS, "");
    }

    public static Finding except(Role role, Placement placement, List<String> allowed) {
        List<Fallback> unwanted = placement.fallbacksBeyond(allowed).stream()
                .filter(fallback -> !isStreaming(fallback))
                .toList();
        if (unwanted.isEmpty()) {
            return partly(role, placement);
        }
        String names = names(unwanted.stream().map(Fallback::name));
        return finding(role, placement, Outcome.FAILS, " Not allowed on the CPU: " + names + ".");
    }

    private static Finding finding(Role role, Placement placement, Outcome outcome, String complaint) {
        List<Fallback> declined = placement.fallbacks().stream()
                .filter(fallback -> !isStreaming(fallback))
                .toList();
        int accelerated = placement.accelerated().size();
        String summary = accelerated == 0
                ? "No operator of the " + role + "'s micro-batches ran on "
                        + placement.accelerator().devicePhrase() + ", so its figures are those of Spark's own engine."
                : "Of the %s operators of the %s's micro-batch that could, %s ran on %s (%s); the source and any state store always stay on the CPU."
                        .formatted(
                                accelerated
                                        + declined.stream()
                                                .filter(each -> !each.bridged())
                                                .count(),
                                role,
                                accelerated,
                                placement.accelerator().devicePhrase(),
                                names(placement.accelerated().stream().map(Operator::name)));
        PlacementEvidence evidence = new PlacementEvidence(
                placement.accelerator().device(),
                accelerated > 0,
                accelerated,
                true,
                PlacementFindings.reasons(declined),
                List.of());
        Set<Integer> marked =
                declined.stream().map(fallback -> fallback.operator().line()).collect(Collectors.toSet());
        List<Block> blocks = List.of(
                table(placement),
                new Block.Code(
                        "A micro-batch's plan, with the operators that fell back marked",
                        placement.plan().text(),
                        marked));
        return Finding.of(Topic.EXECUTED, outcome, summary + complaint, evidence, new OfSide(role))
                .showing(blocks);
    }

    private static Block table(Placement placement) {
        Stream<Map.Entry<Operator, List<String>>> onDevice = placement.accelerated().stream()
                .map(operator -> Map.entry(
                        operator,
                        List.of(operator.name(), placement.accelerator().devicePhrase(), "")));
        Stream<Map.Entry<Operator, List<String>>> onCpu = placement.fallbacks().stream()
                .map(fallback -> Map.entry(fallback.operator(), List.of(fallback.name(), "the CPU", reason(fallback))));
        List<List<String>> rows = Stream.concat(onDevice, onCpu)
                .sorted(Comparator.comparingInt(entry -> -entry.getKey().line()))
                .map(Map.Entry::getValue)
                .toList();
        return new Block.Table(
                "A micro-batch's operators, from its inputs to its output", List.of("operator", "ran on", "why"), rows);
    }

    private static String reason(Fallback fallback) {
        if (isStreaming(fallback)) {
            return "as expected: a stream's source, watermark, state store and sink are never accelerated";
        }
        return String.join("; ", PlacementFindings.reasons(fallback));
    }

    private static boolean isStreaming(Fallback fallback) {
        return STREAMING.matcher(fallback.operator().name().split(" ", 2)[0]).matches();
    }

    private static String names(Stream<String> names) {
        return names.distinct().collect(Collectors.joining(", "));
    }
}
