package io.sparkassay.compare;

import io.sparkassay.compare.rows.CellText;
import io.sparkassay.compare.rows.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A table of random types and values, with many duplicates, and the ways to change it. */
public record RandomTable(List<DataType> types, List<List<Object>> rows) {
    /** A change that no comparison may miss. */
    enum Fault {
        CELL_CHANGED,
        ROW_LOST,
        ROW_REPEATED,
        ROW_REPLACED_BY_ANOTHER
    }

    static Arbitrary<RandomTable> tables(int fewestColumns, int mostRows) {
        Arbitrary<List<DataType>> types =
                types(2).list().ofMinSize(fewestColumns).ofMaxSize(fewestColumns + 4);
        return Combinators.combine(types, Arbitraries.integers().between(1, mostRows), Arbitraries.longs())
                .as((chosen, size, seed) -> filled(chosen, size, new RandomValues(new Random(seed))));
    }

    public static Arbitrary<DataType> types(int depth) {
        Arbitrary<DataType> leaves = Arbitraries.of(RandomValues.LEAVES);
        if (depth == 0) {
            return leaves;
        }
        Arbitrary<DataType> inner = types(depth - 1);
        return Arbitraries.oneOf(
                leaves,
                leaves,
                inner.map(DataTypes::createArrayType),
                Combinators.combine(leaves, inner).as(DataTypes::createMapType),
                Combinators.combine(inner, inner)
                        .as((a, b) -> new StructType().add("a", a).add("b", b)));
    }

    private static RandomTable filled(List<DataType> types, int size, RandomValues values) {
        List<List<Object>> rows = new ArrayList<>();
        while (rows.size() < size) {
            rows.add(
                    rows.size() % 4 == 3
                            ? rows.get(rows.size() / 2)
                            : types.stream().map(values::any).toList());
        }
        return new RandomTable(types, rows);
    }

    List<Column> columns() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> Column.plain("c" + i, types.get(i)))
                .toList();
    }

    /** The rows and map entries in another order, with every float moved by up to a tenth of its tolerance. */
    RandomTable disguised(Random random) {
        RandomValues values = new RandomValues(random);
        List<List<Object>> changed = new ArrayList<>();
        for (List<Object> row : rows) {
            changed.add(IntStream.range(0, types.size())
                    .mapToObj(i -> values.disguised(types.get(i), row.get(i)))
                    .toList());
        }
        Collections.shuffle(changed, random);
        return new RandomTable(types, changed);
    }

    RandomTable with(Fault fault, Random random) {
        List<List<Object>> changed = new ArrayList<>(rows);
        int at = random.nextInt(rows.size());
        List<Object> victim = rows.get(at);
        List<Object> damaged = new ArrayList<>(victim);
        int column = random.nextInt(types.size());
        damaged.set(column, new RandomValues(random).other(types.get(column), victim.get(column)));
        switch (fault) {
            case CELL_CHANGED -> changed.set(at, damaged);
            case ROW_LOST -> changed.remove(at);
            case ROW_REPEATED -> changed.add(victim);
            case ROW_REPLACED_BY_ANOTHER ->
                changed.set(
                        at,
                        rows.stream()
                                .filter(row -> !text(row).equals(text(victim)))
                                .findFirst()
                                .orElse(damaged));
        }
        return new RandomTable(types, changed);
    }

    /** Text that is the same just for rows that match, given how far apart the random values lie. */
    private String text(List<Object> row) {
        return IntStream.range(0, types.size())
                .mapToObj(i -> CellText.of(types.get(i), row.get(i)))
                .toList()
                .toString()
                .replace("-0.0", "0.0");
    }

    String sql() {
        String names = columns().stream().map(Column::name).collect(Collectors.joining(", "));
        List<List<Object>> all = rows.isEmpty() ? List.of(Collections.nCopies(types.size(), null)) : rows;
        String values = all.stream()
                .map(row -> IntStream.range(0, types.size())
                        .mapToObj(i -> RandomValues.sql(types.get(i), row.get(i)))
                        .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(", "));
        return "SELECT * FROM VALUES " + values + " AS t(" + names + ") WHERE " + !rows.isEmpty();
    }
}
