package io.sparkassay.scenario.check;

import io.sparkassay.compare.text.TextDifference;
import io.sparkassay.compare.text.Transcript;
import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Output;
import io.sparkassay.work.Traces;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The files beside a job's outputs that it never writes twice alike, such as a summary with the time of the run. They are
 * left out of its outputs, and a caveat names each.
 */
record SideFiles(Set<String> names, List<Finding> caveats) {
    /** Runs the reference again if any of its side files differs from the candidate's. */
    static SideFiles unsteadyIn(Attempt reference, Attempt candidate) {
        Map<String, Transcript> ours = of(reference);
        Map<String, Transcript> theirs = of(candidate);
        List<String> differing = ours.keySet().stream()
                .filter(name -> differs(name, ours, theirs))
                .toList();
        SideFiles found = new SideFiles(new HashSet<>(), new ArrayList<>());
        if (!differing.isEmpty()) {
            secondRun(reference)
                    .ifPresent(second -> ours.forEach((name, text) -> {
                        if (differing.contains(name) && differs(name, ours, second)) {
                            found.leaveOut(name, text, theirs, ours.keySet());
                        }
                    }));
        }
        return found;
    }

    Attempt removedFrom(Attempt work) {
        return work.record().output() instanceof Output.Written written && !names.isEmpty()
                ? work.with(work.record().with(written.without(names)))
                : work;
    }

    /** A file that the candidate did not write at all stays an output, which only one side wrote. */
    private void leaveOut(String name, Transcript text, Map<String, Transcript> theirs, Set<String> ours) {
        theirs.entrySet().stream()
                .filter(other -> theirs.containsKey(name)
                        ? other.getKey().equals(name)
                        : !ours.contains(other.getKey())
                                && !names.contains(other.getKey())
                                && withoutStamps(other.getKey()).equals(withoutStamps(name)))
                .findFirst()
                .ifPresent(other -> {
                    names.addAll(List.of(name, other.getKey()));
                    caveats.add(caveat(name, TextDifference.ofFiles(text, other.getValue())));
                });
    }

    private static Finding caveat(String name, TextDifference difference) {
        String unsteady = name + " is not the same in two runs on the reference, so it is not counted as an output.";
        return (difference.differingLines() == 0
                        ? Finding.of(
                                Topic.RESULTS,
                                Outcome.CAVEAT,
                                unsteady + " The sides' files differ only in times, ids and versions.")
                        : Doubt.finding(
                                Topic.RESULTS, Doubt.Kind.OTHER_TEXT, unsteady + " " + difference.firstDifference()))
                .showing(difference.sideBySide(name));
    }

    private static String withoutStamps(String name) {
        return name.replaceAll("\\p{XDigit}{8}(-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12}|\\p{XDigit}{6,}|\\d+", "0");
    }

    private static boolean differs(String name, Map<String, Transcript> some, Map<String, Transcript> others) {
        return !linesOf(name, some).equals(linesOf(name, others));
    }

    private static Optional<List<String>> linesOf(String name, Map<String, Transcript> files) {
        return Optional.ofNullable(files.get(name)).map(Transcript::lines);
    }

    private static Optional<Map<String, Transcript>> secondRun(Attempt reference) {
        try {
            return Rerun.fromItsStart(reference, Map.of(), second -> second)
                    .filter(second -> second.record().failure().isEmpty())
                    .map(SideFiles::of);
        } catch (AssayException couldNotTell) {
            // The files are then compared like any other output.
            return Optional.empty();
        }
    }

    private static Map<String, Transcript> of(Attempt work) {
        return Optional.ofNullable(work.record().traces())
                .map(Traces::sideFiles)
                .orElse(Map.of());
    }
}
