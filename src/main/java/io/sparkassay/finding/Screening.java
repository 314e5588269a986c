package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One check made on each of many queries. */
public final class Screening {
    private static final int MOST_NAMED = 5;

    private final Topic topic;
    private final List<Judged> queries = new ArrayList<>();

    /** Which query a finding is about. */
    public record Query(String query) implements Evidence {}

    /** The count over all queries. */
    public record Total(int queries, int holding) implements Evidence {}

    /** Marks a failure that is the query's own, and says nothing of either engine. */
    public record Refusal(boolean refused) implements Evidence {}

    private record Judged(String name, String sql, Finding finding) {
        boolean is(Outcome outcome) {
            return finding.outcome() == outcome;
        }
    }

    public Screening(Topic topic) {
        this.topic = topic;
    }

    public void add(String name, String sql, Finding finding) {
        queries.add(new Judged(name, sql, finding));
    }

    public void addRefused(String name, String sql, String error) {
        add(name, sql, Finding.of(Topic.QUERY, Outcome.FAILS, error, new Refusal(true)));
    }

    /**
     * Holds the share of queries whose check was upheld against the least that the step accepts.
     *
     * @param claim completes "3 of 5 queries ..."
     */
    public Finding total(String claim, double leastPercent) {
        if (queries.isEmpty()) {
            return Finding.unverified(topic, "None of the statements is a query, so there was nothing to check.");
        }
        List<Judged> others =
                queries.stream().filter(query -> !query.finding().upheld()).toList();
        List<Judged> failed = others.stream().filter(query -> query.is(Outcome.FAILS)).toList();
        Total total = new Total(queries.size(), queries.size() - others.size());
        String summary = total.holding() + " of " + total.queries() + " queries " + claim + "." + named(others);
        double needed = leastPercent * total.queries();
        Finding found;
        if (total.holding() * 100.0 >= needed) {
            found = Finding.of(topic, others.isEmpty() ? Outcome.HOLDS : Outcome.CAVEAT, summary, total);
        } else if ((total.queries() - failed.size()) * 100.0 >= needed) {
            found = Finding.unverified(topic, summary + " " + firstReason(others, Outcome.NOT_VERIFIED), total);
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
                    boolean allowed = !found.upheld() && (total.upheld() || (query.is(Outcome.FAILS) && total.outcome() != Outcome.FAILS));
                    // A hundred plans that are as they should be would bury the few that are not.
                    Stream<Block> evidence = query.is(Outcome.HOLDS) ? Stream.empty() : found.blocks().stream();
                    return found.restated(allowed ? Outcome.NOTE : found.outcome(), query.name() + ": " + found.summary())
                            .with(new Query(query.name()))
                            .showing(Stream.concat(Stream.of(new Block.Code(query.name(), query.sql())), evidence).toList());
                })
                .toList();
    }

    /** It takes the topic of its most telling failure, so that refused queries are not called wrong answers. */
    private static Finding failure(List<Judged> failed, String summary, Total total) {
        return failed.stream()
                .map(Judged::finding)
                .filter(finding -> !finding.has(Refusal.class))
                .map(Finding::topic)
                .min(Comparator.naturalOrder())
                .map(telling -> Finding.of(telling, Outcome.FAILS, summary, total))
                .orElseGet(() -> Finding.of(
                        Topic.QUERY, Outcome.FAILS, summary + " " + firstReason(failed, Outcome.FAILS), total, new Refusal(true)));
    }

    private static String firstReason(List<Judged> among, Outcome outcome) {
        Judged first = among.stream().filter(query -> query.is(outcome)).findFirst().orElseThrow();
        return first.name() + ": " + first.finding().summary();
    }

    private static String named(List<Judged> others) {
        String first = others.stream().limit(MOST_NAMED).map(Judged::name).collect(Collectors.joining(", "));
        String rest = others.size() > MOST_NAMED ? " and " + (others.size() - MOST_NAMED) + " more." : ".";
        return others.isEmpty() ? "" : " The others: " + first + rest;
    }

    private Block table() {
        return new Block.Table(
                "Each query",
                List.of("query", "finding"),
                queries.stream()
                        .map(query -> List.of(query.name(), query.finding().summary().replaceAll("\\s+", " ")))
                        .toList(),
                IntStream.range(0, queries.size())
                        .filter(row -> !queries.get(row).finding().upheld())
                        .mapToObj(row -> new Block.Cell(row, 0))
                        .collect(Collectors.toSet()));
    }
}
