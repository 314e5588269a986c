package io.sparkassay.compare.rows;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.FloatType;

/** A column under comparison, with the tolerances of the FLOAT and DOUBLE values at any depth in it. */
public record Column(String name, DataType type, Tolerance ofFloat, Tolerance ofDouble, boolean key) {
    public static Column plain(String name, DataType type) {
        return new Column(name, type, Tolerance.FLOAT, Tolerance.DOUBLE, false);
    }

    public static Column key(String name, DataType type) {
        return new Column(name, type, Tolerance.NONE, Tolerance.NONE, true);
    }

    public Tolerance toleranceOf(DataType floatType) {
        return floatType instanceof FloatType ? ofFloat : ofDouble;
    }

    /** Whether two values may differ and still match. */
    public boolean approximate() {
        return !key && Types.holdsFloats(type);
    }

    public boolean hasDefaultTolerance() {
        return !Types.holdsFloats(type) || equals(plain(name, type));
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
