package io.sparkassay.bench;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.verdict.Benchmark;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * How often a timing on separate live servers is right, at the default settings. The arguments are the numbers of timings of
 * unchanged work and of work with a planted slowdown. Before each, one side's own server is aged and the other's is not.
 */
public final class TimingBenchmark {
    private static final double SLOWDOWN = 0.3;
    private static final List<String> QUERIES = List.of(
            "SELECT passenger_count, avg(total_amount) FROM trips GROUP BY passenger_count",
            "SELECT sum(total_amount * trip_distance) FROM trips WHERE trip_distance > 2",
            "SELECT total_amount, trip_distance FROM trips ORDER BY total_amount DESC, trip_distance LIMIT 100",
            "SELECT hour(tpep_pickup_datetime), count(*) FROM trips GROUP BY 1");

    private TimingBenchmark() {}

    public static void main(String[] arguments) {
        Map<String, Double> medians = new HashMap<>();
        Map<String, Integer> tally = new TreeMap<>();
        int unchanged = Integer.parseInt(arguments[0]);
        for (int i = 0; i < unchanged + Integer.parseInt(arguments[1]); i++) {
            String query = QUERIES.get(i % QUERIES.size());
            Role aged = Role.values()[(i + i / QUERIES.size()) % 2];
            long pause = i < unchanged ? 0 : Math.round(medians.get(query) * SLOWDOWN * 1000);
            age(query, i == 0 ? 100 : 10);
            Scenarios.Outcome outcome = Scenarios.run(scenario(query, aged.other(), pause), "assay.timing.maxPairs=12");
            Finding finding = Benchmark.of(outcome.result()).get(0).finding();
            TimingEvidence timing = finding.evidence(TimingEvidence.class).orElseThrow();
            medians.putIfAbsent(
                    query, finding.evidence(TimedSides.class).orElseThrow().referenceMedian());
            String kind = i < unchanged ? "unchanged" : "planted";
            tally.merge(kind + " " + timing.verdict(), 1, Integer::sum);
            System.out.printf(
                    Locale.ROOT,
                    "%s, %s aged: %s %.3f (%.3f to %.3f) in %.0f s, median %.3f s, pairs %s%n",
                    kind,
                    aged,
                    timing.verdict(),
                    timing.ratio(),
                    timing.low(),
                    timing.high(),
                    outcome.result().seconds(),
                    medians.get(query),
                    timing.pairRatios().stream().map(Words::number).toList());
        }
        System.out.println(tally);
        System.exit(0);
    }

    private static void age(String query, int runs) {
        Scenarios.run("Given Spark 4.1.1\nAnd the NYC taxi trips\nAnd exactly 0 warm-ups\nAnd exactly " + runs / 2
                + " timed runs\nWhen both are timed on:\n'''\n" + query + "\n'''");
    }

    /** A harmless start-up setting gives one side a server of its own. */
    private static String scenario(String query, Role young, long pauseMillis) {
        String runs = "When the %s runs:\n'''\nSELECT java_method('java.lang.Thread', 'sleep', %dL + 0 * n), h "
                + "FROM (SELECT count(*) AS n, sum(hash(*)) AS h FROM (%s))\n'''\n";
        return "Given Spark 4.1.1\nAnd the " + young
                + " has the settings:\n| spark.ui.retainedDeadExecutors | 99 |\nAnd the NYC taxi trips\n"
                + runs.formatted("reference", 0, query) + runs.formatted("candidate", pauseMillis, query)
                + "And both are timed\nThen the candidate is at most 10% slower";
    }
}
