package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.verdict.Badge;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Candidates against queries, for the features of one folder. A query is a Rule, or a scenario outside any. */
record Grid(String folder, List<String> columns, List<ScenarioResult> scenarios) {
    private static final int WIDEST = 6;

    static List<Grid> of(RunResult run) {
        Map<String, List<ScenarioResult>> byFolder = run.scenarios().stream()
                .filter(scenario -> scenario.engine(Role.CANDIDATE).isPresent())
                .collect(Collectors.groupingBy(Grid::folder, LinkedHashMap::new, Collectors.toList()));
        return byFolder.entrySet().stream()
                .map(entry -> new Grid(
                        entry.getKey(),
                        entry.getValue().stream().map(Grid::column).distinct().toList(),
                        entry.getValue()))
                .toList();
    }

    /** This grid in parts of even width that each fit a page. */
    List<Grid> parts() {
        int count = (columns.size() + WIDEST - 1) / WIDEST;
        int width = (columns.size() + count - 1) / count;
        List<Grid> parts = new ArrayList<>();
        for (int from = 0; from < columns.size(); from += width) {
            List<String> some = columns.subList(from, Math.min(from + width, columns.size()));
            parts.add(new Grid(
                    folder,
                    some,
                    scenarios.stream()
                            .filter(scenario -> some.contains(column(scenario)))
                            .toList()));
        }
        return parts;
    }

    /** The reference, where all of its scenarios have the same one. */
    Optional<String> reference() {
        List<String> labels = scenarios.stream()
                .flatMap(scenario -> scenario.engine(Role.REFERENCE).stream())
                .distinct()
                .toList();
        return labels.size() == 1 ? Optional.of(labels.get(0)) : Optional.empty();
    }

    List<String> rows() {
        return scenarios.stream().map(Grid::row).distinct().sorted().toList();
    }

    /** Like badges are merged, and link to the first of their scenarios. */
    List<Badge> cell(String row, String column) {
        Map<String, List<Badge>> alike = scenarios.stream()
                .filter(scenario ->
                        row(scenario).equals(row) && column(scenario).equals(column))
                .flatMap(scenario -> Badge.of(scenario).stream())
                .collect(Collectors.groupingBy(
                        badge -> badge.tone().mark(badge.text()), LinkedHashMap::new, Collectors.toList()));
        return alike.values().stream().map(Grid::merge).toList();
    }

    private static Badge merge(List<Badge> alike) {
        Badge first = alike.get(0);
        return alike.size() == 1
                ? first
                : new Badge(first.tone(), first.text() + " (" + alike.size() + ")", first.scenario());
    }

    private static String row(ScenarioResult scenario) {
        return scenario.engine(Role.CANDIDATE).orElseThrow();
    }

    private static String column(ScenarioResult scenario) {
        return Objects.requireNonNullElse(scenario.origin().rule(), scenario.name());
    }

    private static String folder(ScenarioResult scenario) {
        String file = scenario.origin().file();
        return file.substring(0, Math.max(0, file.lastIndexOf('/')));
    }
}
