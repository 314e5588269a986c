package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One check made on each of many queries or outputs. */
public final class Screening {
    /** How the title of the table in a total begins. */
    public static final String EACH = "Each of the ";

    private final Topic topic;
    private final String noun;
    private final List<Judged> remarks = new ArrayList<>();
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

    /** Marks a failure that is no more than a time limit reached. */
    public record TimedOut(boolean timedOut) implements Evidence {}

    /** A finding about one query. */
    public record Judged(String name, String sql, Finding finding) {
        boolean is(Outcome outcome) {
            return finding.outcome() == outcome;
        }

        Judged changed(UnaryOperator<Finding> change) {
            return new Judged(name, sql, change.apply(finding));
        }
    }

    /** Some of a screening, such as the queries of one file. */
    public record Part(List<Judged> queries, List<Judged> remarks) {
        public Stream<Finding> findings() {
            return Stream.concat(queries.stream(), remarks.stream()).map(Judged::finding);
        }

        public boolean passed() {
            return findings()
                    .noneMatch(found -> found.outcome() == Outcome.FAILS || found.outcome() == Outcome.NOT_VERIFIED);
        }

        public Part withEachQuery(UnaryOperator<Finding> change) {
            return new Part(queries.stream().map(query -> query.changed(change)).toList(), remarks);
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

    /** A doubt about one of them, or the cause of its failure. */
    public void remark(String name, Finding remark) {
        remarks.add(new Judged(name, "", remark));
    }

    public Part asPart() {
        return new Part(List.copyOf(queries), List.copyOf(remarks));
    }

    public void add(Part part) {
        queries.addAll(part.queries());
        remarks.addAll(part.remarks());
    }

    /** What follows the total: each query's own finding, and then the remarks. */
    public List<Finding> details(Finding total) {
        return Stream.concat(each(total), remarks()).toList();
    }

    /** The details of a screening that broke off, and so has no total. */
    public List<Finding> unfinished() {
        return details(Finding.claim(topic, false, ""));
    }

    /** The same doubt about several is told once. */
    private Stream<Finding> remarks() {
        Map<List<Object>, List<Judged>> alike = new LinkedHashMap<>();
        for (Judged remark : remarks) {
            Finding found = remark.finding();
            List<Object> key = List.of(found.has(Doubt.class) ? "" : remark.name(), found.summary(), found.blocks());
            alike.computeIfAbsent(key, unused -> new ArrayList<>()).add(remark);
        }
        return alike.values().stream().map(group -> {
            Finding found = group.get(0).finding();
            List<String> names = group.stream().map(Judged::name).distinct().toList();
            return found.restated(found.outcome(), opening(names) + found.summary())
                    .with(found.has(Doubt.class) ? new Doubted(names) : new Query(names.get(0)));
        });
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
        // A hundred plans that are as they should be would bury the few that are not.
        Finding kept = finding.outcome() == Outcome.HOLDS ? finding.showing() : finding;
        queries.add(new Judged(name, sql, kept.has(Turn.class) ? kept : kept.with(turn)));
    }

    public void addRefused(String name, String sql, String error, String kind) {
        add(name, sql, Finding.of(Topic.QUERY, Outcome.FAILS, error, new Refusal(true), new Obstacle(kind)));
    }

    public void addTimedOut(String name, String error) {
        add(
                name,
                "",
                Finding.of(
                        Topic.QUERY,
                        Outcome.FAILS,
                        error,
                        new TimedOut(true),
                        new Obstacle("It reaches the time limit")));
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
        long accepted = queries.stream().filter(this::hasAnAcceptedDifference).count();
        String summary = new Shortfalls(noun, claim, total, accepted)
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
        return (accepted == 0 ? found : found.with(new Accepted.Among(accepted))).showing(table());
    }

    /** Each query's own finding, under its name. A shortfall that the total allows is only noted. */
    private Stream<Finding> each(Finding total) {
        return queries.stream().map(query -> {
            Finding found = query.finding();
            boolean allowed = !found.upheld()
                    && (total.upheld() || (query.is(Outcome.FAILS) && total.outcome() != Outcome.FAILS));

            return found.restated(allowed ? Outcome.NOTE : found.outcome(), query.name() + ": " + found.summary())
                    .with(new Query(query.name()))
                    .showing(Stream.concat(
                                    query.sql().isEmpty()
                                            ? Stream.empty()
                                            : Stream.of(new Block.Code(query.name(), query.sql())),
                                    found.blocks().stream())
                            .toList());
        });
    }

    /** It starts from its most telling failure and takes that one's topic, so that refused queries are not called wrong answers. */
    private static Finding failure(List<Judged> failed, String summary, Total total) {
        Judged telling = failed.stream()
                .min(Comparator.comparing((Judged query) -> query.finding().has(Refusal.class)
                                || query.finding().has(TimedOut.class))
                        .thenComparing(query -> query.finding().topic()))
                .orElseThrow();
        Finding failure = Finding.of(
                telling.finding().topic(),
                Outcome.FAILS,
                firstReason(List.of(telling), Outcome.FAILS) + "\n" + summary,
                total);
        return Stream.<Class<? extends Evidence>>of(Refusal.class, TimedOut.class)
                .flatMap(mark -> telling.finding().evidence(mark).stream())
                .findFirst()
                .map(failure::with)
                .orElse(failure);
    }

    private static String firstReason(List<Judged> among, Outcome outcome) {
        Judged first =
                among.stream().filter(query -> query.is(outcome)).findFirst().orElseThrow();
        return first.name() + ": " + first.finding().summary();
    }

    private boolean hasAnAcceptedDifference(Judged query) {
        return query.finding().upheld()
                && (query.finding().has(Accepted.class)
                        || remarks.stream()
                                .anyMatch(remark -> remark.name().equals(query.name())
                                        && remark.finding().has(Accepted.class)));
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
