package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Engine;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Findings about where work was planned to run, and where it ran. */
public final class PlacementFindings {
    private static final String NO_REASON = "no reason was logged that we can read";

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
        if (plans.isEmpty()) {
            return Finding.unverified(
                    claim.topic(),
                    "The candidate's work has no statement that reads or writes rows, so there is nothing to place.");
        }
        List<Placement> placements =
                plans.stream().map(plan -> plan.on(claim.accelerator())).toList();
        List<Fallback> unwanted = placements.stream()
                .flatMap(placement -> placement.fallbacksBeyond(claim.allowed()).stream())
                .toList();
        int accelerated = claim.hasPlugin()
                ? placements.stream()
                        .mapToInt(placement -> placement.accelerated().size())
                        .sum()
                : 0;
        Optional<String> unseen = placements.stream()
                .flatMap(placement -> unseen(placement).stream())
                .findFirst();
        String subject = claim.topic() == Topic.PLANNED ? "The plan is not" : "The query did not run";
        Outcome outcome = Outcome.FAILS;
        String summary;
        if (!claim.hasPlugin()) {
            summary = subject + " on " + claim.device() + ": the candidate, "
                    + claim.engine().label() + ", has no " + claim.accelerator() + " plugin.";
        } else if (!unwanted.isEmpty()
                && placements.stream().allMatch(placement -> placement.plan().settled())) {
            summary = subject + " entirely on " + claim.device() + ". On the CPU:"
                    + unwanted.stream()
                            .map(PlacementFindings::describe)
                            .distinct()
                            .collect(Collectors.joining());
        } else if (unseen.isPresent()) {
            outcome = Outcome.NOT_VERIFIED;
            summary = unseen.get();
        } else if (accelerated == 0) {
            summary = subject + " on " + claim.device() + ": it has no operator there.";
        } else {
            outcome = Outcome.HOLDS;
            summary = success(placements, claim);
        }
        PlacementEvidence evidence = new PlacementEvidence(
                claim.accelerator().device(),
                accelerated > 0,
                accelerated,
                false,
                claim.hasPlugin() ? reasons(unwanted) : List.of(),
                claim.allowed());
        String title = claim.topic() == Topic.PLANNED ? "Plan" : "Executed plan";
        return Finding.of(claim.topic(), outcome, summary, evidence)
                .showing(shown(placements)
                        .map(placement -> marked(title, placement))
                        .toList());
    }

    public static List<PlacementEvidence.Reason> reasons(List<Fallback> fallbacks) {
        return fallbacks.stream()
                .flatMap(fallback -> reasons(fallback).stream()
                        .map(reason -> new PlacementEvidence.Reason(
                                fallback.name(), reason, fallback.fixFor(reason).orElse(null))))
                .distinct()
                .toList();
    }

    public static List<String> reasons(Fallback fallback) {
        return fallback.reasons().isEmpty() ? List.of(NO_REASON) : fallback.reasons();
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

    private static Optional<String> unseen(Placement placement) {
        return placement.plan().settled()
                ? placement.unseen()
                : Optional.of("The plan is adaptive and has not run, so it shows nothing about "
                        + placement.accelerator().devicePhrase() + ".");
    }

    private static Block marked(String title, Placement placement) {
        Set<Integer> cpuLines = placement.fallbacks().stream()
                .map(fallback -> fallback.operator().line())
                .filter(line -> line >= 0)
                .collect(Collectors.toSet());
        return new Block.Code(
                title + (cpuLines.isEmpty() ? "" : ", with CPU operators marked"),
                placement.plan().text(),
                cpuLines);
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
        return "\n  " + what + (fallback.operator().inSubquery() ? " in a subquery" : "") + ": "
                + String.join("; ", reasons(fallback))
                + fallback.fix().map(fix -> "\n    Fix: " + fix).orElse("");
    }
}
