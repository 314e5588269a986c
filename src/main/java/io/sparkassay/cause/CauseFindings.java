package io.sparkassay.cause;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.Configuration;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.List;
import java.util.stream.Collectors;

/** Findings about the cause of a difference. Only what an experiment has shown is worded as a cause. */
public final class CauseFindings {
    private CauseFindings() {}

    /** The alternatives are expressions that restore the match as well as the one in the cure. */
    public static Finding confirmed(List<Change> cure, List<Change> alternatives, int reruns) {
        List<String> settings = cure.stream().map(Change::toString).toList();
        String others = alternatives.isEmpty()
                ? ""
                : " So it does with "
                        + Words.list(alternatives.stream().map(Change::toString).toList())
                        + ". They share an operator, so which of them gives the wrong answer is not known.";
        String step = "Given the candidate has the settings:"
                + cure.stream()
                        .filter(change -> !change.value().equals(Configuration.UNSET))
                        .map(change -> "\n  | " + change.key() + " | " + change.value() + " |")
                        .collect(Collectors.joining());
        String costs = cure.stream().map(Change::cost).distinct().collect(Collectors.joining(" "));
        return Finding.note(
                Topic.CAUSE,
                "The difference goes away with " + Words.list(settings) + (cure.size() > 1 ? " together" : "")
                        + " on the candidate." + others + " " + costs + (step.contains("|") ? "\n" + step : ""),
                new CauseEvidence(settings, reruns));
    }

    /** The reason completes "No cause was confirmed: ...". */
    public static Finding unconfirmed(String why, int reruns) {
        return Finding.note(Topic.CAUSE, "No cause was confirmed: " + why, new CauseEvidence(List.of(), reruns));
    }

    public static Finding nothingRestores(
            Suspects suspects, Accelerator accelerator, boolean otherStartUp, int reruns) {
        if (suspects.count() == 0) {
            return unconfirmed(
                    "the sides differ in no session setting that could be tried."
                            + (otherStartUp ? " Their start-up settings differ, and were not tried." : ""),
                    reruns);
        }
        return unconfirmed(
                "none of " + Words.count(suspects.count(), "change") + " to the candidate restored the match, in "
                        + Words.count(reruns, "rerun")
                        + ". They were the session settings that differ between the sides, the switches that only its Spark has"
                        + (accelerator.equals(Accelerator.NONE)
                                ? ""
                                : ", and those of " + accelerator + "'s expressions, operators and scans")
                        + "."
                        + (otherStartUp ? " The sides' start-up settings differ too, and were not tried." : ""),
                reruns);
    }
}
