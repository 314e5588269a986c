package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Findings about a configuration, from reading it alone. A subject is such as "the candidate's settings". */
public final class LintFindings {
    private LintFindings() {}

    /** An error fails. A warning, or a check that could not be made, is a caveat. */
    public static Finding of(String subject, Diagnosis diagnosis, boolean warningsFail) {
        Map<String, Object> data = new LinkedHashMap<>();
        diagnosis.slots().count().ifPresent(slots -> data.put("taskSlots", slots));
        data.put("limitedBy", diagnosis.slots().limitedBy());
        data.put("unchecked", diagnosis.unchecked());
        Block explanation = new Block.Text("What " + subject + " do", String.join("\n", diagnosis.explanation()));
        Finding found = problems(subject, diagnosis.problems(), warningsFail);
        data.putAll(found.data());
        List<Block> blocks = new ArrayList<>(List.of(explanation));
        blocks.addAll(found.blocks());
        if (found.outcome() == Outcome.FAILS || diagnosis.unchecked().isEmpty()) {
            return new Finding(Topic.SETTINGS, found.outcome(), found.summary(), data, blocks);
        }
        String summary = found.summary() + " " + String.join(" ", diagnosis.unchecked());
        return new Finding(Topic.SETTINGS, Outcome.CAVEAT, summary, data, blocks);
    }

    public static Finding problems(String subject, List<Problem> problems, boolean warningsFail) {
        Map<String, Object> data =
                Map.of("problems", problems.stream().map(LintFindings::entry).toList());
        if (problems.isEmpty()) {
            return new Finding(
                    Topic.SETTINGS, Outcome.HOLDS, "No problem was found in " + subject + ".", data, List.of());
        }
        List<Problem> fatal = problems.stream()
                .filter(problem -> warningsFail || problem.severity() == Problem.Severity.ERROR)
                .toList();
        List<Block> blocks = List.of(new Block.Code("Problems, each with its fix", text(problems)));
        if (fatal.isEmpty()) {
            String warnings = problems.stream().map(Problem::message).collect(Collectors.joining(" "));
            return new Finding(Topic.SETTINGS, Outcome.CAVEAT, "In " + subject + ": " + warnings, data, blocks);
        }
        return new Finding(Topic.SETTINGS, Outcome.FAILS, "Fix " + subject + ":\n" + text(fatal), data, blocks);
    }

    public static Finding slots(Diagnosis diagnosis, int expected, String limit) {
        Optional<Integer> slots = diagnosis.slots().count();
        boolean holds = slots.equals(Optional.of(expected))
                && (limit.isEmpty() || limit.equals(diagnosis.slots().limitedBy()));
        String wanted = "Expected " + Words.count(expected, "task slot", "task slots")
                + (limit.isEmpty() ? "" : ", limited by " + limit) + ". ";
        Map<String, Object> data =
                new LinkedHashMap<>(Map.of("limitedBy", diagnosis.slots().limitedBy()));
        slots.ifPresent(count -> data.put("taskSlots", count));
        return new Finding(
                Topic.SETTINGS,
                holds ? Outcome.HOLDS : Outcome.FAILS,
                (holds ? "" : wanted) + diagnosis.slots().sentence(),
                data,
                List.of());
    }

    private static String text(List<Problem> problems) {
        return problems.stream().map(Problem::text).collect(Collectors.joining("\n"));
    }

    private static Map<String, Object> entry(Problem problem) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("severity", problem.severity().toString());
        entry.put("rule", problem.rule());
        entry.put("key", problem.key());
        entry.put("message", problem.message());
        entry.put("fix", problem.fix().lines());
        return entry;
    }
}
