package io.sparkassay.compare.rows;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario adds to the definition of a match.
 *
 * @param relative replaces the default relative tolerance of FLOAT and DOUBLE
 * @param leeway tolerances of single columns, which win over {@code relative}
 * @param keys columns that identify a row. They pair rows in an explanation, and are compared without tolerance
 */
public record Rules(
        RowOrder order,
        @Nullable Double relative,
        Map<String, Leeway> leeway,
        List<String> ignored,
        List<String> keys) {
    public static final Rules DEFAULT = new Rules(RowOrder.ANY, null, Map.of(), List.of(), List.of());

    /** How much of the rows' order counts. */
    public enum RowOrder {
        ANY,
        /** What the query's top-level ORDER BY decides, which leaves ties in any order. */
        OF_THE_QUERY,
        EXACT
    }

    /** One column's tolerance: a share of the value, an amount, or a time. */
    public record Leeway(double size, Unit unit) {
        /** What the size is measured in. */
        public enum Unit {
            SHARE,
            AMOUNT,
            SECONDS
        }

        Tolerance over(Tolerance usual) {
            // An amount keeps the usual share beside it, or 1.78 - 1.77 would exceed 0.01 by its rounding.
            return unit == Unit.SHARE ? new Tolerance(size, usual.absolute()) : new Tolerance(usual.relative(), size);
        }

        /** Whether it gives a {@link Margin} to a column of this type. */
        boolean widens(DataType type) {
            return unit == Unit.SECONDS ? Margin.isTimestamp(type) : type instanceof DecimalType;
        }

        boolean serves(DataType type) {
            return widens(type) || (unit != Unit.SECONDS && Types.holdsFloats(type));
        }

        @Override
        public String toString() {
            return unit == Unit.SECONDS
                    ? Words.exact(size) + " s"
                    : over(Tolerance.DOUBLE).toString();
        }
    }

    public Rules inOrder() {
        return with(RowOrder.EXACT);
    }

    /** Compares the order of a query with a top-level ORDER BY, with ties in any order. It loosens no other rule. */
    public Rules asQueryOrders() {
        return order == RowOrder.EXACT ? this : with(RowOrder.OF_THE_QUERY);
    }

    /** The rules that apply to this query, so that a comparison claims no order that it did not look at. */
    public Rules forQuery(String sql) {
        return order == RowOrder.OF_THE_QUERY && !Statement.of(sql).isOrdered() ? with(RowOrder.ANY) : this;
    }

    public boolean ordered() {
        return order != RowOrder.ANY;
    }

    public Rules withinPercent(double percent) {
        return new Rules(order, Tolerance.percent(percent).relative(), leeway, ignored, keys);
    }

    public Rules withinPercent(String column, double percent) {
        return with(column, new Leeway(Tolerance.percent(percent).relative(), Leeway.Unit.SHARE));
    }

    public Rules withinAmount(String column, double amount) {
        return with(column, new Leeway(checked(amount), Leeway.Unit.AMOUNT));
    }

    public Rules withinSeconds(String column, double seconds) {
        return with(column, new Leeway(checked(seconds), Leeway.Unit.SECONDS));
    }

    private static double checked(double amount) {
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw AssayException.badInput("A tolerance must be 0 or more, not " + amount + ".");
        }
        return amount;
    }

    /** The column's own tolerance. */
    public Optional<Leeway> leewayOf(String column) {
        return leeway.entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(column))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    public Rules ignoring(List<String> columns) {
        return new Rules(order, relative, leeway, joined(ignored, columns), keys);
    }

    /** These rules for all the other columns. Whatever rule one of these had is dropped. */
    public Rules apartFrom(List<String> columns) {
        Set<String> gone = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        gone.addAll(joined(ignored, columns));
        Map<String, Leeway> allowed = new LinkedHashMap<>(leeway);
        allowed.keySet().removeIf(gone::contains);
        return new Rules(
                order,
                relative,
                allowed,
                List.copyOf(gone),
                keys.stream().filter(key -> !gone.contains(key)).toList());
    }

    public boolean leavesNoneOf(List<String> columns) {
        return columns.stream().allMatch(column -> ignored.stream().anyMatch(column::equalsIgnoreCase));
    }

    public Rules keyedBy(List<String> columns) {
        return new Rules(order, relative, leeway, ignored, joined(keys, columns));
    }

    /** These rules for one of many results, which need not have every column that a rule names. */
    public Rules forColumns(List<String> ofReference, List<String> ofCandidate) {
        Set<String> columns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        columns.addAll(joined(ofReference, ofCandidate));
        Map<String, Leeway> allowed = new LinkedHashMap<>(leeway);
        allowed.keySet().removeIf(column -> !columns.contains(column));
        return new Rules(
                order,
                relative,
                allowed,
                ignored.stream().filter(columns::contains).toList(),
                columns.containsAll(keys) ? keys : List.of());
    }

    /** Each departure from the default, as a phrase. */
    public List<String> phrases() {
        List<String> phrases = new ArrayList<>();
        if (ordered()) {
            phrases.add(order == RowOrder.EXACT ? "in order" : "in the order of its ORDER BY, ties aside");
        }
        if (relative != null) {
            phrases.add("within " + Tolerance.relative(relative));
        }
        leeway.forEach((column, allowed) -> phrases.add(column + " within " + allowed));
        if (!ignored.isEmpty()) {
            phrases.add("ignoring " + String.join(", ", ignored));
        }
        if (!keys.isEmpty()) {
            phrases.add("by the key " + String.join(", ", keys));
        }
        return phrases;
    }

    private Rules with(RowOrder asked) {
        return new Rules(asked, relative, leeway, ignored, keys);
    }

    private Rules with(String column, Leeway allowed) {
        Map<String, Leeway> all = new LinkedHashMap<>(leeway);
        String known = all.keySet().stream()
                .filter(column::equalsIgnoreCase)
                .findFirst()
                .orElse(column);
        Leeway earlier = all.put(known, allowed);
        if (earlier != null && !earlier.equals(allowed)) {
            throw AssayException.badInput(
                    "The column \"" + column + "\" has two tolerances, " + earlier + " and " + allowed + ". Keep one.");
        }
        return new Rules(order, relative, all, ignored, keys);
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
