package io.sparkassay.verdict;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What is wrong in a run, regressions aside, as clauses about the queries or scenarios that it is wrong with. */
final class Faults {
    private final Map<Category, List<Fault>> byCategory = new EnumMap<>(Category.class);

    /** @param subject the scenario itself, or one of its parts */
    private record Fault(ScenarioResult subject, Parts within) {
        boolean ofAPart() {
            return !subject.wholeScenario();
        }
    }

    Faults(RunResult run) {
        for (ScenarioResult scenario : run.scenarios()) {
            Parts parts = Parts.of(scenario);
            add(parts.rest(), parts);
            parts.each().forEach(part -> add(part, parts));
        }
    }

    /** A failed claim counts even where an error ended the scenario. */
    private void add(ScenarioResult subject, Parts within) {
        Set<Category> categories = EnumSet.noneOf(Category.class);
        Problem problem = subject.problem();
        if (subject.status().isRed()) {
            categories.add(problem == null ? Category.ERROR : problem.category());
        }
        subject.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.FAILS)
                .forEach(finding -> categories.add(Category.of(finding)));
        if (Benchmark.of(subject).stream().anyMatch(Benchmark::isRegression)) {
            categories.remove(Category.REGRESSION);
        }
        if (categories.contains(Category.WRONG_RESULTS)) {
            categories.remove(Category.BEHAVIOUR_CHANGE);
        }
        categories.forEach(category -> byCategory
                .computeIfAbsent(category, unused -> new ArrayList<>())
                .add(new Fault(subject, within)));
    }

    /** Where the sides' answers differ. Queries come first, and for them it is all one whether by rows or by an error. */
    List<String> differences() {
        List<String> clauses = new ArrayList<>();
        List<Fault> parts = differing().stream().filter(Fault::ofAPart).toList();
        if (!parts.isEmpty()) {
            clauses.add(subject(parts) + (parts.size() == 1 ? " differs on " : " differ on ") + candidate(parts));
        }
        byCategory.forEach((category, faults) -> {
            List<Fault> whole =
                    faults.stream().filter(fault -> !fault.ofAPart()).toList();
            if (category.isADifference() && !whole.isEmpty()) {
                clauses.add(subject(whole) + " " + category.predicate());
            }
        });
        return clauses;
    }

    /** The most serious first. */
    List<String> others() {
        return byCategory.entrySet().stream()
                .filter(faults -> !faults.getKey().isADifference())
                .map(faults ->
                        subject(faults.getValue()) + " " + faults.getKey().predicate())
                .toList();
    }

    /** The confirmed cause of most differences, as a sentence. */
    Optional<String> cause() {
        List<Fault> all = differing();
        Map<List<String>, Long> counts = all.stream()
                .map(fault -> fault.subject()
                        .evidence(CauseEvidence.class)
                        .map(CauseEvidence::restoredBy)
                        .distinct()
                        .toList())
                .filter(causes -> causes.size() == 1 && !causes.get(0).isEmpty())
                .collect(Collectors.groupingBy(causes -> causes.get(0), LinkedHashMap::new, Collectors.counting()));
        long explained = counts.values().stream().mapToLong(Long::longValue).sum();
        return counts.entrySet().stream().max(Map.Entry.comparingByValue()).map(top -> {
            long most = top.getValue();
            String subject = most < all.size()
                    ? "of these differences, " + Words.grouped(most)
                    : most == 1 ? "the difference" : Words.share(most, most, "differences");
            return Words.sentence(subject
                    + (most == 1 ? " goes" : " go") + " away with " + Words.list(top.getKey())
                    + (explained > most ? ", and " + Words.grouped(explained - most) + " with other settings" : ""));
        });
    }

    private List<Fault> differing() {
        return byCategory.entrySet().stream()
                .filter(faults -> faults.getKey().isADifference())
                .flatMap(faults -> faults.getValue().stream())
                .toList();
    }

    /** Parts are set against all that their scenarios judged, and one that stands alone is named. */
    private static String subject(List<Fault> faults) {
        Counts counts = new Counts(faults.stream().map(Fault::subject).toList());
        if (!faults.stream().allMatch(Fault::ofAPart)) {
            return counts.byKind();
        }
        Counts all = new Counts(faults.stream()
                .map(Fault::within)
                .collect(Collectors.toMap(parts -> parts.scenario().id(), Function.identity(), (one, same) -> one))
                .values()
                .stream()
                .flatMap(parts -> parts.each().stream())
                .toList());
        return all.counted().size() == 1
                ? "the " + Words.singular(all.noun()) + " "
                        + Words.shorten(all.counted().get(0).name(), 80)
                : Words.share(faults.size(), all.counted().size(), all.noun());
    }

    /** By its name, where that tells it from the reference. */
    private static String candidate(List<Fault> faults) {
        List<Optional<String>> labels = faults.stream()
                .map(fault -> fault.within().scenario())
                .collect(Collectors.toMap(ScenarioResult::id, Function.identity(), (one, same) -> one))
                .values()
                .stream()
                .map(scenario -> scenario.engine(Role.CANDIDATE)
                        .filter(label -> !scenario.engine(Role.REFERENCE).equals(Optional.of(label))))
                .distinct()
                .toList();
        return (labels.size() == 1 ? labels.get(0) : Optional.<String>empty()).orElse("the candidate");
    }
}
