package io.sparkassay.compare.rows;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.jspecify.annotations.Nullable;

/**
 * A row or a cell, taken apart into what must be equal and what must be near. This is the definition of a match: two
 * values match when their shapes are equal and their floats are pairwise within tolerance. A DECIMAL or a
 * timestamp that has a {@link Margin} takes part as floats that add up to it.
 */
public final class ShapeAndFloats {
    /** Stands in a shape where a value has nothing exact but its presence. */
    private enum Mark {
        NULL,
        FLOAT
    }

    private final List<Object> shape = new ArrayList<>();
    private final List<Tolerance> tolerances = new ArrayList<>();
    private double[] floats = new double[1];

    private ShapeAndFloats() {}

    public static ShapeAndFloats ofRow(List<Column> columns, List<Object> row) {
        ShapeAndFloats flat = new ShapeAndFloats();
        for (int i = 0; i < columns.size(); i++) {
            flat.add(columns.get(i), columns.get(i).type(), row.get(i));
        }
        return flat;
    }

    public static ShapeAndFloats ofCell(Column column, @Nullable Object value) {
        return of(column, column.type(), value);
    }

    /** Plain floats are not taken apart, since this may be asked of a billion cells. */
    public static boolean cellsMatch(Column column, @Nullable Object ours, @Nullable Object theirs) {
        if (!column.key() && Types.isFloat(column.type()) && ours instanceof Number a && theirs instanceof Number b) {
            return column.toleranceOf(column.type()).accepts(a.doubleValue(), b.doubleValue());
        }
        return ofCell(column, ours).matches(ofCell(column, theirs));
    }

    private static ShapeAndFloats of(Column column, DataType type, @Nullable Object value) {
        ShapeAndFloats flat = new ShapeAndFloats();
        flat.add(column, type, value);
        return flat;
    }

    /** Every exact value, null and length, in order. Equal shapes have the same floats in the same places. */
    public List<Object> shape() {
        return shape;
    }

    public double[] floats() {
        return floats.length == tolerances.size() ? floats : Arrays.copyOf(floats, tolerances.size());
    }

    public List<Tolerance> tolerances() {
        return tolerances;
    }

    public boolean matches(ShapeAndFloats other) {
        return shape.equals(other.shape) && near(tolerances, floats, other.floats);
    }

    static boolean near(List<Tolerance> tolerances, double[] a, double[] b) {
        for (int i = 0; i < tolerances.size(); i++) {
            Tolerance tolerance = tolerances.get(i);
            Margin exact = tolerance.exact();
            if (!tolerance.accepts(a[i], b[i]) || (exact != null && !exact.accepts(a, b, i))) {
                return false;
            }
        }
        return true;
    }

    private void add(Column column, DataType type, @Nullable Object value) {
        if (value == null) {
            shape.add(Mark.NULL);
        } else if (value instanceof List<?> items) {
            shape.add(items.size());
            addItems(column, type, items);
        } else if (value instanceof Double || value instanceof Float) {
            // Adding zero turns -0.0 into 0.0.
            addFloat(column, type, ((Number) value).doubleValue() + 0.0);
        } else {
            addExact(column, value);
        }
    }

    private void addExact(Column column, Object value) {
        BigDecimal number = column.leeway() == null ? null : Margin.numberOf(value);
        if (number == null) {
            shape.add(value);
            return;
        }
        Margin margin = column.margin().orElseThrow();
        double[] parts = margin.split(number);
        for (int i = 0; i < parts.length; i++) {
            addFloat(parts[i], i == 0 ? margin.ofFirstDouble() : Tolerance.ANY);
        }
    }

    private void addFloat(Column column, DataType type, double value) {
        if (column.key()) {
            shape.add(value);
        } else {
            addFloat(value, column.toleranceOf(type));
        }
    }

    private void addFloat(double value, Tolerance tolerance) {
        if (tolerances.size() == floats.length) {
            floats = Arrays.copyOf(floats, floats.length * 2);
        }
        floats[tolerances.size()] = value;
        tolerances.add(tolerance);
        shape.add(Mark.FLOAT);
    }

    private void addItems(Column column, DataType type, List<?> items) {
        List<DataType> parts = Types.parts(type);
        if (type instanceof MapType) {
            addEntries(column, parts, items);
            return;
        }
        for (int i = 0; i < items.size(); i++) {
            add(column, parts.get(type instanceof ArrayType ? 0 : i), items.get(i));
        }
    }

    private void addEntries(Column column, List<DataType> parts, List<?> entries) {
        record Entry(ShapeAndFloats key, List<?> pair) {}
        List<Entry> sorted = entries.stream()
                .map(entry -> (List<?>) entry)
                .map(pair -> new Entry(of(column, parts.get(0), pair.get(0)), pair))
                .sorted(Comparator.comparing(Entry::key, ShapeAndFloats::order))
                .toList();
        for (Entry entry : sorted) {
            add(column, parts.get(0), entry.pair().get(0));
            add(column, parts.get(1), entry.pair().get(1));
        }
    }

    /** Any total order serves, so long as floats go by size: then near keys stand in the same places. */
    private static int order(ShapeAndFloats a, ShapeAndFloats b) {
        int byShape = Arrays.compare(
                a.shape.toArray(),
                b.shape.toArray(),
                Comparator.comparing((Object part) -> part instanceof Mark).thenComparing(CellText::ofLeaf));
        return byShape != 0 ? byShape : Arrays.compare(a.floats(), b.floats());
    }
}
