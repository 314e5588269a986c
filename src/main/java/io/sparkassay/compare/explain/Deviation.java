package io.sparkassay.compare.explain;

import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.CellText;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Margin;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.compare.rows.Types;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far apart two finite numbers that should have matched are.
 *
 * @param relative the difference as a share of the larger number
 * @param inSeconds whether they are timestamps
 */
public record Deviation(
        String column,
        String reference,
        String candidate,
        BigDecimal absolute,
        double relative,
        String tolerance,
        boolean inSeconds) {

    /** The deviations between two cells: of the cells if they are exact numbers, and otherwise of the floats inside them. */
    static List<Deviation> between(Column column, @Nullable Object reference, @Nullable Object candidate) {
        if (column.leeway() != null) {
            return beyondMargin(column, reference, candidate);
        }
        if (!Types.holdsFloats(column.type()) && reference instanceof Number a && candidate instanceof Number b) {
            return List.of(of(column, a, b, Tolerance.NONE));
        }
        ShapeAndFloats ours = ShapeAndFloats.ofCell(column, reference);
        ShapeAndFloats theirs = ShapeAndFloats.ofCell(column, candidate);
        List<Deviation> found = new ArrayList<>();
        if (ours.shape().equals(theirs.shape())) {
            double[] a = ours.floats();
            double[] b = theirs.floats();
            boolean single = reference instanceof Float;
            for (int i = 0; i < a.length; i++) {
                Tolerance tolerance = ours.tolerances().get(i);
                if (Double.isFinite(a[i]) && Double.isFinite(b[i]) && !tolerance.accepts(a[i], b[i])) {
                    found.add(
                            single
                                    ? of(column, (float) a[i], (float) b[i], tolerance)
                                    : of(column, a[i], b[i], tolerance));
                }
            }
        }
        return found;
    }

    private static List<Deviation> beyondMargin(Column column, @Nullable Object reference, @Nullable Object candidate) {
        BigDecimal a = Margin.numberOf(reference);
        BigDecimal b = Margin.numberOf(candidate);
        return reference == null || candidate == null || a == null || b == null
                ? List.of()
                : List.of(of(column, reference, candidate, new BothSides<>(a, b), String.valueOf(column.leeway())));
    }

    private static Deviation of(Column column, Number reference, Number candidate, Tolerance tolerance) {
        BothSides<BigDecimal> numbers =
                new BothSides<>(reference, candidate).map(each -> new BigDecimal(each.toString()));
        return of(column, reference, candidate, numbers, tolerance.toString());
    }

    private static Deviation of(
            Column column, Object reference, Object candidate, BothSides<BigDecimal> numbers, String tolerance) {
        BigDecimal a = numbers.reference();
        BigDecimal b = numbers.candidate();
        BigDecimal absolute = a.subtract(b).abs();
        double relative =
                absolute.divide(a.abs().max(b.abs()), MathContext.DECIMAL64).doubleValue();
        return new Deviation(
                column.name(),
                CellText.ofLeaf(reference),
                CellText.ofLeaf(candidate),
                absolute,
                relative,
                tolerance,
                !(reference instanceof Number));
    }
}
