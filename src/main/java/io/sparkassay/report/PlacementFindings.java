package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Placement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Findings about where a query was planned to run, and where it ran. */
public final class PlacementFindings {
    private static final String NO_REASON = "no reason was logged that we can read";

    private PlacementFindings() {}

    /**
     * What is claimed of a placement.
     *
     * @param topic PLANNED or EXECUTED
     * @param engine the candidate's label
     * @param hasPlugin whether the device's plugin is loaded there
     * @param allowed operators that may stay on the CPU
     */
    public record Claim(Finding.Topic topic, String engine, boolean hasPlugin, List<String> allowed) {}

    public static Finding of(Placement placement, Claim claim) {
        List<Fallback> unwanted = placement.fallbacksBeyond(claim.allowed());
        boolean accelerated = claim.hasPlugin() && !placement.accelerated().isEmpty();
        boolean holds = accelerated && placement.unseen().isEmpty() && unwanted.isEmpty();

        Map<String, Object> data = new LinkedHashMap<>();
        data.put("device", placement.accelerator().device());
        data.put("accelerated", accelerated);
        data.put("acceleratedOperators", placement.accelerated().size());
        data.put("fallbacks", claim.hasPlugin() ? entries(unwanted) : List.of());
        data.put("allowed", claim.allowed());

        Set<Integer> cpuLines = placement.fallbacks().stream()
                .map(fallback -> fallback.operator().line())
                .filter(line -> line >= 0)
                .collect(Collectors.toSet());
        String title = claim.topic() == Finding.Topic.PLANNED ? "Plan" : "Executed plan";
        Block plan = new Block.Code(
                title + (cpuLines.isEmpty() ? "" : ", with CPU operators marked"),
                placement.plan().text(),
                cpuLines);
        String summary = holds ? success(placement, claim) : failure(placement, claim, unwanted);
        return new Finding(
                claim.topic(), holds ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS, summary, data, List.of(plan));
    }

    private static String success(Placement placement, Claim claim) {
        String extent = placement.fallbacks().isEmpty()
                ? "entirely on " + placement.accelerator().devicePhrase()
                : "on " + placement.accelerator().devicePhrase() + " except for "
                        + placement.fallbacks().stream()
                                .map(Fallback::name)
                                .distinct()
                                .collect(Collectors.joining(", "));
        return claim.topic() == Finding.Topic.PLANNED
                ? "The " + placement.accelerator() + " planner places the query " + extent
                        + ". This check executed nothing."
                : "The query ran " + extent + ", by the final plan of its execution.";
    }

    private static String failure(Placement placement, Claim claim, List<Fallback> unwanted) {
        String subject = claim.topic() == Finding.Topic.PLANNED ? "The plan is not" : "The query did not run";
        if (!claim.hasPlugin()) {
            return subject + " on " + placement.accelerator().devicePhrase() + ": the candidate, " + claim.engine() + ", has no "
                    + placement.accelerator() + " plugin.";
        }
        if (!placement.plan().settled()) {
            return "The plan is adaptive and has not run, so it shows nothing about " + placement.accelerator().devicePhrase() + ".";
        }
        if (unwanted.isEmpty() && placement.unseen().isPresent()) {
            return placement.unseen().get();
        }
        if (unwanted.isEmpty()) {
            return subject + " on " + placement.accelerator().devicePhrase() + ": it has no operator there.";
        }
        return subject + " entirely on " + placement.accelerator().devicePhrase() + ". On the CPU:"
                + unwanted.stream().map(PlacementFindings::describe).distinct().collect(Collectors.joining());
    }

    private static String describe(Fallback fallback) {
        String what = fallback.bridged()
                ? "an expression in " + fallback.operator().name() + " (" + fallback.name() + ")"
                : fallback.name();
        return "\n  " + what + (fallback.operator().inSubquery() ? " in a subquery" : "") + ": "
                + String.join("; ", reasons(fallback))
                + fallback.fix().map(fix -> "\n    Fix: " + fix).orElse("");
    }

    private static List<Map<String, String>> entries(List<Fallback> fallbacks) {
        List<Map<String, String>> entries = new ArrayList<>();
        for (Fallback fallback : fallbacks) {
            for (String reason : reasons(fallback)) {
                Map<String, String> entry = new TreeMap<>(Map.of("operator", fallback.name(), "reason", reason));
                fallback.fixFor(reason).ifPresent(fix -> entry.put("fix", fix));
                entries.add(entry);
            }
        }
        return entries.stream().distinct().toList();
    }

    private static List<String> reasons(Fallback fallback) {
        return fallback.reasons().isEmpty() ? List.of(NO_REASON) : fallback.reasons();
    }
}
