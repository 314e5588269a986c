package io.sparkassay.compare.rows;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * How far apart two DECIMALs, or two timestamps in seconds, may be: {@code |a - b| <= amount + share * max(|a|, |b|)}.
 * Nothing in it is rounded, so a cent counts at any size.
 *
 * @param scale how many digits the values have after the point
 */
public record Margin(BigDecimal share, BigDecimal amount, int scale) {
    /** Three doubles add up to any whole number of 38 digits. */
    static final int DOUBLES = 3;

    private static final int MICROSECOND_DIGITS = 6;
    private static final int NANOSECOND_DIGITS = 9;

    /** More than converting a value to a double can change it by, as a share of its size. */
    private static final double ROUNDING = 1e-14;

    static Margin of(Rules.Leeway leeway, DataType type) {
        BigDecimal size = BigDecimal.valueOf(leeway.size());
        int scale = type instanceof DecimalType decimal ? decimal.scale() : MICROSECOND_DIGITS;
        return leeway.unit() == Rules.Leeway.Unit.SHARE
                ? new Margin(size, BigDecimal.ZERO, scale)
                : new Margin(BigDecimal.ZERO, size, scale);
    }

    static boolean isTimestamp(DataType type) {
        return type instanceof TimestampType || type instanceof TimestampNTZType;
    }

    /** A DECIMAL as it is, and a timestamp as its seconds since 1970. Null for any other value. */
    public static @Nullable BigDecimal numberOf(@Nullable Object value) {
        if (value instanceof LocalDateTime local) {
            return numberOf(local.toInstant(ZoneOffset.UTC));
        }
        if (value instanceof Instant instant) {
            return BigDecimal.valueOf(instant.getEpochSecond())
                    .add(BigDecimal.valueOf(instant.getNano(), NANOSECOND_DIGITS));
        }
        return value instanceof BigDecimal decimal ? decimal : null;
    }

    /** SQL for a DOUBLE near {@link #numberOf} a value, whatever the session's time zone. */
    public static String asDouble(DataType type, String value) {
        if (type instanceof TimestampNTZType) {
            return ("(unix_date(CAST(%1$s AS DATE)) * 86400D + hour(%1$s) * 3600 + minute(%1$s) * 60"
                            + " + CAST(extract(SECOND FROM %1$s) AS DOUBLE))")
                    .formatted(value);
        }
        return type instanceof TimestampType ? "(unix_micros(" + value + ") / 1e6D)" : "CAST(" + value + " AS DOUBLE)";
    }

    /** Accepts the results of {@link #asDouble} for all values that match, and for a few more. */
    public Tolerance loosely() {
        return loosely(0);
    }

    /** The same for the first of the doubles that {@link #split} gives. It carries this margin, which has the last word. */
    Tolerance ofFirstDouble() {
        return loosely(scale);
    }

    private Tolerance loosely(int shift) {
        BigDecimal lastDigit = BigDecimal.ONE.movePointLeft(scale);
        double absolute = amount.add(lastDigit).scaleByPowerOfTen(shift).doubleValue();
        return new Tolerance(share.doubleValue() + ROUNDING, absolute * (1 + ROUNDING), this);
    }

    /** Doubles that add up to the number without its point. They sort as the numbers do. */
    double[] split(BigDecimal number) {
        BigDecimal rest = number.movePointRight(scale).setScale(0, RoundingMode.FLOOR);
        double[] parts = new double[DOUBLES];
        for (int i = 0; i < DOUBLES && rest.signum() != 0; i++) {
            parts[i] = rest.toBigInteger().doubleValue();
            rest = rest.subtract(new BigDecimal(parts[i]));
        }
        return parts;
    }

    /** Judges the two numbers whose doubles begin at this index. */
    boolean accepts(double[] ours, double[] theirs, int from) {
        BigDecimal a = joined(ours, from);
        BigDecimal b = joined(theirs, from);
        return a.subtract(b).abs().compareTo(amount.add(share.multiply(a.abs().max(b.abs())))) <= 0;
    }

    private BigDecimal joined(double[] parts, int from) {
        BigDecimal whole = BigDecimal.ZERO;
        for (int i = from; i < from + DOUBLES; i++) {
            whole = whole.add(new BigDecimal(parts[i]));
        }
        return whole.movePointLeft(scale);
    }
}
