package io.sparkassay.bench;

import static io.sparkassay.bench.Scorecard.timed;

import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What edge cases cost for queries that show no difference. It exits with 1 if the target is missed. */
public final class EdgeCasesBenchmark {
    private static final Path FOLDER = Path.of("target", "bench", "edge-cases").toAbsolutePath();
    private static final int QUERIES = 12;
    private static final String PLAIN = "";
    private static final String EDGES = " on edge cases";
    private static final List<String> SHAPES = List.of(
            "SELECT id, amount / nullif(quantity, 0) + %d AS price FROM orders",
            "SELECT item, sum(amount + %d) AS total FROM orders WHERE quantity > 1 GROUP BY item",
            "SELECT c.country, count(*) + %d AS n FROM orders o JOIN customers c ON o.buyer = c.id GROUP BY c.country");

    /** No query is sent twice to a side, since Spark keeps the code that it has compiled. */
    private int serial;

    private EdgeCasesBenchmark() {}

    /** The plain comparison runs before and after, so that warming favours neither. */
    public static void main(String[] arguments) throws IOException {
        Files.createDirectories(FOLDER);
        Files.writeString(
                FOLDER.resolve("orders.csv"), "id,buyer,item,quantity,amount\n1,1,tea,2,7.0\n2,2,cake,1,4.5\n");
        Files.writeString(FOLDER.resolve("customers.csv"), "id,country\n1,PT\n2,JP\n");
        EdgeCasesBenchmark benchmark = new EdgeCasesBenchmark();
        benchmark.scenario("warming", PLAIN, QUERIES);
        benchmark.scenario("warming", EDGES, SHAPES.size());
        double before = benchmark.scenario("plain", PLAIN, QUERIES);
        double edges = benchmark.scenario("edge cases", EDGES, QUERIES);
        double after = benchmark.scenario("plain", PLAIN, QUERIES);
        Scorecard score = new Scorecard();
        score.atMost("edge cases, against a plain comparison", edges / ((before + after) / 2), 8);
        System.exit(score.exitCode());
    }

    private double scenario(String name, String claim, int queries) throws IOException {
        Path file = Files.writeString(
                FOLDER.resolve("queries.sql"),
                IntStream.range(0, queries)
                        .mapToObj(i -> SHAPES.get(i % SHAPES.size()).formatted(++serial))
                        .collect(Collectors.joining(";\n")));
        String steps = """
                Given the reference is Spark 3.5.7
                And the candidate is Spark 4.1.1
                And the table "orders" from "%1$s/orders.csv"
                And the table "customers" from "%1$s/customers.csv"
                Then every query in "%2$s" has matching results%3$s
                """.formatted(FOLDER, file, claim);
        return timed(name, () -> Scenarios.run(steps).assertPassed());
    }
}
