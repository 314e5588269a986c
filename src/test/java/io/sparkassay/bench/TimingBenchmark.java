package io.sparkassay.bench;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.verdict.Benchmark;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.apache.commons.statistics.descriptive.Median;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * How often a timing on separate live servers is right, at the default settings. One side's own server is old and the other's
 * is new: first the reference's is old, and then the candidate's. It exits with 1 if a target is missed.
 */
@Command(name = "bench/timing", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class TimingBenchmark implements Callable<Integer> {
    private static final double SLOWDOWN = 0.3;
    private static final int AGEING_RUNS = 100;
    private static final List<String> QUERIES = List.of(
            "SELECT passenger_count, avg(total_amount) FROM trips GROUP BY passenger_count",
            "SELECT sum(total_amount * trip_distance) FROM trips WHERE trip_distance > 2",
            "SELECT total_amount, trip_distance FROM trips ORDER BY total_amount DESC, trip_distance LIMIT 100",
            "SELECT payment_type, max(tip_amount), count(*) FROM trips GROUP BY payment_type");

    @Option(
            names = "--rounds",
            description = "Rounds for each old side. A round times a query twice unchanged and once slowed down.")
    private int rounds = 10;

    @Option(names = "--old", split = ",", description = "The sides that have the old server in turn.")
    private List<Role> oldSides = List.of(Role.values());

    @Option(names = "--trips", description = "How many synthetic trips the queries read.")
    private long trips = 200_000;

    private final List<Trial> unchanged = new ArrayList<>();
    private final List<Trial> planted = new ArrayList<>();

    private record Trial(SpeedVerdict verdict, double referenceMedian, double seconds) {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new TimingBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() {
        oldSides.forEach(this::timeWithOld);
        Scorecard score = new Scorecard();
        Predicate<SpeedVerdict> undecided = SpeedVerdict.INCONCLUSIVE::equals;
        Predicate<SpeedVerdict> stable = SpeedVerdict.STABLE::equals;
        Predicate<SpeedVerdict> caught = SpeedVerdict.REGRESSION::equals;
        score.atMost(
                "% unchanged and called a change",
                percent(unchanged, stable.or(undecided).negate()), 2.5);
        score.atLeast("% unchanged and STABLE", percent(unchanged, stable), 70);
        score.atMost(
                "% slowed down and passed",
                percent(planted, caught.or(undecided).negate()), 0);
        score.atLeast("% slowed down and failed", percent(planted, caught), 90);
        Scorecard.print(
                "The median verdict took %.0f s for unchanged work and %.0f s for a slowdown.",
                medianSeconds(unchanged), medianSeconds(planted));
        return score.exitCode();
    }

    /** Slowdowns come last. While the servers still gain speed, a pause sized by an earlier timing would be too long. */
    private void timeWithOld(Role old) {
        age(QUERIES.get(0));
        Map<String, Double> medians = new HashMap<>();
        for (int round = 0; round < 2 * rounds; round++) {
            String query = QUERIES.get(round % Math.min(rounds, QUERIES.size()));
            Trial trial = time(query, old, 0);
            unchanged.add(trial);
            medians.put(query, trial.referenceMedian());
        }
        for (int round = 0; round < rounds; round++) {
            String query = QUERIES.get(round % QUERIES.size());
            Trial trial = time(query, old, Math.round(medians.get(query) * SLOWDOWN * 1000));
            planted.add(trial);
            medians.put(query, trial.referenceMedian());
        }
    }

    /** Both sides share the plain server here, which so gets the runs of both. */
    private void age(String query) {
        Scenarios.Outcome outcome = Scenarios.run(
                "Given Spark 4.1.1\nAnd the NYC taxi trips\nAnd exactly 0 warm-ups\nAnd exactly " + AGEING_RUNS / 2
                        + " timed runs\n" + "When both are timed on:\n'''\n" + query + "\n'''",
                "assay.taxi.rows=" + trips);
        TimedSides sides = timingOf(outcome).evidence(TimedSides.class).orElseThrow();
        int runs = sides.referenceSeconds().size() + sides.candidateSeconds().size();
        if (runs != AGEING_RUNS) {
            throw new IllegalStateException("The server was aged by " + runs + " runs, not " + AGEING_RUNS);
        }
        Scorecard.print("The plain server was aged by %d runs.", runs);
    }

    private static Finding timingOf(Scenarios.Outcome outcome) {
        return Benchmark.of(outcome.result()).stream()
                .map(Benchmark::finding)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("Nothing was timed. The scenario " + outcome));
    }

    private Trial time(String query, Role old, long pauseMillis) {
        Scenarios.Outcome outcome = Scenarios.run(
                scenario(query, old.other(), pauseMillis), "assay.timing.maxPairs=12", "assay.taxi.rows=" + trips);
        Finding finding = timingOf(outcome);
        TimingEvidence timing = finding.evidence(TimingEvidence.class).orElseThrow();
        Trial trial = new Trial(
                timing.verdict(),
                finding.evidence(TimedSides.class).orElseThrow().referenceMedian(),
                outcome.result().seconds());
        Scorecard.print(
                "%d ms added to %.0f, %s old: %s %.3f (%.3f to %.3f) in %.0f s, pairs %s",
                pauseMillis,
                trial.referenceMedian() * 1000,
                old,
                timing.verdict(),
                timing.ratio(),
                timing.low(),
                timing.high(),
                trial.seconds(),
                timing.pairRatios().stream().map(Words::number).toList());
        return trial;
    }

    /** A harmless start-up setting gives one side a server of its own. A slowdown is a pause after the query's last row. */
    private static String scenario(String query, Role young, long pauseMillis) {
        String runs = "When the %s runs:\n'''\nSELECT java_method('java.lang.Thread', 'sleep', %dL + 0 * n), h "
                + "FROM (SELECT count(*) AS n, sum(hash(*)) AS h FROM (%s))\n'''\n";
        String timed = runs.formatted("reference", 0, query) + runs.formatted("candidate", pauseMillis, query)
                + "And both are timed\n";
        return "Given Spark 4.1.1\nAnd the " + young
                + " has the settings:\n| spark.ui.retainedDeadExecutors | 99 |\nAnd the NYC taxi trips\n" + timed
                + "Then the candidate is at most 10% slower";
    }

    private static double percent(List<Trial> trials, Predicate<SpeedVerdict> wanted) {
        return 100.0 * trials.stream().map(Trial::verdict).filter(wanted).count() / trials.size();
    }

    private static double medianSeconds(List<Trial> trials) {
        return Median.withDefaults()
                .evaluate(trials.stream().mapToDouble(Trial::seconds).toArray());
    }
}
