package io.sparkassay.saved;

import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.work.QueryEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares the results of one scenario in two saved runs, by what those runs kept of them. */
record SavedChecksums(ScenarioResult old, ScenarioResult fresh) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");

    /** What a run kept of one result of its candidate. */
    private record Kept(Comparison.Summary summary, boolean approximate, boolean ruled) {}

    List<Finding> compare() {
        List<Kept> before = keptIn(old);
        List<Kept> after = keptIn(fresh);
        if (before.isEmpty() || before.size() != after.size()) {
            return List.of(Finding.unverified(
                    Topic.RESULTS,
                    "The results were not compared: the old run saved " + Words.count(before.size(), "checksum")
                            + " and the new run " + after.size()
                            + ". \"Then the results match\" and \"When the candidate is timed alone\" save one."));
        }
        return IntStream.range(0, after.size())
                .mapToObj(i -> compare(before.get(i), after.get(i), i == after.size() - 1))
                .toList();
    }

    private Finding compare(Kept before, Kept after, boolean ofLastQuery) {
        Comparison.Summary was = before.summary();
        Comparison.Summary now = after.summary();
        boolean ruled = before.ruled() || after.ruled();
        boolean floats = before.approximate() && after.approximate();
        Optional<String> visible = ofLastQuery && !ruled
                ? lastAnswer(old)
                        .flatMap(first -> lastAnswer(fresh).flatMap(second -> visibleDifference(first, second)))
                : Optional.empty();
        Outcome outcome = Outcome.FAILS;
        String summary = "The results do not match: ";
        if (was.rows() != now.rows()) {
            summary += "the old run has " + was.rows() + " rows and the new run " + now.rows() + ".";
        } else if (visible.isPresent()) {
            summary += visible.get() + ".";
        } else if (was.equals(now)) {
            outcome = Outcome.HOLDS;
            summary = "The two runs' results have the same checksum, which leaves out the order of the rows.";
        } else if (floats || ruled) {
            outcome = Outcome.NOT_VERIFIED;
            summary = "The results' checksums differ, but a checksum cannot tell a fault from a difference that the"
                    + " scenario tolerates, such as float noise. Round the floats in the query, or run both sides together.";
        } else {
            summary += "their checksums are " + was.checksum() + " and " + now.checksum() + ".";
        }
        return Finding.of(Topic.RESULTS, outcome, summary, ResultEvidence.of(was, now, floats, List.of()))
                .showing(new Block.Table(
                        "Rows and checksums",
                        List.of("", "rows", "checksum"),
                        List.of(row("old run", was), row("new run", now))));
    }

    private static List<String> row(String run, Comparison.Summary result) {
        return List.of(run, String.valueOf(result.rows()), String.valueOf(result.checksum()));
    }

    /** A run saves its schema and its first rows. For a small result that is all of it. */
    private static Optional<String> visibleDifference(QueryEvidence.Answer before, QueryEvidence.Answer after) {
        if (!before.columns().equals(after.columns())) {
            return Optional.of("the columns were " + before.columns() + " and are now " + after.columns());
        }
        if (!before.types().equals(after.types())) {
            return Optional.of("the types were " + before.types() + " and are now " + after.types());
        }
        return before.rows().stream()
                .filter(row -> after.rowCount() == after.rows().size()
                        && after.rows().stream().noneMatch(other -> couldMatch(row, other)))
                .findFirst()
                .map(row -> "the new run lacks the row " + row);
    }

    private static boolean couldMatch(List<String> row, List<String> other) {
        return row.size() == other.size()
                && IntStream.range(0, row.size()).allMatch(i -> couldMatch(row.get(i), other.get(i)));
    }

    private static boolean couldMatch(String cell, String other) {
        if (NUMBER.matcher(cell).matches() && NUMBER.matcher(other).matches()) {
            // FLOAT's tolerance is the looser one, and only a sure difference counts here.
            return Tolerance.FLOAT.accepts(Double.parseDouble(cell), Double.parseDouble(other));
        }
        // Floats inside an array, a map or a struct may differ by noise.
        return cell.equals(other) || cell.startsWith("[") || cell.startsWith("{");
    }

    private static Optional<QueryEvidence.Answer> lastAnswer(ScenarioResult scenario) {
        return scenario.findings(Topic.QUERY)
                .filter(finding -> finding.evidence(QueryEvidence.class)
                        .filter(query -> query.role() == Role.CANDIDATE)
                        .isPresent())
                .reduce((earlier, later) -> later)
                .flatMap(finding -> finding.evidence(QueryEvidence.Answer.class));
    }

    private static List<Kept> keptIn(ScenarioResult scenario) {
        List<Kept> kept = new ArrayList<>();
        scenario.findings(Topic.RESULTS)
                .filter(finding -> !finding.has(CrossCheck.class))
                .flatMap(finding -> finding.evidence(ResultEvidence.class).stream())
                .forEach(result -> {
                    Long rows = result.candidateRows();
                    if (rows != null && result.candidateChecksum() != null) {
                        kept.add(new Kept(
                                new Comparison.Summary(rows, result.candidateChecksum()),
                                result.approximate(),
                                !result.rules().isEmpty()));
                    }
                });
        if (kept.isEmpty()) {
            lastAnswer(scenario)
                    .filter(answer ->
                            answer.checksum() != null && !answer.columns().isEmpty())
                    .ifPresent(answer -> kept.add(new Kept(
                            new Comparison.Summary(answer.rowCount(), answer.checksum()),
                            answer.approximate(),
                            false)));
        }
        return kept;
    }
}
