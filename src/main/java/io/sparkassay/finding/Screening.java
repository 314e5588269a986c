package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One check made on each of many queries or outputs. */
public final class Screening {
    /** How the title of the table in a total begins. */
    public static final String EACH = "Each of the ";

    private final Topic topic;
    private final String noun;
    private final Map<Finding, List<String>> remarks = new LinkedHashMap<>();
    private final List<Judged> queries = new ArrayList<>();
    private long lastAnswer = System.currentTimeMillis();

    /** Which query a finding is about. */
    public record Query(String query) implements Evidence {}

    /**
     * What a query is one of, and the time from the answer before it to its own.
     *
     * @param among a plural, such as "outputs"
     */
    public record Turn(String among, long beganAtMillis, double tookSeconds) implements Evidence {}

    /** Which queries a doubt is about. */
    public record Doubted(List<String> doubted) implements Evidence {}

    /** The count over all queries. */
    public record Total(int queries, int holding) implements Evidence {}

    /** Marks a failure that is the query's own, and says nothing of either engine. */
    public record Refusal(boolean refused) implements Evidence {}

    /** What kept a query from passing, in words that other queries may share. */
    public record Obstacle(String obstacle) implements Evidence {}

    private record Judged(String name, String sql, Finding finding) {
        boolean is(Outcome outcome) {
            return finding.outcome() == outcome;
        }
    }

    /** @param noun "queries" or "outputs" */
    public Screening(Topic topic, String noun) {
        this.topic = topic;
        this.noun = noun;
    }

    public Topic topic() {
        return topic;
    }

    /** A doubt about one of them, or the cause of its failure. The same doubt about several is told once. */
    public void remark(String name, Finding remark) {
        Finding told = remark.has(Doubt.class) ? remark : remark.with(new Query(name));
        remarks.computeIfAbsent(told, unused -> new ArrayList<>()).add(name);
    }

    public List<Finding> remarks() {
        return remarks.entrySet().stream()
                .map(remark -> {
                    Finding told = remark.getKey();
                    Finding named = told.restated(told.outcome(), opening(remark.getValue()) + told.summary());
                    return told.has(Doubt.class) ? named.with(new Doubted(List.copyOf(remark.getValue()))) : named;
                })
                .toList();
    }

    /** A finding's summary without the names of the queries that it is about. */
    public static String unnamed(Finding finding) {
        String names = finding.evidence(Doubted.class)
                .map(some -> opening(some.doubted()))
                .or(() -> finding.evidence(Query.class).map(one -> one.query() + ": "))
                .orElse("");
        return finding.summary().substring(finding.summary().startsWith(names) ? names.length() : 0);
    }

    private static String opening(List<String> names) {
        return Words.shorten(String.join(", ", names), 120) + ": ";
    }

    public void add(String name, String sql, Finding finding) {
        long now = System.currentTimeMillis();
        Turn turn = new Turn(noun, lastAnswer, (now - lastAnswer) / 1000.0);
        lastAnswer = now;
        queries.add(new Judged(name, sql, finding.has(Turn.class) ? finding : finding.with(turn)));
    }

    public void addRefused(String name, String sql, String error, String kind) {
        add(name, sql, Finding.of(Topic.QUERY, Outcome.FAILS, error, new Refusal(true), new Obstacle(kind)));
    }

    /**
     * Holds the share of queries whose check was upheld against the least that the step accepts.
     *
     * @param claim completes "3 of 5 queries ..."
     */
    public Finding total(String claim, double leastPercent) {
        if (queries.isEmpty()) {
            return Finding.unverified(topic, "No statement reads or writes rows, so there was nothing to check.");
        }
        List<Judged> others =
                queries.stream().filter(query -> !query.finding().upheld()).toList();
        List<Judged> failed =
                others.stream().filter(query -> query.is(Outcome.FAILS)).toList();
        Total total = new Total(queries.size(), queries.size() - others.size());
        String summary = new Shortfalls(noun, claim, total)
                .told(others.stream()
                        .map(query -> Map.entry(query.name(), query.finding()))
                        .toList());
        double needed = leastPercent * total.queries();
        Finding found;
        if (total.holding() * 100.0 >= needed) {
            found = Finding.of(topic, others.isEmpty() ? Outcome.HOLDS : Outcome.CAVEAT, summary, total);
        } else if ((total.queries() - failed.size()) * 100.0 >= needed) {
            found = Finding.unverified(topic, firstReason(others, Outcome.NOT_VERIFIED) + "\n" + summary, total);
        } else {
            found = failure(failed, summary, total);
        }
        return found.showing(table());
    }

    /** Each query's own finding, under its name. A shortfall that the total allows is only noted. */
    public List<Finding> each(Finding total) {
        return queries.stream()
                .map(query -> {
                    Finding found = query.finding();
                    boolean allowed = !found.upheld()
                            && (total.upheld() || (query.is(Outcome.FAILS) && total.outcome() != Outcome.FAILS));
                    // A hundred plans that are as they should be would bury the few that are not.
                    Stream<Block> evidence = query.is(Outcome.HOLDS) ? Stream.empty() : found.blocks().stream();
                    return found.restated(
                                    allowed ? Outcome.NOTE : found.outcome(), query.name() + ": " + found.summary())
                            .with(new Query(query.name()))
                            .showing(Stream.concat(
                                            query.sql().isEmpty()
                                                    ? Stream.empty()
                                                    : Stream.of(new Block.Code(query.name(), query.sql())),
                                            evidence)
                                    .toList());
                })
                .toList();
    }

    /** It starts from its most telling failure and takes that one's topic, so that refused queries are not called wrong answers. */
    private static Finding failure(List<Judged> failed, String summary, Total total) {
        Judged telling = failed.stream()
                .min(Comparator.comparing((Judged query) -> query.finding().has(Refusal.class))
                        .thenComparing(query -> query.finding().topic()))
                .orElseThrow();
        Finding failure = Finding.of(
                telling.finding().topic(),
                Outcome.FAILS,
                firstReason(List.of(telling), Outcome.FAILS) + "\n" + summary,
                total);
        return telling.finding().evidence(Refusal.class).map(failure::with).orElse(failure);
    }

    private static String firstReason(List<Judged> among, Outcome outcome) {
        Judged first =
                among.stream().filter(query -> query.is(outcome)).findFirst().orElseThrow();
        return first.name() + ": " + first.finding().summary();
    }

    private Block table() {
        return new Block.Table(
                EACH + noun,
                List.of("name", "finding"),
                queries.stream()
                        .map(query ->
                                List.of(query.name(), query.finding().summary().replaceAll("\\s+", " ")))
                        .toList(),
                IntStream.range(0, queries.size())
                        .filter(row -> !queries.get(row).finding().upheld())
                        .mapToObj(row -> new Block.Cell(row, 0))
                        .collect(Collectors.toSet()));
    }
}
