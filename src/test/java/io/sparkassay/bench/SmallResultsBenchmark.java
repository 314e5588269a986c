package io.sparkassay.bench;

import static io.sparkassay.bench.Scorecard.timed;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Median;

/** What comparing costs where Spark has little to do. It exits with 1 if a target is missed. */
public final class SmallResultsBenchmark {
    private static final Path FOLDER =
            Path.of("target", "bench", "small-results").toAbsolutePath();
    private static final Path ORDERS = FOLDER.resolve("orders");
    private static final int QUERIES = 200;
    private static final int ROUNDS = 3;
    private static final List<String> SHAPES = List.of(
            "SELECT id, name, amount + %d AS amount FROM %s WHERE id < 50",
            "SELECT count(*) AS orders, sum(amount * %d) AS total FROM %s",
            "SELECT id, amount - %d AS amount FROM %s ORDER BY id DESC LIMIT 10",
            "SELECT shop, avg(amount + %d) AS average FROM %s GROUP BY shop");

    private final List<Session> sides = List.of(TestSpark.session("4.1.1"), TestSpark.session("4.1.1"));

    /** No query is sent twice to a side, since Spark keeps the code that it has compiled. */
    private int serial;

    private SmallResultsBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        SmallResultsBenchmark benchmark = new SmallResultsBenchmark();
        Scorecard score = new Scorecard();
        score.atMost(QUERIES + " small queries, against sending them", benchmark.manyQueries(), 1.5);
        benchmark.wide(1000);
        Costs third = benchmark.wide(1000);
        Costs whole = benchmark.wide(3000);
        score.atMost("3,000 columns, against collecting them", whole.compared() / whole.sent(), 3);
        Scorecard.print(
                "From 1,000 columns to 3,000, collecting grows %.1f times and comparing %.1f times.",
                whole.sent() / third.sent(), whole.compared() / third.compared());
        System.exit(score.exitCode());
    }

    private record Costs(double sent, double compared) {}

    /** A whole scenario, with its set-up. The queries are sent bare before and after it, so that warming favours neither. */
    private double manyQueries() throws IOException {
        sides.get(0)
                .query("SELECT id, id % 7 AS shop, concat('customer-', id) AS name, id / 3 AS amount FROM range(1000)")
                .write()
                .mode("overwrite")
                .parquet(ORDERS.toString());
        String view = "CREATE TEMP VIEW orders USING parquet OPTIONS (path " + Sql.literal(ORDERS.toString()) + ")";
        send(List.of(view));
        scenario(view, queries(QUERIES / 4));
        double before = timed("sent", () -> send(queries(QUERIES)));
        double compared = scenario(view, queries(QUERIES));
        return compared / ((before + timed("sent", () -> send(queries(QUERIES)))) / 2);
    }

    private static double scenario(String view, List<String> queries) throws IOException {
        Path files = Files.createTempDirectory(FOLDER, "queries");
        for (int i = 0; i < queries.size(); i++) {
            Files.writeString(files.resolve("q" + i + ".sql"), queries.get(i));
        }
        String steps =
                "Given Spark 4.1.1\nWhen both run:\n'''\n%s\n'''\nThen every query in \"%s\" has matching results";
        return timed(
                "compared", () -> Scenarios.run(steps.formatted(view, files)).assertPassed());
    }

    private List<String> queries(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> SHAPES.get(i % SHAPES.size()).formatted(++serial, "orders"))
                .toList();
    }

    private Costs wide(int columns) {
        double[] sent = new double[ROUNDS];
        double[] compared = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            sent[round] = timed(columns + " columns collected", () -> send(List.of(wideQuery(columns))));
            compared[round] = timed(columns + " columns compared", () -> compare(wideQuery(columns)));
        }
        return new Costs(
                Median.withDefaults().evaluate(sent), Median.withDefaults().evaluate(compared));
    }

    private String wideQuery(int columns) {
        List<String> kinds = List.of("id + %d", "id / %d", "concat('v', id, %d)");
        return IntStream.range(0, columns + ++serial % 20)
                .mapToObj(i -> kinds.get(i % kinds.size()).formatted(serial + i) + " AS column" + i)
                .collect(Collectors.joining(", ", "SELECT ", " FROM range(5)"));
    }

    private void send(List<String> queries) {
        queries.forEach(query -> sides.forEach(side -> side.execute(query)));
    }

    private void compare(String query) {
        Result ours = Result.of(sides.get(0), query, TestSpark.RUN.settings().compare());
        if (!Comparer.compare(ours, ours.counterpart(sides.get(1), query), Rules.DEFAULT)
                .matches()) {
            throw new IllegalStateException("Equal results did not match");
        }
    }
}
