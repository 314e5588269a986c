package io.sparkassay.compare.large;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RoundingGrid;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructType;

/** SQL that hashes a row in {@link Portable} form: the server's counterpart of {@link ShapeAndFloats}. */
public final class RowHash {
    /** The column with the hash of a row's exact parts. Rows that match have the same one, and form a group. */
    public static final String GROUP = "row_group";

    /** The column with the hash of the exact parts and the grid points of the floats. Rows that share it match. */
    static final String WHOLE = "row_hash";

    static final int FLAGS_PER_MASK = 62;

    private final boolean withFloats;
    private final int depth;
    private final List<String> inputs = new ArrayList<>();
    private final List<String> nullable = new ArrayList<>();

    private RowHash(boolean withFloats, int depth) {
        this.withFloats = withFloats;
        this.depth = depth;
    }

    static String group(List<Column> columns) {
        return exact(columns, IntStream.range(0, columns.size()).boxed().toList());
    }

    static String exact(List<Column> columns, List<Integer> chosen) {
        RowHash hash = new RowHash(false, 0);
        chosen.forEach(i -> hash.add(columns.get(i), columns.get(i).type(), Portable.column(i)));
        return hash.sql();
    }

    /** SQL for {@link #WHOLE}. It builds on {@link #GROUP}, so that no exact column is hashed twice. */
    static String whole(List<Column> columns) {
        RowHash hash = new RowHash(true, 0);
        hash.inputs.add(GROUP);
        IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).approximate())
                .forEach(i -> hash.add(columns.get(i), columns.get(i).type(), Portable.column(i)));
        hash.nullable.clear();
        return hash.sql();
    }

    /** Spark's hashes skip nulls, so masks of which values are null go in too. */
    private String sql() {
        List<String> all = new ArrayList<>(inputs);
        for (int first = 0; first < nullable.size(); first += FLAGS_PER_MASK) {
            List<String> some = nullable.subList(first, Math.min(first + FLAGS_PER_MASK, nullable.size()));
            all.add(IntStream.range(0, some.size())
                    .mapToObj(bit -> "IF(" + some.get(bit) + " IS NULL, " + (1L << bit) + "L, 0L)")
                    .collect(Collectors.joining(" | ")));
        }
        return "xxhash64(" + (all.isEmpty() ? "0" : String.join(", ", all)) + ")";
    }

    private void add(Column column, DataType type, String value) {
        nullable.add(value);
        List<DataType> parts = Types.parts(type);
        String item = "x" + depth;
        RowHash inner = new RowHash(withFloats, depth + 1);
        if (type instanceof StructType) {
            IntStream.range(0, parts.size()).forEach(i -> add(column, parts.get(i), value + "." + Portable.field(i)));
        } else if (type instanceof ArrayType) {
            inner.add(column, parts.get(0), item);
            addItems(value, "transform(%s, %s -> %s)".formatted(value, item, inner.sql()));
        } else if (type instanceof MapType) {
            inner.add(column, parts.get(0), item + ".key");
            inner.add(column, parts.get(1), item + ".value");
            addItems(value, "sort_array(transform(map_entries(%s), %s -> %s))".formatted(value, item, inner.sql()));
        } else if (Types.isFloat(type)) {
            addFloat(column, type, "CAST(" + value + " AS DOUBLE)");
        } else if (!(type instanceof NullType) && (withFloats || column.leeway() == null)) {
            // A value with a margin is no part of its group. It is not rounded, so only equal ones prove a match.
            inputs.add(value);
        }
    }

    /** The size of NULL depends on ANSI mode, which the two sides need not share. */
    private void addItems(String collection, String hashes) {
        inputs.add("IF(%s IS NULL, 0, size(%s))".formatted(collection, collection));
        inputs.add(hashes);
    }

    private void addFloat(Column column, DataType type, String value) {
        if (column.key()) {
            inputs.add(value + " + 0.0D");
        } else if (withFloats) {
            inputs.add(RoundingGrid.within(column.toleranceOf(type)).nearest(value));
        }
    }
}
