package io.sparkassay.probe;

import io.sparkassay.config.ByteSize;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** What a figure counts, and how people read it. */
public enum Unit {
    BYTES,
    SECONDS,
    PERCENT,
    NUMBER;

    public String format(double value) {
        return switch (this) {
            case BYTES -> ByteSize.format(value);
            case SECONDS -> plain(value, 3) + " s";
            case PERCENT -> plain(value, 1) + "%";
            case NUMBER -> plain(value, 3);
        };
    }

    /** Without an exponent or trailing zeros. */
    public static String plain(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A CSV cell is empty where nothing was measured. */
    public static String cell(@Nullable Double value) {
        return value == null ? "" : plain(value, 3);
    }
}
