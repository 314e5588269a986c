package io.sparkassay.data.generate;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A few rows that belong together, with keys that no other case has.
 *
 * @param common the rows that all cases of a query share
 * @param twist what makes it an edge case
 */
public record Case(List<Row> own, List<Row> common, Optional<Twist> twist) {
    /** Hard values are tried apart from mild ones, which they would hide in a sum. */
    public enum Tier {
        MILD,
        FAR,
        /** NaN and the infinities. */
        NOT_FINITE,
        /** The limits of a 64-bit number, at which nearly every sum overflows. */
        WIDEST
    }

    /**
     * One value in one column.
     *
     * @param column with its table, as in orders.quantity
     * @param kind such as "zero"
     * @param value as SQL
     * @param counted the condition that finds such rows in the table
     * @param alone whether the rows of other cases could hide it, as they hide a sum of zero
     * @param control the same rows with an ordinary value in its place
     * @param milder for a limit, the same rows with values on the way to it, the nearest last
     */
    public record Twist(
            TableShape table,
            String column,
            String kind,
            String value,
            String counted,
            Tier tier,
            boolean alone,
            Case control,
            List<Supplier<Step>> milder) {}

    /** Rows with a milder value, and the condition that finds the rows whose value lies beyond it. */
    public record Step(Case rows, String beyond) {}

    public boolean runsAlone() {
        return twist.filter(Twist::alone).isPresent();
    }

    public Tier tier() {
        return twist.map(Twist::tier).orElse(Tier.MILD);
    }

    public static List<Row> rowsOf(List<Case> cases) {
        return Stream.concat(
                        cases.stream().map(Case::common).distinct().flatMap(List::stream),
                        cases.stream().flatMap(each -> each.own().stream()))
                .toList();
    }
}
