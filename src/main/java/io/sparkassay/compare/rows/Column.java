package io.sparkassay.compare.rows;

import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.FloatType;
import org.jspecify.annotations.Nullable;

/**
 * A column under comparison, with the tolerances of the FLOAT and DOUBLE values at any depth in it.
 *
 * @param leeway what a rule allows a DECIMAL or a timestamp column, which is otherwise exact
 */
public record Column(
        String name, DataType type, Tolerance ofFloat, Tolerance ofDouble, boolean key, Rules.@Nullable Leeway leeway) {
    public static Column plain(String name, DataType type) {
        return new Column(name, type, Tolerance.FLOAT, Tolerance.DOUBLE, false, null);
    }

    public static Column key(String name, DataType type) {
        return new Column(name, type, Tolerance.NONE, Tolerance.NONE, true, null);
    }

    public Tolerance toleranceOf(DataType floatType) {
        return floatType instanceof FloatType ? ofFloat : ofDouble;
    }

    /** Whether two values may differ and still match. */
    public boolean approximate() {
        return !key && (leeway != null || Types.holdsFloats(type));
    }

    /** Whether each value is one number with a tolerance, so that sorting brings values that match together. */
    public boolean isOneNumber() {
        return leeway != null || Types.isFloat(type);
    }

    public Optional<Margin> margin() {
        return Optional.ofNullable(leeway).map(allowed -> Margin.of(allowed, type));
    }

    public boolean hasDefaultTolerance() {
        return leeway == null && (!Types.holdsFloats(type) || equals(plain(name, type)));
    }

    /** Whether all values that match by default also match here. */
    public boolean acceptsTheDefault() {
        return !Types.holds(type, part -> Types.isFloat(part) && !covers(toleranceOf(part), part));
    }

    private boolean covers(Tolerance tolerance, DataType floatType) {
        Tolerance usual = plain(name, type).toleranceOf(floatType);
        return tolerance.relative() >= usual.relative() && tolerance.absolute() >= usual.absolute();
    }
}
