package io.sparkassay.compare.rows;

import io.sparkassay.config.AssayException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How far apart two floats may be: {@code |a - b| <= absolute + relative * max(|a|, |b|)}.
 *
 * @param exact the stricter rule, where the floats only stand in for DECIMALs or timestamps
 */
public record Tolerance(
        double relative, double absolute, @Nullable Margin exact) {
    static final double FLOOR = 1e-12;
    public static final Tolerance DOUBLE = new Tolerance(1e-9, FLOOR);
    public static final Tolerance FLOAT = new Tolerance(1e-5, FLOOR);
    public static final Tolerance NONE = new Tolerance(0, 0);
    static final Tolerance ANY = new Tolerance(0, Double.POSITIVE_INFINITY);

    public Tolerance(double relative, double absolute) {
        this(relative, absolute, null);
    }

    /** Within a share of the larger value, such as 0.01. */
    public static Tolerance relative(double share) {
        if (!(share >= 0 && share < 1)) {
            throw refusal(share * 100);
        }
        return new Tolerance(share, FLOOR);
    }

    public static Tolerance percent(double percent) {
        if (!(percent >= 0 && percent < 100)) {
            throw refusal(percent);
        }
        return relative(BigDecimal.valueOf(percent).movePointLeft(2).doubleValue());
    }

    private static AssayException refusal(double percent) {
        return AssayException.badInput("A tolerance must be at least 0% and less than 100%, not " + percent
                + "%. At 100% any two numbers of one sign would match.");
    }

    /** NaN matches NaN, and an infinity only itself. */
    public boolean accepts(double a, double b) {
        if (Double.isFinite(a) && Double.isFinite(b)) {
            return Math.abs(a - b) <= allowance(Math.max(Math.abs(a), Math.abs(b)));
        }
        return Double.compare(a, b) == 0;
    }

    double allowance(double magnitude) {
        return absolute + relative * magnitude;
    }

    @Override
    public String toString() {
        if (equals(NONE)) {
            return "none";
        }
        if (absolute != FLOOR) {
            return number(BigDecimal.valueOf(absolute)) + " absolute";
        }
        BigDecimal share = BigDecimal.valueOf(relative);
        return relative < 1e-4 ? number(share) + " relative" : number(share.movePointRight(2)) + "%";
    }

    private static String number(BigDecimal value) {
        BigDecimal bare = value.stripTrailingZeros();
        return bare.scale() < 0 ? bare.toPlainString() : bare.toString().replace('E', 'e');
    }
}
