package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The queries of all the logs of one side or of both, matched by what they compute. */
public record QueryMatch(Map<Role, LoggedRuns> sides, List<Query> matched, List<Query> unmatched) {
    /** One query, as it ran in each log that has it. Repeats of a computation within a log pair up in their order. */
    public record Query(String name, Map<Role, List<LoggedQuery>> runs) {
        public List<LoggedQuery> on(Role role) {
            return runs.getOrDefault(role, List.of());
        }

        public boolean succeeded() {
            return runs.values().stream().flatMap(List::stream).allMatch(LoggedQuery::succeeded);
        }

        /** A run that did not succeed, or else the one in the middle by time. */
        public LoggedQuery typical(Role role) {
            List<LoggedQuery> byTime = on(role).stream()
                    .sorted(Comparator.comparingDouble(LoggedQuery::seconds))
                    .toList();
            return byTime.stream().filter(run -> !run.succeeded()).findFirst().orElse(byTime.get(byTime.size() / 2));
        }
    }

    private record Key(String computation, int repeat) {}

    /** Equal plans pair up first, and then those that differ only in what they took from the clock. */
    public static QueryMatch of(Map<Role, LoggedRuns> sides) {
        Map<Role, List<List<LoggedQuery>>> left = new EnumMap<>(Role.class);
        sides.forEach((role, runs) -> left.put(
                role,
                runs.logs().stream()
                        .map(log -> LoggedQuery.in(log, runs.engine().accelerator()))
                        .toList()));
        List<Query> matched = new ArrayList<>();
        for (Function<LoggedQuery, String> key :
                List.<Function<LoggedQuery, String>>of(LoggedQuery::computation, LoggedQuery::timeless)) {
            Set<LoggedQuery> paired = Collections.newSetFromMap(new IdentityHashMap<>());
            for (Query query : grouped(left, key)) {
                List<LoggedQuery> runs =
                        query.runs().values().stream().flatMap(List::stream).toList();
                if (runs.size() == left.values().stream().mapToInt(List::size).sum()
                        && runs.stream().allMatch(run -> run.isLike(runs.get(0)))) {
                    matched.add(query);
                    paired.addAll(runs);
                }
            }
            left.replaceAll((role, logs) -> logs.stream()
                    .map(log ->
                            log.stream().filter(run -> !paired.contains(run)).toList())
                    .toList());
        }
        return new QueryMatch(new EnumMap<>(sides), matched, grouped(left, LoggedQuery::computation));
    }

    private static List<Query> grouped(Map<Role, List<List<LoggedQuery>>> logs, Function<LoggedQuery, String> by) {
        Map<Key, Map<Role, List<LoggedQuery>>> byKey = new LinkedHashMap<>();
        logs.forEach((role, own) -> own.forEach(log -> {
            Map<String, Integer> repeats = new HashMap<>();
            for (LoggedQuery query : log) {
                String computation = by.apply(query);
                byKey.computeIfAbsent(
                                new Key(computation, repeats.merge(computation, 1, Integer::sum)),
                                key -> new EnumMap<>(Role.class))
                        .computeIfAbsent(role, key -> new ArrayList<>())
                        .add(query);
            }
        }));
        return byKey.values().stream()
                .map(runs -> new Query(
                        runs.getOrDefault(
                                        Role.CANDIDATE, runs.values().iterator().next())
                                .get(0)
                                .name(),
                        runs))
                .toList();
    }

    public LoggedRuns side(Role role) {
        return Objects.requireNonNull(sides.get(role));
    }

    /** Those whose times can be compared. */
    public List<Query> timed() {
        return matched.stream().filter(Query::succeeded).toList();
    }

    /** For each run of a side, how long any of the timed queries was running. Overlapping and nested ones count once. */
    public List<Double> seconds(Role role) {
        List<Query> timed = timed();
        return IntStream.range(0, side(role).logs().size())
                .mapToObj(run -> busySeconds(
                        timed.stream().map(query -> query.on(role).get(run)).toList()))
                .toList();
    }

    /** The share of the time of a side's queries, over all its runs, during which no timed query was running. */
    public double shareLeftOut(Role role) {
        double all = busySeconds(Stream.concat(matched.stream(), unmatched.stream())
                .flatMap(query -> query.on(role).stream())
                .filter(run -> run.time().isPresent())
                .toList());
        double timed = busySeconds(
                timed().stream().flatMap(query -> query.on(role).stream()).toList());
        return all == 0 ? 0 : 1 - timed / all;
    }

    /** Where a side's work ran, as a claim that its accelerator took part. Empty if it has none. */
    public Optional<Finding> placement(Role role) {
        Accelerator accelerator = side(role).engine().accelerator();
        List<LoggedQuery> all = Stream.concat(matched.stream(), unmatched.stream())
                .flatMap(query -> query.on(role).stream())
                .toList();
        if (accelerator.equals(Accelerator.NONE) || all.isEmpty()) {
            return Optional.empty();
        }
        Tally tally = Tally.sum(all.stream().map(LoggedQuery::tally).toList());
        long entirely = all.stream()
                .filter(query -> query.placement() == Placement.Verdict.ENTIRELY)
                .count();
        long partly =
                all.stream().filter(query -> query.tally().accelerated() > 0).count() - entirely;
        String summary = "Of " + Words.count(all.size(), "query", "queries") + " in the " + role + "'s logs, "
                + entirely + " ran entirely on " + accelerator.devicePhrase() + " and " + partly
                + " partly, by the final plans.";
        boolean notAll = entirely < all.size() || side(role).logs().stream().anyMatch(EventLog::missesWork);
        return Optional.of(tally.finding(
                Topic.EXECUTED, Tally.Extent.PARTLY, summary, tally.evidence(accelerator, notAll, List.of())));
    }

    /** A query that failed on the candidate after it had succeeded in every run of the reference. */
    public Optional<Finding> newFailure() {
        return matched.stream()
                .filter(query -> query.on(Role.REFERENCE).stream().allMatch(LoggedQuery::succeeded))
                .flatMap(query -> query.on(Role.CANDIDATE).stream()
                        .flatMap(run -> run.error().stream())
                        .map(error -> Finding.claim(
                                Topic.BEHAVIOUR,
                                false,
                                query.name() + " succeeded on the reference and failed on the candidate: "
                                        + error.sparkMessage())))
                .findFirst();
    }

    private static double busySeconds(List<LoggedQuery> queries) {
        long busy = 0;
        long until = Long.MIN_VALUE;
        for (LoggedQuery query : queries.stream()
                .sorted(Comparator.comparing(LoggedQuery::start))
                .toList()) {
            long start = query.start().toEpochMilli();
            long end = start + Math.round(query.seconds() * 1e3);
            busy += Math.max(0, end - Math.max(start, until));
            until = Math.max(until, end);
        }
        return busy / 1e3;
    }
}
