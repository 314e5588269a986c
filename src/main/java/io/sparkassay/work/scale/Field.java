package io.sparkassay.work.scale;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The columns of the customer records. */
public enum Field {
    DAY_OF_MONTH(new NumberNotation.Whole(1, 31), "a day from 1 to 31"),
    HEIGHT(new NumberNotation.Tenths("(?:0|[1-9][0-9]{0,2})\\.[0-9]", "cm"), "a height like 175.5cm"),
    ACCOUNT_BALANCE(new NumberNotation.Dollars(false), "an amount like $5,432.10"),
    NET_PROFIT(new NumberNotation.Dollars(true), "an amount like $5,432.10 or -$5,432.10"),
    CUSTOMER_RATINGS(
            new NumberNotation.Tenths("(?:[0-4]\\.[0-9]|5\\.0)", "stars"), "a rating like 4.2stars, up to 5.0"),
    LEADERBOARD_RANK(new NumberNotation.Whole(1, 100_000), "a rank from 1 to 100,000");

    public static final List<Field> ALL = List.of(values());

    @SuppressWarnings("ImmutableEnumChecker") // Every notation is a record of numbers and text.
    private final NumberNotation notation;

    private final String expected;

    Field(NumberNotation notation, String expected) {
        this.notation = notation;
        this.expected = expected;
    }

    /** A list of SQL expressions, with those of each field on a line of their own. */
    static String each(Function<Field, String> expressions) {
        return Arrays.stream(values()).map(expressions).collect(Collectors.joining(",\n  "));
    }

    public String column() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Its place among the columns, from 0. */
    int position() {
        return ALL.indexOf(this);
    }

    NumberNotation notation() {
        return notation;
    }

    String expected() {
        return expected;
    }

    /** The column's value in its smallest unit, or NULL if it is malformed. */
    String parsed() {
        return "if(" + notation.isWellFormed(column()) + ", " + notation.read(column()) + ", NULL)";
    }
}
