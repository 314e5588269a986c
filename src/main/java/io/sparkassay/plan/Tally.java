package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The placements of some plans added up, with the one rule by which a claim about them holds, fails or is not verified.
 *
 * @param accelerated how many operators the accelerator took
 * @param unwanted the fallbacks that the claim does not allow
 * @param unseen why there may be work that the plans do not show
 */
public record Tally(int plans, int accelerated, List<Fallback> unwanted, Optional<String> unseen) {
    /** How much of the work a claim places on the accelerator. */
    public enum Extent {
        /** At least one operator, and every other one that is not allowed on the CPU. */
        ENTIRELY,
        /** At least one operator. */
        PARTLY
    }

    public static Tally of(List<Placement> placements, Predicate<Fallback> allowed) {
        return sum(placements.stream()
                .map(placement -> new Tally(
                        1,
                        placement.accelerated().size(),
                        placement.certainFallbacks().stream()
                                .filter(allowed.negate())
                                .toList(),
                        placement.unseen()))
                .toList());
    }

    /** Plans that no accelerator could have had a part in. */
    public static Tally ofSparkAlone(int plans) {
        return new Tally(plans, 0, List.of(), Optional.empty());
    }

    public static Tally sum(List<Tally> parts) {
        return new Tally(
                parts.stream().mapToInt(Tally::plans).sum(),
                parts.stream().mapToInt(Tally::accelerated).sum(),
                parts.stream().flatMap(part -> part.unwanted.stream()).toList(),
                parts.stream().flatMap(part -> part.unseen.stream()).findFirst());
    }

    /** What was seen decides where it can. Unseen work leaves open only what it could have changed. */
    public Outcome outcome(Extent extent) {
        if (extent == Extent.PARTLY && accelerated > 0) {
            return Outcome.HOLDS;
        }
        if (extent == Extent.ENTIRELY && !unwanted.isEmpty()) {
            return Outcome.FAILS;
        }
        if (plans == 0 || unseen.isPresent()) {
            return Outcome.NOT_VERIFIED;
        }
        return accelerated > 0 ? Outcome.HOLDS : Outcome.FAILS;
    }

    /** The summary is for a claim that holds or fails. One that is not verified gives its gap instead. */
    public Finding finding(Topic topic, Extent extent, String summary, PlacementEvidence evidence) {
        Outcome outcome = outcome(extent);
        if (outcome != Outcome.NOT_VERIFIED) {
            return Finding.of(topic, outcome, summary, evidence);
        }
        return unseen.map(why ->
                        new Gap(Gap.Reason.UNSEEN_PLAN, why).finding(topic).with(evidence))
                .orElseGet(() -> new Gap(
                                Gap.Reason.NOTHING_TO_PLACE,
                                "The candidate's work has no statement that reads or writes rows, so there is nothing to place.")
                        .finding(topic));
    }

    public PlacementEvidence evidence(Accelerator accelerator, boolean partly, List<String> allowed) {
        List<PlacementEvidence.Reason> reasons = unwanted.stream()
                .flatMap(fallback -> fallback.explanations().stream()
                        .map(reason -> new PlacementEvidence.Reason(
                                fallback.name(), reason, fallback.fixFor(reason).orElse(null))))
                .distinct()
                .toList();
        return new PlacementEvidence(accelerator.device(), accelerated > 0, accelerated, partly, reasons, allowed);
    }
}
