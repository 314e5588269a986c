package io.sparkassay.compare.large;

import static org.apache.spark.sql.functions.expr;

import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.ValueStream;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.connect.RelationalGroupedDataset;

/** The totals of a result's parts, from one pass that shuffles nothing but totals. */
public record PartTotals(SortedMap<Long, Part> parts, List<ExecutedOperator> plan) {
    private static final String KEY = "row_part";
    private static final int OF_A_TOTAL = 5;

    /**
     * @param lowBits the sum of the lowest piece of {@link RowHash#WHOLE}
     * @param further the sums that were asked for beside the total
     */
    record Part(RowTotal total, long lowBits, List<Long> further) {}

    /** The query for one part that has all the rows. */
    static Dataset<Row> overAll(ResultQuery source, List<String> terms) {
        return summed(source, source.hashed().groupBy(), terms).selectExpr("0L", "*");
    }

    /** The query for one part for each value of a whole-number key. */
    static Dataset<Row> by(String key, ResultQuery source, Dataset<Row> hashed, List<String> terms) {
        return summed(
                source,
                hashed.selectExpr("*", source.fence().projected(key) + " AS " + KEY)
                        .groupBy(KEY),
                terms);
    }

    static PartTotals read(ResultQuery source, Dataset<Row> query) {
        SortedMap<Long, Part> parts = new TreeMap<>();
        try (ValueStream stream = source.open(query)) {
            stream.forEachRemaining(row -> {
                // A sum of no rows is null.
                List<Long> numbers = row.stream()
                        .map(cell -> cell instanceof Number number ? number.longValue() : 0L)
                        .toList();
                parts.put(numbers.get(0), partOf(numbers.subList(1, numbers.size())));
            });
            return new PartTotals(parts, stream.executedPlan());
        }
    }

    /** One part that has all the rows, from the values of {@link #sums}. */
    static PartTotals of(List<Long> sums, List<ExecutedOperator> plan) {
        return new PartTotals(new TreeMap<>(Map.of(0L, partOf(sums))), plan);
    }

    /** SQL for the aggregates of a total, and then for the sums of these terms. */
    static List<String> sums(ResultQuery source, List<String> terms) {
        Stream<String> pieces = Stream.of(
                piece(RowHash.GROUP, 0), piece(RowHash.WHOLE, 0), piece(RowHash.WHOLE, 1), piece(RowHash.WHOLE, 2));
        return Stream.concat(
                        Stream.of(source.fence().aggregated("count(1)")),
                        Stream.concat(pieces, terms.stream()).map(term -> "sum(" + term + ")"))
                .toList();
    }

    /** SQL for some bits of a hash, so few that their sum cannot overflow. */
    static String piece(String hash, int piece) {
        return "(shiftrightunsigned(%s, %s) & %sL)".formatted(hash, piece * RowTotal.PIECE_BITS, RowTotal.PIECE_MASK);
    }

    public RowTotal total() {
        return RowTotal.of(parts.values().stream().map(Part::total).toList());
    }

    private static Dataset<Row> summed(ResultQuery source, RelationalGroupedDataset grouped, List<String> terms) {
        List<String> sums = sums(source, terms);
        return grouped.agg(
                expr(sums.get(0)),
                sums.stream().skip(1).map(sum -> expr(sum)).toArray(org.apache.spark.sql.Column[]::new));
    }

    private static Part partOf(List<Long> sums) {
        long hash = sums.get(2) + (sums.get(3) << RowTotal.PIECE_BITS) + (sums.get(4) << (2 * RowTotal.PIECE_BITS));
        return new Part(
                new RowTotal(sums.get(0), sums.get(1), hash), sums.get(2), sums.subList(OF_A_TOTAL, sums.size()));
    }
}
