package io.sparkassay.lint;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Findings about a configuration, from reading it alone. A subject is such as "the candidate's settings". */
public final class LintFindings {
    record Slots(@Nullable Integer taskSlots, String limitedBy) implements Evidence {
        static Slots of(Diagnosis diagnosis) {
            return new Slots(
                    diagnosis.slots().count().orElse(null), diagnosis.slots().limitedBy());
        }
    }

    record Unchecked(List<String> unchecked) implements Evidence {}

    record Problems(List<Entry> problems) implements Evidence {}

    record Entry(Problem.Severity severity, String rule, String key, String message, List<String> fix) {}

    private LintFindings() {}

    /** An error fails, a warning is a caveat, and keys that could not be checked leave the claim unverified. */
    public static Finding of(String subject, Diagnosis diagnosis, boolean warningsFail) {

        Block explanation = new Block.Text("What " + subject + " do", String.join("\n", diagnosis.explanation()));
        Finding found = problems(subject, diagnosis.problems(), warningsFail)
                .with(Slots.of(diagnosis))
                .with(new Unchecked(diagnosis.unchecked()));
        List<Block> blocks = new ArrayList<>(List.of(explanation));
        blocks.addAll(found.blocks());
        if (found.outcome() == Outcome.FAILS || diagnosis.unchecked().isEmpty()) {
            return found.showing(blocks);
        }
        String summary = found.summary() + " " + String.join(" ", diagnosis.unchecked());
        return found.restated(Outcome.NOT_VERIFIED, summary)
                .with(new Lack(Unavailable.Want.ARTIFACT))
                .showing(blocks);
    }

    /** Where no step claims that the keys are right, not knowing only limits the other claims. */
    public static Finding unclaimed(String subject, Diagnosis diagnosis) {
        Finding found = of(subject, diagnosis, false);
        return found.outcome() == Outcome.NOT_VERIFIED ? found.restated(Outcome.CAVEAT, found.summary()) : found;
    }

    public static Finding problems(String subject, List<Problem> problems, boolean warningsFail) {
        Problems evidence = new Problems(problems.stream()
                .map(problem -> new Entry(
                        problem.severity(),
                        problem.rule(),
                        problem.key(),
                        problem.message(),
                        problem.fix().lines()))
                .toList());
        if (problems.isEmpty()) {
            return Finding.claim(Topic.SETTINGS, true, "No problem was found in " + subject + ".", evidence);
        }
        List<Problem> fatal = problems.stream()
                .filter(problem -> warningsFail || problem.severity() == Problem.Severity.ERROR)
                .toList();
        List<Block> blocks = List.of(new Block.Code("Problems, each with its fix", text(problems)));
        if (fatal.isEmpty()) {
            String warnings = problems.stream().map(Problem::message).collect(Collectors.joining(" "));
            return Finding.of(Topic.SETTINGS, Outcome.CAVEAT, "In " + subject + ": " + warnings, evidence)
                    .showing(blocks);
        }
        return Finding.claim(Topic.SETTINGS, false, "Fix " + subject + ":\n" + text(fatal), evidence)
                .showing(blocks);
    }

    public static Finding slots(Diagnosis diagnosis, int expected, String limit) {
        Optional<Integer> slots = diagnosis.slots().count();
        boolean holds = slots.equals(Optional.of(expected))
                && (limit.isEmpty() || limit.equals(diagnosis.slots().limitedBy()));
        String wanted = "Expected " + Words.count(expected, "task slot", "task slots")
                + (limit.isEmpty() ? "" : ", limited by " + limit) + ". ";
        return Finding.claim(
                Topic.SETTINGS, holds, (holds ? "" : wanted) + diagnosis.slots().sentence(), Slots.of(diagnosis));
    }

    private static String text(List<Problem> problems) {
        return problems.stream().map(Problem::text).collect(Collectors.joining("\n"));
    }
}
