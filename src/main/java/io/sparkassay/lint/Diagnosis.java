package io.sparkassay.lint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What a configuration will do, and what is wrong with it, errors first.
 *
 * @param unchecked the checks that could not be made, each with its reason
 */
public record Diagnosis(
        TaskSlots slots,
        ExecutorCount executors,
        List<String> explanation,
        List<String> unchecked,
        List<Problem> problems) {
    public Diagnosis {
        explanation = List.copyOf(explanation);
        unchecked = List.copyOf(unchecked);
        problems = List.copyOf(problems);
    }

    public List<Problem> errors() {
        return problems.stream()
                .filter(problem -> problem.severity() == Problem.Severity.ERROR)
                .toList();
    }

    /** For a file that may be meant for another version than it was checked against, where it would be right. */
    public Diagnosis ofAnAssumedSpark() {
        return new Diagnosis(
                slots,
                executors,
                explanation,
                unchecked,
                problems.stream()
                        .map(problem -> Problem.OF_ONE_VERSION.contains(problem.rule())
                                ? Problem.warning(
                                        problem.rule(),
                                        problem.key(),
                                        problem.message()
                                                + " If the file is for another Spark, name that with --spark.",
                                        problem.fix())
                                : problem)
                        .sorted(Comparator.comparing(Problem::severity))
                        .toList());
    }

    /** Such as "1 error, 2 warnings". */
    public String tally() {
        int errors = errors().size();
        int warnings = problems.size() - errors;
        return errors
                + (errors == 1 ? " error, " : " errors, ")
                + warnings
                + (warnings == 1 ? " warning" : " warnings");
    }

    /** The problems with their fixes. */
    public String problemsText() {
        return problems.stream().map(Problem::text).collect(Collectors.joining("\n"));
    }

    /** The whole diagnosis, with each problem at its line of the file as a compiler would give it. */
    public String text(SparkDefaults file) {
        List<String> paragraphs = new ArrayList<>(List.of(String.join("\n", explanation)));
        for (Problem problem : problems) {
            Integer line = file.lines().get(problem.key());
            paragraphs.add(file.file() + (line == null ? "" : ":" + line) + ": " + problem.text());
        }
        paragraphs.addAll(unchecked);
        paragraphs.add(tally());
        return String.join("\n\n", paragraphs);
    }
}
