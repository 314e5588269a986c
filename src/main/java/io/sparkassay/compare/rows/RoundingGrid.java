package io.sparkassay.compare.rows;

/**
 * Rounds floats so finely that two which round to the same point are within tolerance. The converse does not hold:
 * near floats may lie on either side of a grid line.
 *
 * <p>The rounding is plain IEEE arithmetic, which gives the same bits on every engine and costs far less than a
 * logarithm. It goes to the nearest point, so round numbers, which data is full of, lie far from any line.
 *
 * @param small below this size the grid is even, and the absolute tolerance sets its step
 * @param shifter adding and then subtracting this rounds a small value to that step
 * @param splitter Veltkamp's constant, which rounds a larger value to fewer significant bits
 */
public record RoundingGrid(double small, double shifter, double splitter) {
    /** Above this, multiplying by the splitter could overflow. Such values, and NaN, stay as they are. */
    static final double HUGE = 1e290;

    private static final int DOUBLE_BITS = 53;

    /** Leaves room for the rounding of the tolerance's own formula. */
    private static final double MARGIN = 0.99;

    public static RoundingGrid within(Tolerance tolerance) {
        // Rounding to k bits moves a value by at most 2^-k of itself, and each of the two values may move.
        int bits = 1 - Math.getExponent(tolerance.relative() * MARGIN);
        double splitter = bits > DOUBLE_BITS - 2 ? 1 : Math.scalb(1.0, DOUBLE_BITS - bits) + 1;
        if (tolerance.absolute() < Double.MIN_NORMAL) {
            return new RoundingGrid(Double.MIN_NORMAL, 0, splitter);
        }
        double step = Math.scalb(1.0, Math.getExponent(Math.min(tolerance.absolute(), 1e270) * MARGIN));
        double small = Math.min(tolerance.absolute() / tolerance.relative(), Math.scalb(step, DOUBLE_BITS - 3));
        return new RoundingGrid(small, Math.scalb(1.5 * step, DOUBLE_BITS - 1), splitter);
    }

    public double nearest(double x) {
        if (Math.abs(x) < small) {
            return (x + shifter) - shifter;
        }
        return Math.abs(x) < HUGE ? x * splitter - (x * splitter - x) : x;
    }

    /** How near to a line, as a share of their size, this share of all values lie at most. */
    public double bandHolding(double share) {
        return share * Math.scalb(splitter, -DOUBLE_BITS) / 2;
    }

    /** SQL for whether a DOUBLE would round otherwise if it moved by this share of its size. */
    public String nearALine(String x, double band) {
        return nearest("(%s * %sD)".formatted(x, 1 - band)) + " <> " + nearest("(%s * %sD)".formatted(x, 1 + band));
    }

    /** SQL for the grid point nearest to a DOUBLE expression. It is never -0.0. */
    public String nearest(String x) {
        String shifted = "(%s + %sD) - %sD".formatted(x, shifter, shifter);
        String split = "%s * %sD - (%s * %sD - %s)".formatted(x, splitter, x, splitter, x);
        return "CASE WHEN abs(%s) < %sD THEN %s WHEN abs(%s) < %sD THEN %s ELSE %s END"
                .formatted(x, small, shifted, x, HUGE, split, x);
    }
}
