package io.sparkassay.verdict;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.work.QueryEvidence;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The reasons for work on the CPU, an error or a difference that have one fix, with the queries that they concern.
 *
 * @param queries by their name in a screening, or else by their SQL
 */
public record Blocker(Set<String> reasons, Set<String> fixes, Set<String> operators, Map<String, Query> queries) {
    public static final String DIFFERENCES = "Where the GPU's answers may differ";
    public static final List<String> DIFFERENCES_HEADER =
            List.of("Queries concerned", "Reason", "Expressions", "Queries");
    public static final List<String> HEADER = List.of("Queries blocked", "Reason", "Operators", "Queries");

    /** Column ids differ from query to query, and would split one reason into many. */
    private static final Pattern EXPRESSION_ID = Pattern.compile("#\\d+L?");

    /** These only follow from a neighbour's fallback, which has a reason of its own. */
    private static final Pattern CONSEQUENCE = Pattern.compile(
            "(?i)Columnar exchange without columnar children|not all (expressions|\\w+) can be replaced"
                    + "|the BroadcastHashJoin this feeds is not on the GPU|the broadcast for this join must be on the GPU|because (its|the) child(ren)? (is|are) not native");

    /** A blocked query, with the id of the first test case that met the reason in it. */
    public record Query(String name, String id) {
        static Query of(Optional<String> screened, ScenarioResult scenario) {
            return screened.map(name -> new Query(name, Parts.idOf(scenario, name)))
                    .orElseGet(() -> new Query(scenario.title(), scenario.id()));
        }
    }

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
                                Query query = Query.of(
                                        finding.evidence(Screening.Query.class).map(Screening.Query::query), scenario);
                                Blocker blocker = named(obstacle.obstacle(), byReason);
                                blocker.reasons.add(obstacle.obstacle());
                                blocker.queries.putIfAbsent(query.name(), query);
                            }));
        }
        return mostQueriesFirst(byReason);
    }

    /** The known differences of an accelerator's, one for each setting that keeps them exact. */
    public static List<Blocker> differences(RunResult run) {
        Map<String, Blocker> byFix = new TreeMap<>();
        for (ScenarioResult scenario : run.scenarios()) {
            for (Finding finding : scenario.findings()) {
                Query query = Query.of(finding.evidence(Screening.Query.class).map(Screening.Query::query), scenario);
                finding.evidence(DifferenceFindings.Differences.class).stream()
                        .flatMap(found -> found.knownDifferences().stream())
                        .forEach(difference -> {
                            Blocker blocker = named(difference.fix(), byFix);
                            blocker.reasons.add(difference.reason());
                            blocker.fixes.add(
                                    "Set " + difference.fix() + ", which leaves " + difference.cost() + " to the CPU.");
                            blocker.operators.add(difference.name());
                            blocker.queries.putIfAbsent(query.name(), query);
                        });
            }
        }
        return mostQueriesFirst(byFix);
    }

    private static List<Blocker> mostQueriesFirst(Map<String, Blocker> all) {
        return all.values().stream()
                .sorted(Comparator.comparingInt(blocker -> -blocker.queries.size()))
                .toList();
    }

    public String reason() {
        return String.join("; ", reasons);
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
                Words.shorten(reason(), 600)
                        + fixes.stream().findFirst().map(fix -> ". Fix: " + fix).orElse(""),
                String.join(", ", operators),
                Words.shorten(queries.values().stream().map(Query::name).collect(Collectors.joining(", ")), 120));
    }

    private static void add(
            PlacementEvidence placement,
            Optional<String> screened,
            ScenarioResult scenario,
            Map<String, Blocker> byReason) {
        Query query = Query.of(screened, scenario);
        String identity = screened.or(() -> scenario.evidence(QueryEvidence.class)
                        .filter(asked -> asked.role() == Role.CANDIDATE)
                        .findFirst()
                        .map(QueryEvidence::sql))
                .orElse(query.name());
        List<PlacementEvidence.Reason> causes = placement.fallbacks().stream()
                .filter(fallback -> !CONSEQUENCE.matcher(fallback.reason()).find())
                .toList();
        for (PlacementEvidence.Reason fallback : causes.isEmpty() ? placement.fallbacks() : causes) {
            String reason = EXPRESSION_ID.matcher(fallback.reason()).replaceAll("");
            Blocker blocker = named(Objects.requireNonNullElse(fallback.fix(), reason), byReason);
            blocker.reasons.add(reason);
            Optional.ofNullable(fallback.fix()).ifPresent(blocker.fixes::add);
            blocker.operators.add(fallback.operator());
            blocker.queries.putIfAbsent(identity, query);
        }
    }

    private static Blocker named(String key, Map<String, Blocker> all) {
        return all.computeIfAbsent(
                key,
                unused -> new Blocker(new LinkedHashSet<>(), new TreeSet<>(), new TreeSet<>(), new LinkedHashMap<>()));
    }
}
