package io.sparkassay.work.scale;

import io.sparkassay.connect.Sql;

/**
 * How a number is written in a column, as SQL that reads and writes it. The number is always whole, counted in the
 * notation's smallest unit (cents or tenths), so no step of the round trip rounds anything away.
 */
sealed interface NumberNotation {
    int decimals();

    /** True only for text that {@link #write} gives back letter for letter. */
    String isWellFormed(String value);

    String read(String value);

    /** NULL for NULL. */
    String write(String units);

    /** The value's bytes in Parquet's plain encoding. */
    default String bytes(String value) {
        return "coalesce(4 + octet_length(" + value + "), 0)";
    }

    /** An INT within limits. */
    record Whole(int lowest, int highest) implements NumberNotation {
        @Override
        public int decimals() {
            return 0;
        }

        @Override
        public String isWellFormed(String value) {
            return value + " BETWEEN " + lowest + " AND " + highest;
        }

        @Override
        public String read(String value) {
            return "CAST(" + value + " AS BIGINT)";
        }

        @Override
        public String write(String units) {
            return "CAST(" + units + " AS INT)";
        }

        @Override
        public String bytes(String value) {
            return "if(" + value + " IS NULL, 0, 4)";
        }
    }

    /** One decimal and a unit, as in 175.5cm. {@code number} is the regular expression for what precedes the unit. */
    record Tenths(String number, String unit) implements NumberNotation {
        @Override
        public int decimals() {
            return 1;
        }

        @Override
        public String isWellFormed(String value) {
            return matches(value, number + unit);
        }

        @Override
        public String read(String value) {
            return without(value, unit, ".");
        }

        @Override
        public String write(String units) {
            return "concat(" + text(units + " DIV 10") + ", '.', " + text(units + " % 10") + ", '" + unit + "')";
        }
    }

    /** Dollars below a trillion, as in -$5,432.10. A DOUBLE between 0 and 1 still tells their cents apart. */
    record Dollars(boolean signed) implements NumberNotation {
        @Override
        public int decimals() {
            return 2;
        }

        @Override
        public String isWellFormed(String value) {
            String amount = "\\$(?:0|[1-9][0-9]{0,2}(?:,[0-9]{3}){0,3})\\.[0-9]{2}";
            return signed ? matches(value, "-?" + amount) + " AND " + value + " <> '-$0.00'" : matches(value, amount);
        }

        @Override
        public String read(String value) {
            return without(value, "$", ",", ".");
        }

        /** Dollars and cents apart, because a number with decimals would go through a DOUBLE. */
        @Override
        public String write(String units) {
            String dollars = "format_number(abs(" + units + ") DIV 100, 0)";
            String sign = signed ? "if(" + units + " < 0, '-$', '$')" : "'$'";
            String cents = "substr(" + text("abs(" + units + ") % 100 + 100") + ", 2)";
            return "concat(" + sign + ", " + dollars + ", '.', " + cents + ")";
        }
    }

    private static String matches(String value, String pattern) {
        return value + " RLIKE " + Sql.literal("\\A" + pattern + "\\z");
    }

    private static String without(String value, String... marks) {
        String digits = value;
        for (String mark : marks) {
            digits = "replace(" + digits + ", '" + mark + "', '')";
        }
        return "CAST(" + digits + " AS BIGINT)";
    }

    private static String text(String number) {
        return "CAST(" + number + " AS STRING)";
    }
}
