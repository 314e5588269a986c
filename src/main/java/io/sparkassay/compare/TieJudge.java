package io.sparkassay.compare;

import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.large.CachedCopy;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RowNumbers;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.connect.Schemas;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.types.DataType;

/**
 * Judges whether two results that come in different orders differ only among ties. Each side's sort keys give each
 * place in its result a rank: the first place with the same keys. The rows that the side really returned take the ranks
 * of their places, and must then match in any order.
 */
final class TieJudge implements AutoCloseable {
    private static final String PLACE = "row_place";

    private final BothSides<Result> results;
    private final BothSides<SortKeys> keys;
    private final BothSides<CachedCopy> copies;
    private final Rules rules;

    /** The keys that hold floats, or are columns with a margin. */
    private final List<Integer> floats;

    /** Rows that hold their place, the compared columns, and then the other cells of {@link #ranks}. */
    interface RankedRows {
        /** Judges the cells at these indexes as these columns, in any order. */
        RowJudgement judge(List<Integer> cells, List<Column> columns);
    }

    private TieJudge(BothSides<Result> results, BothSides<SortKeys> keys, Rules rules) {
        this.results = results;
        this.keys = keys;
        this.rules = rules;
        this.copies = results.map(result -> new CachedCopy(result.source()));
        this.floats = IntStream.range(0, keys.reference().places().size())
                .filter(key -> mayBeNoisy(key)
                        && keys.map(side -> Types.name(typeOf(side, key))).same())
                .boxed()
                .toList();
    }

    /**
     * Judges the rows with their ties in any order. Empty if the rules allow no ties or the sides do not sort alike.
     *
     * @param joined puts the ranks beside the rows, by place
     */
    static Optional<RowJudgement> judge(
            BothSides<Result> results, Rules rules, Function<BothSides<Dataset<Row>>, RankedRows> joined) {
        if (rules.order() != Rules.RowOrder.OF_THE_QUERY) {
            return Optional.empty();
        }
        BothSides<Optional<SortKeys>> keys = results.atOnce(SortKeys::of);
        if (!keys.map(side -> side.map(found -> found.places().size())).same()) {
            return Optional.empty();
        }
        try (TieJudge ties = new TieJudge(results, keys.map(Optional::orElseThrow), rules)) {
            ties.copies.atOnce(ties.keys, (copy, side) -> copy.fill(side.rows()));
            if (!ties.copies.map(CachedCopy::size).equals(results.map(Result::rows))) {
                return Optional.empty();
            }
            RowJudgement judgement = ties.judge(joined.apply(ties.copies.with(results, ties::ranks)));
            ties.copies.reference().requireIntact();
            ties.copies.candidate().requireIntact();
            return Optional.of(judgement);
        }
    }

    private boolean mayBeNoisy(int key) {
        ComparedColumns compared = ComparedColumns.of(results.reference().schema(), rules);
        int selected = selected(compared, key);
        return Types.holdsFloats(typeOf(keys.reference(), key))
                || (selected >= 0 && compared.columns().get(selected).approximate());
    }

    /** Where the key stands among the compared columns, or -1. */
    private int selected(ComparedColumns compared, int key) {
        return keys.map(side -> side.places().get(key)).same()
                ? compared.positions().indexOf(keys.reference().places().get(key))
                : -1;
    }

    /** For each place: itself, its rank by all keys, and for each float key its rank by the keys before and its value. */
    private Dataset<Row> ranks(CachedCopy copy, Result result) {
        List<String> cells =
                new ArrayList<>(List.of(PLACE, rankBy(keys.reference().places().size())));
        floats.forEach(key -> cells.addAll(List.of(rankBy(key), SortKeys.name(key))));
        Dataset<Row> ranks =
                copy.rows().selectExpr("*", copy.position() + " AS " + PLACE).selectExpr(cells.toArray(String[]::new));
        return Portable.of(
                ranks, Schemas.of(result.source().session(), result.source().what(), ranks));
    }

    /** Spark decides which keys are equal, so collations count as they do in the sort. */
    private static String rankBy(int keyCount) {
        return keyCount == 0
                ? "1L"
                : IntStream.range(0, keyCount)
                        .mapToObj(SortKeys::name)
                        .collect(Collectors.joining(", ", "min(" + PLACE + ") OVER (PARTITION BY ", ")"));
    }

    private RowJudgement judge(RankedRows rows) {
        ComparedColumns compared = ComparedColumns.of(results.reference().schema(), rules);
        List<Column> numbered = RowNumbers.numbered(compared.columns());
        int firstRank = numbered.size();
        RowJudgement exact = rows.judge(cells(firstRank, firstRank), numbered);
        for (int i = 0; i < floats.size() && !exact.matches(); i++) {
            int key = floats.get(i);
            int rank = firstRank + 1 + 2 * i;
            // A selected key is read from the rows themselves, since its noise may be another in each execution.
            int selected = selected(compared, key);
            int value = selected < 0 ? rank + 1 : selected + 1;
            Column near = selected < 0
                    ? ComparedColumns.column("(sort key)", typeOf(keys.reference(), key), rules)
                    : numbered.get(value);
            List<Integer> cells = plus(cells(rank, firstRank), value);
            boolean noisy = !rows.judge(cells, plus(numbered, Column.key(near.name(), near.type())))
                    .matches();
            if (noisy) {
                // Noise can reorder near values, and then the keys after this one decide nothing among them.
                boolean onlyNearRowsMoved =
                        rows.judge(cells, plus(numbered, near)).matches()
                                && rows.judge(List.of(0, value), List.of(RowNumbers.POSITION, near))
                                        .matches();
                return onlyNearRowsMoved ? RowJudgement.match(true) : exact;
            }
        }
        return exact;
    }

    /** A rank in place of the row's number, and the compared columns. */
    private static List<Integer> cells(int rank, int width) {
        return IntStream.range(0, width).mapToObj(i -> i == 0 ? rank : i).toList();
    }

    private static <T> List<T> plus(List<T> first, T last) {
        return Stream.concat(first.stream(), Stream.of(last)).toList();
    }

    private static DataType typeOf(SortKeys keys, int key) {
        return keys.schema().fields()[key].dataType();
    }

    @Override
    public void close() {
        copies.reference().close();
        copies.candidate().close();
    }
}
