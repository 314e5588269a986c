package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Engine;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Findings about where work was planned to run, and where it ran. */
public final class PlacementFindings {
    private static final int MOST_SHOWN = 20;

    private PlacementFindings() {}

    /**
     * What is claimed of a side's plans.
     *
     * @param topic PLANNED or EXECUTED
     * @param allowed operators that may stay on the CPU
     */
    public record Claim(Topic topic, Engine engine, Accelerator accelerator, List<String> allowed) {
        boolean hasPlugin() {
            return engine.accelerator().equals(accelerator);
        }

        String device() {
            return accelerator.devicePhrase();
        }
    }

    /** Judges the plans of all the statements of one piece of work. */
    public static Finding of(List<Planning> plans, Claim claim) {
        List<Placement> placements =
                plans.stream().map(plan -> plan.on(claim.accelerator())).toList();
        Tally tally = claim.hasPlugin()
                ? Tally.of(placements, fallback -> fallback.isAmong(claim.allowed()))
                : Tally.ofSparkAlone(plans.size());
        String title = claim.topic() == Topic.PLANNED ? "Plan" : "Executed plan";
        Finding found = tally.finding(
                        claim.topic(),
                        Tally.Extent.ENTIRELY,
                        summary(tally, placements, claim),
                        tally.evidence(claim.accelerator(), false, claim.allowed()))
                .showing(shown(placements)
                        .map(placement -> placement.marked(title, placement.fallbacks()))
                        .toList());
        return claim.hasPlugin()
                ? DifferenceFindings.alsoTelling(
                        found, DifferenceFindings.in(plans).items())
                : found;
    }

    private static String summary(Tally tally, List<Placement> placements, Claim claim) {
        String subject = claim.topic() == Topic.PLANNED ? "The plan is not" : "The query did not run";
        if (!claim.hasPlugin()) {
            return subject + " on " + claim.device() + ": the candidate, "
                    + claim.engine().label() + ", has no " + claim.accelerator() + " plugin.";
        }
        if (!tally.unwanted().isEmpty()) {
            return subject + " entirely on " + claim.device() + ". On the CPU:"
                    + tally.unwanted().stream()
                            .map(PlacementFindings::describe)
                            .distinct()
                            .collect(Collectors.joining());
        }
        return tally.accelerated() == 0
                ? subject + " on " + claim.device() + ": it has no operator there."
                : success(placements, claim);
    }

    /** An application may have thousands of plans. Those with work on the CPU are the ones to look at. */
    private static Stream<Placement> shown(List<Placement> placements) {
        return placements.size() <= MOST_SHOWN
                ? placements.stream()
                : placements.stream()
                        .sorted(Comparator.comparing(
                                placement -> placement.fallbacks().isEmpty()))
                        .limit(MOST_SHOWN);
    }

    private static String success(List<Placement> placements, Claim claim) {
        String exceptions = placements.stream()
                .flatMap(placement -> placement.fallbacks().stream())
                .map(Fallback::name)
                .distinct()
                .collect(Collectors.joining(", "));
        String extent = exceptions.isEmpty()
                ? "entirely on " + claim.device()
                : "on " + claim.device() + " except for " + exceptions;
        return claim.topic() == Topic.PLANNED
                ? "The " + claim.accelerator() + " planner places the query " + extent
                        + ". This check executed nothing."
                : "The query ran " + extent + ", by the final plan of its execution.";
    }

    private static String describe(Fallback fallback) {
        String what = fallback.bridged()
                ? "an expression in " + fallback.operator().name() + " (" + fallback.name() + ")"
                : fallback.name();
        return "\n  " + what + (fallback.operator().inSubquery() ? " in a subquery" : "")
                + (fallback.operator().inCache() ? " in a cached plan" : "") + ": "
                + String.join("; ", fallback.explanations())
                + fallback.fix().map(fix -> "\n    Fix: " + fix).orElse("");
    }
}
