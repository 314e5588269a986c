package io.sparkassay.bench;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Rules;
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
import org.apache.commons.statistics.descriptive.Median;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times result comparison from two queries to an explained verdict. It exits with 1 if a target is missed. */
@Command(name = "bench/compare", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class CompareBenchmark implements Callable<Integer> {
    private static final String SCAN = "plain scan of both sides";
    private static final String EXCEPT_ALL = "`EXCEPT ALL` both ways";
    private static final Case EQUAL = new Case("equal", "amount", Rules.DEFAULT, true);
    private static final Case NOISE =
            new Case("last-bit noise everywhere", "amount * 1.0000000000000002D", Rules.DEFAULT, true);
    private static final Case ONE_WRONG =
            new Case("one cell wrong", "IF(id = 1234, amount + 0.01D, amount)", Rules.DEFAULT, false);
    private static final Case ALL_WRONG = new Case("every row differs", "amount + 1", Rules.DEFAULT, false);
    private static final List<Case> USUAL = List.of(EQUAL, ALL_WRONG, NOISE, ONE_WRONG);
    private static final List<Case> COSTLY = List.of(
            new Case("equal, in order", "amount", Rules.DEFAULT.inOrder(), true),
            new Case("0.1% noise everywhere, within 1%", "amount * 1.001D", Rules.DEFAULT.withinPercent(1), true));

    @Option(names = "--spark", description = "The Spark version. spark-testing-base always runs on 3.5.7.")
    private String version = "4.1.1";

    @Option(names = "--rows")
    private long rows = 10_000_000;

    @Option(names = "--rounds", description = "Timed rounds, after one that warms up.")
    private int rounds = 3;

    @Option(names = "--skip", split = ",", description = "Any of: ${COMPLETION-CANDIDATES}.")
    private List<Part> skipped = new ArrayList<>();

    private final List<String> missed = new ArrayList<>();
    private Session reference;
    private Session candidate;

    private enum Part {
        EXCEPT,
        LIBRARY,
        COSTLY,
        TENFOLD
    }

    private record Case(String name, String amount, Rules rules, boolean matches) {}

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
        measure(table, 1);
        Map<String, Double> seconds = measure(table, rounds);
        if (!skipped.contains(Part.EXCEPT)) {
            seconds.put(EXCEPT_ALL, timed(EXCEPT_ALL, () -> exceptAll(query(table, "amount"))));
        }
        Map<String, Double> tenfold = skipped.contains(Part.TENFOLD) ? Map.of() : measure(table(rows * 10), 1);
        if (!skipped.contains(Part.COSTLY)) {
            COSTLY.forEach(each -> seconds.put(each.name(), timed(each.name(), () -> compare(table, each))));
        }
        if (!skipped.contains(Part.LIBRARY)) {
            String files = "parquet." + Sql.identifier(folder(rows).toString());
            seconds.put(SparkTestingBase.NAME, SparkTestingBase.seconds(query(files, "amount")));
        }
        printTable(seconds, tenfold);
        printTargets(seconds, tenfold, heap);
        return missed.isEmpty() ? 0 : 1;
    }

    /** Each round does everything once, so that a slow minute slows all alike. */
    private Map<String, Double> measure(String table, int times) {
        Map<String, Runnable> work = new LinkedHashMap<>();
        work.put(SCAN, () -> List.of(reference, candidate).forEach(side -> scan(side, query(table, "amount"))));
        USUAL.forEach(each -> work.put(each.name(), () -> compare(table, each)));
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

    private static void scan(Session side, String sql) {
        side.perform(
                "a scan",
                () -> side.query(sql).write().format("noop").mode("overwrite").save());
    }

    private void compare(String table, Case wanted) {
        Result ours = Result.of(
                reference,
                query(table, "amount"),
                Settings.load(null, System.getProperties()).compare());
        Comparison comparison =
                Comparer.compare(ours, ours.counterpart(candidate, query(table, wanted.amount())), wanted.rules());
        if (comparison.matches() != wanted.matches()) {
            throw new IllegalStateException("The wrong verdict on \"" + wanted.name() + "\": " + comparison);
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

    private static double timed(String name, Runnable work) {
        long start = System.nanoTime();
        work.run();
        double seconds = (System.nanoTime() - start) / 1e9;
        Progress.say(String.format(Locale.ROOT, "%s: %.2f s", name, seconds));
        return seconds;
    }

    private void printTable(Map<String, Double> seconds, Map<String, Double> tenfold) {
        print("Spark %s, %d cores%n", version, Runtime.getRuntime().availableProcessors());
        print("| | %,d rows | against the scans | %,d rows | growth |", rows, rows * 10);
        print("| --- | --- | --- | --- | --- |");
        seconds.forEach((name, time) -> {
            Double larger = tenfold.get(name);
            String more = larger == null ? "|" : String.format(Locale.ROOT, "%.1f s | %.1fx", larger, larger / time);
            print("| %s | %.2f s | %.2fx | %s |", name, time, time / seconds.get(SCAN), more);
        });
    }

    private void printTargets(Map<String, Double> seconds, Map<String, Double> tenfold, HeapWatch heap) {
        print("");
        target("equal, against the scans", seconds.get(EQUAL.name()) / seconds.get(SCAN), 0, 2);
        for (Case each : List.of(NOISE, ONE_WRONG)) {
            target(each.name() + ", against the scans", seconds.get(each.name()) / seconds.get(SCAN), 0, 5);
        }
        if (seconds.containsKey(EXCEPT_ALL)) {
            target("EXCEPT ALL, against equal", seconds.get(EXCEPT_ALL) / seconds.get(EQUAL.name()), 15, 0);
        }
        USUAL.stream()
                .map(Case::name)
                .filter(tenfold::containsKey)
                .forEach(name -> target(name + ", growth", tenfold.get(name) / seconds.get(name), 0, 10));
        target("the client's heap limit in MB", Runtime.getRuntime().maxMemory() >> 20, 0, 512);
        print("The most heap in use after a collection was %d MB.", heap.peakBytes() >> 20);
    }

    /** One of the two bounds is 0, for none. */
    private void target(String name, double value, int least, int most) {
        boolean met = least > 0 ? value >= least : value <= most;
        if (!met) {
            missed.add(name);
        }
        print(
                "%-6s %s: %.2f (%s)",
                met ? "met" : "MISSED", name, value, least > 0 ? "at least " + least : "at most " + most);
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
