package io.sparkassay.plan;

import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Findings about where an accelerator's answers are documented to differ from Spark's. */
public final class DifferenceFindings {
    public static final String LIMIT = "This lists what NVIDIA documents, and proves no match.";

    private static final int MOST_NAMED = 10;

    /** Those that a plan shows, less any that its step allows. */
    public record Differences(List<KnownDifference> knownDifferences) implements Evidence {}

    private DifferenceFindings() {}

    public static Seen<KnownDifference> in(List<Planning> plans) {
        return Seen.together(plans.stream().map(Planning::differences));
    }

    /** A difference that was seen fails the claim, whatever else could not be seen. */
    public static Finding noneBut(List<String> allowed, Seen<KnownDifference> seen) {
        List<KnownDifference> all = seen.items().stream().distinct().toList();
        List<KnownDifference> unwanted = all.stream()
                .filter(each -> allowed.stream()
                        .noneMatch(name -> name.replaceFirst("Exec$", "").equalsIgnoreCase(each.name())))
                .toList();
        if (unwanted.isEmpty() && seen.gap().isPresent()) {
            return seen.gap().orElseThrow().finding(Topic.DIFFERENCE);
        }
        String summary = unwanted.isEmpty()
                ? "The plan has no known difference from the CPU" + (all.isEmpty() ? "" : " except for " + names(all))
                        + ". " + LIMIT
                : "The GPU's answer may differ from the CPU's in " + names(unwanted) + ". " + LIMIT
                        + unwanted.stream()
                                .limit(MOST_NAMED)
                                .map(DifferenceFindings::describe)
                                .collect(Collectors.joining());
        Finding found = Finding.claim(Topic.DIFFERENCE, unwanted.isEmpty(), summary, new Differences(unwanted));
        return all.isEmpty() ? found : found.showing(table(all));
    }

    /** A finding about placement, which now also tells of these without failing on them. */
    static Finding alsoTelling(Finding placement, List<KnownDifference> seen) {
        List<KnownDifference> all = seen.stream().distinct().toList();
        if (all.isEmpty()) {
            return placement;
        }
        return placement
                .restated(
                        placement.outcome(),
                        placement.summary() + "\nThe GPU's answer may differ in " + names(all) + ".")
                .with(new Differences(all))
                .showing(Stream.concat(placement.blocks().stream(), Stream.of(table(all)))
                        .toList());
    }

    private static String names(List<KnownDifference> differences) {
        return Words.list(
                differences.stream().map(KnownDifference::name).distinct().toList());
    }

    private static String describe(KnownDifference difference) {
        return "\n  " + Words.shorten(difference.where(), 200) + ": " + difference.reason()
                + ".\n    To keep it exact, set " + difference.fix() + ", which leaves " + difference.cost()
                + " to the CPU.";
    }

    private static Block table(List<KnownDifference> differences) {
        return new Block.Table(
                "Known differences from the CPU",
                List.of("name", "where", "why", "setting that keeps it exact", "then on the CPU"),
                differences.stream()
                        .map(each -> List.of(
                                each.name(), Words.shorten(each.where(), 200), each.reason(), each.fix(), each.cost()))
                        .toList());
    }
}
