package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One reason for work on the CPU, with the queries that it keeps from being accelerated entirely.
 *
 * @param queries by their name in a screening, or else by their SQL
 */
record Blocker(String reason, Set<String> fixes, Set<String> operators, Map<String, Query> queries) {
    static final List<String> HEADER = List.of("Queries blocked", "Reason", "Operators", "Queries");

    /** Column ids differ from query to query, and would split one reason into many. */
    private static final Pattern EXPRESSION_ID = Pattern.compile("#\\d+L?");

    /** A blocked query, with the first scenario that met the reason in it. */
    record Query(String name, ScenarioResult scenario) {}

    /** The reason that blocks most comes first. A query counts once, however many operators or candidates meet it. */
    static List<Blocker> ranked(RunResult run) {
        Map<String, Blocker> byReason = new TreeMap<>();
        for (ScenarioResult scenario : run.scenarios()) {
            Stream.concat(scenario.findings(Topic.PLANNED), scenario.findings(Topic.EXECUTED))
                    .map(Data::of)
                    .forEach(placement -> add(placement, scenario, byReason));
        }
        return byReason.values().stream()
                .sorted(Comparator.comparingInt(blocker -> -blocker.queries.size()))
                .toList();
    }

    /** The cells under {@link #HEADER}. */
    List<String> row() {
        return List.of(
                String.valueOf(queries.size()),
                reason + fixes.stream().map(fix -> ". Fix: " + fix).collect(Collectors.joining()),
                String.join(", ", operators),
                Words.shorten(queries.values().stream().map(Query::name).collect(Collectors.joining(", ")), 120));
    }

    private static void add(Data placement, ScenarioResult scenario, Map<String, Blocker> byReason) {
        Query query = new Query(placement.text("query").orElse(scenario.title()), scenario);
        String identity = placement
                .text("query")
                .or(() -> scenario.findings(Topic.QUERY)
                        .map(Data::of)
                        .filter(asked -> asked.is("role", Role.CANDIDATE))
                        .flatMap(asked -> asked.text("sql").stream())
                        .findFirst())
                .orElse(query.name());
        for (Data fallback : placement.objects("fallbacks")) {
            String operator = fallback.text("operator").orElse("An operator");
            String reason = fallback.text("reason")
                    .filter(text -> !text.isBlank())
                    .map(text -> EXPRESSION_ID.matcher(text).replaceAll(""))
                    .orElse(operator + " is on the CPU, and no reason was given");
            Blocker blocker = byReason.computeIfAbsent(
                    reason, key -> new Blocker(key, new TreeSet<>(), new TreeSet<>(), new LinkedHashMap<>()));
            fallback.text("fix").ifPresent(blocker.fixes::add);
            blocker.operators.add(operator);
            blocker.queries.putIfAbsent(identity, query);
        }
    }
}
