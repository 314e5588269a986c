package io.sparkassay.bench;

import static io.sparkassay.bench.Scorecard.print;
import static io.sparkassay.bench.Scorecard.timed;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Settings;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.apache.commons.statistics.descriptive.Median;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times result comparison from two queries to an explained verdict. It exits with 1 if a target is missed. */
@Command(name = "bench/compare", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class CompareBenchmark implements Callable<Integer> {
    private static final String SCAN = "plain scan of both sides";
    private static final String EXCEPT_ALL = "`EXCEPT ALL` both ways";
    private static final String SHUFFLE = "GROUP BY, executed once a side";
    private static final String SHUFFLE_EQUAL = "GROUP BY, equal";
    private static final String SHUFFLE_WRONG = "GROUP BY, one cell wrong";
    private static final String WRONG_CELL = "IF(id = 1234, amount + 0.01D, amount)";
    private static final Case EQUAL = new Case("equal", "amount", Rules.DEFAULT, true, 1.3);
    private static final List<Case> CASES = List.of(
            EQUAL,
            new Case("equal, in order", "amount", Rules.DEFAULT.inOrder(), true, 2),
            new Case("last-bit noise everywhere", "amount * 1.0000000000000002D", Rules.DEFAULT, true, 2),
            new Case("one cell wrong", WRONG_CELL, Rules.DEFAULT, false, 3),
            new Case("every row differs", "amount + 1", Rules.DEFAULT, false, 5),
            new Case("0.1% noise everywhere, within 1%", "amount * 1.001D", Rules.DEFAULT.withinPercent(1), true, 6));

    @Option(names = "--spark", description = "The Spark version. spark-testing-base always runs on 3.5.7.")
    private String version = "4.1.1";

    @Option(names = "--rows")
    private long rows = 10_000_000;

    @Option(names = "--rounds", description = "Timed rounds, after one that warms up.")
    private int rounds = 3;

    @Option(names = "--skip", split = ",", description = "Any of: ${COMPLETION-CANDIDATES}.")
    private List<Part> skipped = new ArrayList<>();

    private final Scorecard score = new Scorecard();
    private Session reference;
    private Session candidate;

    private enum Part {
        EXCEPT,
        LIBRARY,
        SHUFFLE,
        TENFOLD
    }

    /** @param target the most that it should cost, in scans of both sides */
    private record Case(String name, String amount, Rules rules, boolean matches, double target) {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new CompareBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() {
        HeapWatch heap = new HeapWatch();
        reference = TestSpark.session(version);
        candidate = TestSpark.session(version);
        String table = table(rows);
        medians(streaming(table), 1);
        Map<String, Double> seconds = medians(streaming(table), rounds);
        if (!skipped.contains(Part.SHUFFLE)) {
            medians(shuffling(table), 1);
            seconds.putAll(medians(shuffling(table), rounds));
        }
        if (!skipped.contains(Part.EXCEPT)) {
            seconds.put(EXCEPT_ALL, timed(EXCEPT_ALL, () -> exceptAll(query(table, "amount"))));
        }
        Map<String, Double> tenfold =
                skipped.contains(Part.TENFOLD) ? Map.of() : medians(streaming(table(rows * 10)), 1);
        if (!skipped.contains(Part.LIBRARY)) {
            String files = "parquet." + Sql.identifier(folder(rows).toString());
            seconds.put(SparkTestingBase.NAME, SparkTestingBase.seconds(query(files, "amount")));
        }
        printTable(seconds, tenfold);
        printTargets(seconds, tenfold, heap);
        return score.exitCode();
    }

    private Map<String, Runnable> streaming(String table) {
        Map<String, Runnable> work = new LinkedHashMap<>();
        work.put(SCAN, () -> scanBoth(query(table, "amount")));
        CASES.forEach(each -> work.put(each.name(), () -> compare(table, each)));
        return work;
    }

    /** Every two rows form a group, so the result is large too. A mismatch is timed until it can be shown. */
    private Map<String, Runnable> shuffling(String table) {
        UnaryOperator<String> grouped = amount -> "SELECT id DIV 2 AS pair, count(name) AS names, sum(" + amount
                + ") AS amount, sum(price) AS price, max(at) AS at FROM " + table + " GROUP BY 1";
        String usual = grouped.apply("amount");
        Map<String, Runnable> work = new LinkedHashMap<>();
        work.put(SHUFFLE, () -> scanBoth(usual));
        work.put(SHUFFLE_EQUAL, () -> require(true, compareOnce(usual, usual)));
        work.put(SHUFFLE_WRONG, () -> require(false, compareOnce(usual, grouped.apply(WRONG_CELL))));
        return work;
    }

    /** Each round does everything once, so that a slow minute slows all alike. */
    private static Map<String, Double> medians(Map<String, Runnable> work, int times) {
        Map<String, double[]> runs = new LinkedHashMap<>();
        for (int round = 0; round < times; round++) {
            for (String name : work.keySet()) {
                runs.computeIfAbsent(name, unused -> new double[times])[round] = timed(name, work.get(name));
            }
        }
        Map<String, Double> medians = new LinkedHashMap<>();
        runs.forEach((name, all) -> medians.put(name, Median.withDefaults().evaluate(all)));
        return medians;
    }

    private void scanBoth(String sql) {
        for (Session side : List.of(reference, candidate)) {
            side.perform(
                    "a scan",
                    () -> side.query(sql)
                            .write()
                            .format("noop")
                            .mode("overwrite")
                            .save());
        }
    }

    private void compare(String table, Case wanted) {
        BothSides<Result> both = run(query(table, "amount"), query(table, wanted.amount()), wanted.rules());
        require(wanted.matches(), Comparer.compare(both.reference(), both.candidate(), wanted.rules()));
    }

    private Comparison compareOnce(String ours, String theirs) {
        BothSides<Result> both = run(ours, theirs, Rules.DEFAULT);
        return Comparer.compareOnce(both.reference(), both.candidate(), Rules.DEFAULT);
    }

    private BothSides<Result> run(String ours, String theirs, Rules rules) {
        Result first = Result.of(
                reference, ours, Settings.load(null, System.getProperties()).compare(), rules.ordered());
        return new BothSides<>(first, first.counterpart(candidate, theirs));
    }

    private static void require(boolean matches, Comparison comparison) {
        if (comparison.matches() != matches) {
            throw new IllegalStateException("The wrong verdict: " + comparison);
        }
    }

    private void exceptAll(String sql) {
        for (Session side : List.of(reference, candidate)) {
            if (side.execute("SELECT count(*) FROM (" + sql + " EXCEPT ALL " + sql + ")")
                            .get(0)
                            .getLong(0)
                    != 0) {
                throw new IllegalStateException("EXCEPT ALL found rows in equal results");
            }
        }
    }

    private static String query(String table, String amount) {
        return "SELECT id, name, " + amount + " AS amount, price, at FROM " + table;
    }

    private static Path folder(long size) {
        return Path.of("target", "bench", "mixed-" + size).toAbsolutePath();
    }

    /** A view on both sides, over Parquet files that are written once. */
    private String table(long size) {
        Path folder = folder(size);
        if (!Files.exists(folder.resolve("_SUCCESS"))) {
            Progress.say("Writing " + folder);
            String sql = """
                    SELECT id, concat('customer-', pmod(xxhash64(id, 1), 1000000)) AS name,
                      pmod(xxhash64(id, 2), 1000000000000L) / 999999937D AS amount,
                      CAST(pmod(xxhash64(id, 3), 10000000) / 100 AS DECIMAL(12, 2)) AS price,
                      timestamp_seconds(1700000000 + pmod(xxhash64(id, 4), 31536000)) AS at
                    FROM range(0, %s, 1, %s)""".formatted(size, Math.max(2, size / 2_500_000));
            reference.perform(
                    "writing the table",
                    () -> reference.query(sql).write().mode("overwrite").parquet(folder.toString()));
        }
        String view = "mixed_" + size;
        for (Session side : List.of(reference, candidate)) {
            side.execute("CREATE TEMP VIEW " + view + " USING parquet OPTIONS (path " + Sql.literal(folder.toString())
                    + ")");
        }
        return view;
    }

    private void printTable(Map<String, Double> seconds, Map<String, Double> tenfold) {
        print("Spark %s, %d cores%n", version, Runtime.getRuntime().availableProcessors());
        print("| | %,d rows | against the scans | %,d rows | growth |", rows, rows * 10);
        print("| --- | --- | --- | --- | --- |");
        seconds.forEach((name, time) -> {
            Double larger = tenfold.get(name);
            String more = larger == null ? "|" : String.format(Locale.ROOT, "%.1f s | %.1fx", larger, larger / time);
            print(
                    "| %s | %.2f s | %.2fx | %s |",
                    name, time, time / seconds.get(name.startsWith("GROUP BY") ? SHUFFLE : SCAN), more);
        });
    }

    private void printTargets(Map<String, Double> seconds, Map<String, Double> tenfold, HeapWatch heap) {
        print("");
        for (Case each : CASES) {
            for (Map<String, Double> size : List.of(seconds, tenfold)) {
                if (size.containsKey(each.name())) {
                    score.atMost(
                            each.name() + (size.equals(tenfold) ? ", ten times the rows" : ""),
                            size.get(each.name()) / size.get(SCAN),
                            each.target());
                }
            }
        }
        if (seconds.containsKey(SHUFFLE)) {
            score.atMost(SHUFFLE_EQUAL, seconds.get(SHUFFLE_EQUAL) / seconds.get(SHUFFLE), 1.2);
            score.atMost(SHUFFLE_WRONG, seconds.get(SHUFFLE_WRONG) / seconds.get(SHUFFLE), 2);
        }
        if (seconds.containsKey(EXCEPT_ALL)) {
            score.atLeast("EXCEPT ALL, against equal", seconds.get(EXCEPT_ALL) / seconds.get(EQUAL.name()), 15);
        }
        score.atMost("the client's heap limit in MB", Runtime.getRuntime().maxMemory() >> 20, 512);
        print("The most heap in use after a collection was %d MB.", heap.peakBytes() >> 20);
    }
}
