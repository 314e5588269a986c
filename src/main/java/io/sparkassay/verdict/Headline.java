package io.sparkassay.verdict;

import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.timing.QueryByQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/** The few sentences after a recommendation. They decide nothing, and the report lists in full what they leave out. */
record Headline(RunResult run) {
    private static final int MOST_CLAUSES = 3;

    /** @param more what is wrong besides the faults, such as regressions */
    String investigate(Faults faults, List<String> more, List<String> limits) {
        List<String> sentences = new ArrayList<>();
        List<String> differences = faults.differences();
        List<String> others = new ArrayList<>(faults.others());
        if (differences.isEmpty() && others.isEmpty()) {
            speedUp().ifPresent(clause -> sentences.add(Words.sentence(clause)));
        }
        others.addAll(more);
        if (!differences.isEmpty()) {
            sentences.add(Words.sentence(Words.list(differences)));
            faults.cause().ifPresent(sentences::add);
        }
        if (!others.isEmpty()) {
            sentences.add(listed(differences.isEmpty() ? "" : "also, ", others, "failed"));
        }
        if (!limits.isEmpty()) {
            boolean crowded = !differences.isEmpty() && !others.isEmpty();
            sentences.add(crowded ? Words.sentence(limits.get(0)) : listed("also, ", limits, "was not verified"));
        }
        return joined(sentences);
    }

    String caution(List<String> shown, List<String> limits) {
        Optional<String> passed = shown.size() == 1 ? Optional.empty() : passed();
        String opening = speedUp().or(() -> passed).orElse(Words.list(shown));
        return joined(List.of(listed(opening.isEmpty() ? "" : opening + ", but ", limits, "was not verified")));
    }

    String proceed(List<String> shown) {
        List<String> sentences = new ArrayList<>();
        speedUp().ifPresent(clause -> sentences.add(Words.sentence(clause)));
        List<String> others = new ArrayList<>(shown);
        passed().ifPresent(passed -> {
            boolean allCompared =
                    run.count(Claims::hasRightResults) == run.scenarios().size();
            if (allCompared) {
                Claims.results(run).ifPresent(others::remove);
            }
            sentences.add(Words.sentence(passed + (allCompared ? ", and the results match" : "")));
        });
        if (!others.isEmpty()) {
            sentences.add(Words.sentence(Words.list(others)));
        }
        return joined(sentences);
    }

    private Optional<String> passed() {
        List<ScenarioResult> all = run.testCases();
        Counts passed = new Counts(
                all.stream().filter(each -> each.status() == Status.PASSED).toList());
        int count = passed.counted().size();
        return run.count(Status.PASSED) == 0 || count == 0
                ? Optional.empty()
                : Optional.of(
                        (count == all.size() && count > 1 ? Words.share(count, count, passed.noun()) : passed.total())
                                + " passed");
    }

    /** What a run found whose only scenario compares event logs. */
    private Optional<String> speedUp() {
        return run.findings(Topic.TIMING)
                .filter(finding -> run.scenarios().size() == 1)
                .flatMap(finding -> finding.evidence(QueryByQuery.Figures.class).stream())
                .findFirst()
                .flatMap(figures -> Optional.ofNullable(figures.loggedSpeedUp()).map(times -> {
                    long timed = figures.loggedQueries().stream()
                            .filter(query -> query.speedUp() != null)
                            .count();
                    return "in the logs, " + Words.count(timed, "query", "queries")
                            + (times >= 1
                                    ? " ran " + Words.number(times) + " times as fast"
                                    : " took " + Words.number(1 / times) + " times as long")
                            + " on the candidate";
                }));
    }

    /** @param section completes the report's heading "What ..." */
    private static String listed(String opening, List<String> clauses, String section) {
        return clauses.size() <= MOST_CLAUSES
                ? Words.sentence(opening + Words.list(clauses))
                : Words.sentence(opening + Words.list(clauses.subList(0, MOST_CLAUSES - 1)))
                        + " The report has more under \"What " + section + "\".";
    }

    /** The first follows a colon, so only a name or an acronym keeps its capital. */
    private static String joined(List<String> sentences) {
        String all = String.join(" ", sentences);
        return all.matches("(?s)(All|An?|Both|Empty|In|No|Nothing|Outputs|The) .*")
                ? StringUtils.uncapitalize(all)
                : all;
    }
}
