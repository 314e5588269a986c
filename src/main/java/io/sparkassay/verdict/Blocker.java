package io.sparkassay.verdict;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.work.QueryEvidence;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One reason for work on the CPU, an error or a difference, with the queries that it keeps from passing.
 *
 * @param queries by their name in a screening, or else by their SQL
 */
public record Blocker(String reason, Set<String> fixes, Set<String> operators, Map<String, Query> queries) {
    public static final List<String> HEADER = List.of("Queries blocked", "Reason", "Operators", "Queries");

    /** Column ids differ from query to query, and would split one reason into many. */
    private static final Pattern EXPRESSION_ID = Pattern.compile("#\\d+L?");

    /** A blocked query, with the first scenario that met the reason in it. */
    public record Query(String name, ScenarioResult scenario) {}

    /** The reason that blocks most comes first. A query counts once, however many operators or candidates meet it. */
    public static List<Blocker> ranked(RunResult run) {
        Map<String, Blocker> byReason = new TreeMap<>();
        for (ScenarioResult scenario : run.scenarios()) {
            scenario.findings()
                    .forEach(finding -> finding.evidence(PlacementEvidence.class)
                            .ifPresent(placement -> add(
                                    placement,
                                    finding.evidence(Screening.Query.class).map(Screening.Query::query),
                                    scenario,
                                    byReason)));
        }
        for (ScenarioResult scenario : run.scenarios()) {
            scenario.findings()
                    .forEach(finding -> finding.evidence(Screening.Obstacle.class)
                            .ifPresent(obstacle -> {
                                String name = finding.evidence(Screening.Query.class)
                                        .map(Screening.Query::query)
                                        .orElse(scenario.title());
                                named(obstacle.obstacle(), byReason)
                                        .queries
                                        .putIfAbsent(name, new Query(name, scenario));
                            }));
        }
        return byReason.values().stream()
                .sorted(Comparator.comparingInt(blocker -> -blocker.queries.size()))
                .toList();
    }

    /** The title of a list of them. */
    public static String heading(List<Blocker> blockers) {
        return blockers.stream().anyMatch(blocker -> blocker.operators.isEmpty())
                ? "What blocks the queries"
                : "Why work stays on the CPU";
    }

    /** The cells under {@link #HEADER}. */
    public List<String> row() {
        return List.of(
                String.valueOf(queries.size()),
                reason + fixes.stream().map(fix -> ". Fix: " + fix).collect(Collectors.joining()),
                String.join(", ", operators),
                Words.shorten(queries.values().stream().map(Query::name).collect(Collectors.joining(", ")), 120));
    }

    private static void add(
            PlacementEvidence placement,
            Optional<String> screened,
            ScenarioResult scenario,
            Map<String, Blocker> byReason) {
        Query query = new Query(screened.orElse(scenario.title()), scenario);
        String identity = screened.or(() -> scenario.evidence(QueryEvidence.class)
                        .filter(asked -> asked.role() == Role.CANDIDATE)
                        .findFirst()
                        .map(QueryEvidence::sql))
                .orElse(query.name());
        for (PlacementEvidence.Reason fallback : placement.fallbacks()) {
            String reason = EXPRESSION_ID.matcher(fallback.reason()).replaceAll("");
            Blocker blocker = named(reason, byReason);
            Optional.ofNullable(fallback.fix()).ifPresent(blocker.fixes::add);
            blocker.operators.add(fallback.operator());
            blocker.queries.putIfAbsent(identity, query);
        }
    }

    private static Blocker named(String reason, Map<String, Blocker> byReason) {
        return byReason.computeIfAbsent(
                reason, key -> new Blocker(key, new TreeSet<>(), new TreeSet<>(), new LinkedHashMap<>()));
    }
}
