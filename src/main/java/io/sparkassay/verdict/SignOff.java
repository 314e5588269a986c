package io.sparkassay.verdict;

import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a run says of accepted differences, and of those that could be accepted. */
public final class SignOff {
    public static final String HEADING = "Accepted differences";

    private SignOff() {}

    /** Each row that was used, with the queries whose differences it explained. */
    public static List<Remark> accepted(List<ScenarioResult> scenarios) {
        Map<Accepted.Entry, List<ScenarioResult>> byEntry = new LinkedHashMap<>();
        withAcceptances(scenarios)
                .forEach(result -> result.evidence(Accepted.class)
                        .flatMap(each -> each.accepted().stream())
                        .distinct()
                        .forEach(entry -> byEntry.computeIfAbsent(entry, unused -> new ArrayList<>())
                                .add(result)));
        return byEntry.entrySet().stream()
                .map(used ->
                        new Remark(used.getKey().query() + ": " + used.getKey().inWords() + ".", used.getValue()))
                .toList();
    }

    /** The step that would accept a scenario's differences. */
    public static Optional<Accepted.Offer> offer(ScenarioResult scenario) {
        List<String> rows = scenario.evidence(Accepted.Offer.class)
                .flatMap(each -> each.rowsToAccept().stream())
                .distinct()
                .toList();
        return rows.isEmpty() ? Optional.empty() : Optional.of(new Accepted.Offer(rows));
    }

    /** For the headline. */
    static Optional<String> clause(RunResult run) {
        long count = withAcceptances(run.scenarios()).count();
        return count == 0
                ? Optional.empty()
                : Optional.of(Words.count(count, "difference was", "differences were") + " accepted");
    }

    /** The queries that have one, and the scenarios that have one outside any query. */
    private static Stream<ScenarioResult> withAcceptances(List<ScenarioResult> scenarios) {
        return scenarios.stream()
                .map(Parts::of)
                .flatMap(parts -> Stream.concat(Stream.of(parts.rest()), parts.each().stream()))
                .filter(result -> result.evidence(Accepted.class).findAny().isPresent());
    }
}
