package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares the results of one scenario in two saved runs, by what those runs kept of them. */
record SavedChecksums(ScenarioResult old, ScenarioResult fresh) {
    /** FLOAT's tolerance. It is the looser one, and the saved text does not say which type a number had. */
    private static final double TOLERANCE = 1e-5;

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");

    List<Finding> compare() {
        List<Data> before = checksumsIn(old);
        List<Data> after = checksumsIn(fresh);
        if (before.isEmpty() || before.size() != after.size()) {
            return List.of(SavedScenario.unverified(
                    Topic.RESULTS,
                    "The results were not compared: the old run saved " + Words.count(before.size(), "checksum")
                            + " and the new run " + after.size()
                            + ". \"Then the results match\" and \"When the candidate is timed alone\" save one."));
        }
        return IntStream.range(0, after.size())
                .mapToObj(i -> compare(before.get(i), after.get(i), i == after.size() - 1))
                .toList();
    }

    private Finding compare(Data before, Data after, boolean ofLastQuery) {
        List<String> rows = List.of(
                before.text("candidateRows").orElseThrow(),
                after.text("candidateRows").orElseThrow());
        List<String> sums = List.of(
                before.text("candidateChecksum").orElseThrow(),
                after.text("candidateChecksum").orElseThrow());
        boolean ruled = !before.list("rules").isEmpty() || !after.list("rules").isEmpty();
        boolean floats = before.is("approximate", true) && after.is("approximate", true);
        Optional<String> visible = ofLastQuery && !ruled ? visibleDifference() : Optional.empty();

        Outcome outcome = Outcome.FAILS;
        String summary = "The results do not match: ";
        if (!rows.get(0).equals(rows.get(1))) {
            summary += "the old run has " + rows.get(0) + " rows and the new run " + rows.get(1) + ".";
        } else if (visible.isPresent()) {
            summary += visible.get() + ".";
        } else if (sums.get(0).equals(sums.get(1))) {
            outcome = Outcome.HOLDS;
            summary = "The two runs' results have the same checksum, which leaves out the order of the rows.";
        } else if (floats || ruled) {
            outcome = Outcome.NOT_VERIFIED;
            summary = "The results' checksums differ, but a checksum cannot tell a fault from a difference that the"
                    + " scenario tolerates, such as float noise. Round the floats in the query, or run both sides together.";
        } else {
            summary += "their checksums are " + sums.get(0) + " and " + sums.get(1) + ".";
        }
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("referenceRows", before.values().get("candidateRows"));
        data.put("referenceChecksum", sums.get(0));
        data.put("candidateRows", after.values().get("candidateRows"));
        data.put("candidateChecksum", sums.get(1));
        data.put("approximate", floats);
        Block table = new Block.Table(
                "Rows and checksums",
                List.of("", "rows", "checksum"),
                List.of(List.of("old run", rows.get(0), sums.get(0)), List.of("new run", rows.get(1), sums.get(1))));
        return new Finding(Topic.RESULTS, outcome, summary, data, List.of(table));
    }

    /** A run saves its schema and its first rows. For a small result that is all of it. */
    private Optional<String> visibleDifference() {
        Data before = lastAnswer(old);
        Data after = lastAnswer(fresh);
        for (String part : List.of("columns", "types")) {
            if (before.has(part) && after.has(part) && !before.texts(part).equals(after.texts(part))) {
                return Optional.of("the " + part + " were " + before.texts(part) + " and are now " + after.texts(part));
            }
        }
        if (!after.is("rowCount", after.list("rows").size())) {
            return Optional.empty();
        }
        return before.list("rows").stream()
                .filter(row -> after.list("rows").stream().noneMatch(other -> couldMatch(row, other)))
                .findFirst()
                .map(row -> "the new run lacks the row " + row);
    }

    private static boolean couldMatch(Object row, Object other) {
        return row instanceof List<?> cells
                && other instanceof List<?> others
                && cells.size() == others.size()
                && IntStream.range(0, cells.size())
                        .allMatch(i -> couldMatch(String.valueOf(cells.get(i)), String.valueOf(others.get(i))));
    }

    private static boolean couldMatch(String cell, String other) {
        if (NUMBER.matcher(cell).matches() && NUMBER.matcher(other).matches()) {
            double a = Double.parseDouble(cell);
            double b = Double.parseDouble(other);
            return Math.abs(a - b) <= 1e-12 + TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
        }
        // Floats inside an array, a map or a struct may differ by noise.
        return cell.equals(other) || cell.startsWith("[") || cell.startsWith("{");
    }

    private static Data lastAnswer(ScenarioResult scenario) {
        return SavedScenario.ofCandidate(scenario, Topic.QUERY)
                .map(Data::of)
                .reduce(new Data(Map.of()), (earlier, later) -> later);
    }

    private static List<Data> checksumsIn(ScenarioResult scenario) {
        List<Data> compared = scenario.findings(Topic.RESULTS)
                .map(Data::of)
                .filter(data -> data.has("candidateChecksum") && data.has("candidateRows") && !data.has("crossCheck"))
                .toList();
        Data answer = lastAnswer(scenario);
        if (!compared.isEmpty() || !answer.has("checksum") || !answer.has("rowCount")) {
            return compared;
        }
        return List.of(new Data(Map.of(
                "candidateChecksum", answer.values().get("checksum"),
                "candidateRows", answer.values().get("rowCount"),
                "approximate", answer.is("approximate", true))));
    }
}
