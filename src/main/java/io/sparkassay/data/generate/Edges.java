package io.sparkassay.data.generate;

import static io.sparkassay.data.generate.Values.Special.NULL;

import io.sparkassay.connect.Sql;
import io.sparkassay.data.generate.Case.Tier;
import io.sparkassay.data.generate.Values.Bytes;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The values of each type on which engines part ways. */
final class Edges {
    private static final BigDecimal BEYOND_INT = BigDecimal.valueOf(Integer.MAX_VALUE + 1L);
    private static final int LONG_DIGITS = 18;
    private static final List<String> LATE = List.of("2030", "2038", "2039", "2100", "2262", "2263", "5000");
    private static final List<String> EARLY = List.of("2000", "1970", "1902", "1900", "1678", "1583", "1000");

    /**
     * @param path the field within the column, as in ".city"
     * @param type that of the value
     * @param test gives the condition that finds such values, from their name
     * @param milder for a limit, values on the way to it
     * @param put gives the column's value with this one in its place
     * @param around gives the condition on the column, from its name and that on the value
     */
    record Edge(
            String path,
            String kind,
            DataType type,
            Object value,
            UnaryOperator<String> test,
            Tier tier,
            List<Object> milder,
            BinaryOperator<Object> put,
            Around around) {
        static Edge of(String kind, DataType type, Object value, UnaryOperator<String> test, Tier tier) {
            return new Edge(
                    "",
                    kind,
                    type,
                    value,
                    test,
                    tier,
                    List.of(),
                    (old, now) -> now,
                    (column, inner) -> inner.apply(column));
        }

        static Edge exactly(String kind, DataType type, Object value) {
            return of(kind, type, value, column -> column + " = " + RowsSql.literal(value, type), Tier.MILD);
        }

        private Edge within(String step, BinaryOperator<Object> outerPut, UnaryOperator<Object> part, Around outer) {
            return new Edge(
                    step + path,
                    kind,
                    type,
                    value,
                    test,
                    tier,
                    milder,
                    (old, now) -> outerPut.apply(old, put.apply(part.apply(old), now)),
                    (column, inner) -> outer.apply(column, name -> around.apply(name, inner)));
        }

        private Edge reachedBy(List<Object> steps) {
            return new Edge(path, kind, type, value, test, tier, steps, put, around);
        }
    }

    interface Around {
        String apply(String column, UnaryOperator<String> test);
    }

    private final DataType type;
    private final List<Edge> edges = new ArrayList<>();

    private Edges(DataType type) {
        this.type = type;
    }

    /** The commonest in real data come first. Those that the type has no room for are left out. */
    static List<Edge> of(DataType type, boolean nullable) {
        Edges all = new Edges(type);
        if (nullable) {
            all.add("null", NULL, " IS NULL", Tier.MILD);
        }
        switch (Kind.of(type)) {
            case WHOLE, DECIMAL, FLOATING -> all.numbers();
            case TEXT -> all.texts();
            case DATE, TIMESTAMP -> all.moments();
            case BOOLEAN ->
                Stream.of(true, false).forEach(truth -> all.edges.add(Edge.exactly(truth.toString(), type, truth)));
            case BINARY -> {
                all.add("no bytes", new Bytes(""), " = X''", Tier.MILD);
                all.badBytes();
            }
            case ARRAY, MAP, STRUCT -> all.nested();
            case OTHER -> {}
        }
        return all.edges;
    }

    private void numbers() {
        add("zero", BigDecimal.ZERO, " = 0", Tier.MILD);
        add("a negative number", BigDecimal.valueOf(-7), " < 0", Tier.MILD);
        if (Kind.of(type) != Kind.WHOLE) {
            boolean exact = Kind.of(type) == Kind.DECIMAL;
            BigDecimal tiny = BigDecimal.ONE.movePointLeft(exact ? Math.min(Kind.scaleOf(type), 9) : 5);
            add("a tiny fraction", tiny, column -> column + " > 0 AND " + column + " < 1", Tier.MILD);
            add("a half", new BigDecimal("2.5"), column -> "abs(" + column + " % 1) = 0.5", Tier.MILD);
        }
        if (Kind.of(type) == Kind.FLOATING) {
            add("negative zero", -0.0, column -> "CAST(" + column + " AS STRING) = '-0.0'", Tier.MILD);
            add("NaN", Double.NaN, column -> "isnan(" + column + ")", Tier.NOT_FINITE);
            add("infinity", Double.POSITIVE_INFINITY, " = double('Infinity')", Tier.NOT_FINITE);
            add("negative infinity", Double.NEGATIVE_INFINITY, " = double('-Infinity')", Tier.NOT_FINITE);
        }
        boolean wide = type instanceof DecimalType decimal
                ? decimal.precision() > LONG_DIGITS
                : Kind.largest(type).compareTo(BEYOND_INT) > 0;
        if (wide) {
            limit("a number beyond 32 bits", BEYOND_INT, Tier.FAR);
            limit("a negative number beyond 32 bits", BEYOND_INT.negate().subtract(BigDecimal.ONE), Tier.FAR);
        }
        limit("the largest " + type.sql(), Kind.largest(type), wide ? Tier.WIDEST : Tier.FAR);
        limit("the smallest " + type.sql(), Kind.smallest(type), wide ? Tier.WIDEST : Tier.FAR);
    }

    private void limit(String kind, BigDecimal value, Tier tier) {
        List<Object> steps = IntStream.rangeClosed(1, LONG_DIGITS)
                .mapToObj(digits -> BigDecimal.TEN.pow(digits))
                .filter(step -> step.compareTo(value.abs()) < 0)
                .<Object>map(step -> value.signum() < 0 ? step.negate() : step)
                .toList();
        far(kind, value, value.signum() > 0, tier, steps);
    }

    private void far(String kind, Object value, boolean upwards, Tier tier, List<Object> steps) {
        Values.fitted(value, type, false)
                .ifPresent(fitted -> edges.add(Edge.of(
                                kind,
                                type,
                                fitted,
                                column -> column + (upwards ? " >= " : " <= ") + RowsSql.literal(fitted, type),
                                tier)
                        .reachedBy(steps)));
    }

    private void texts() {
        add("empty text", "", " = ''", Tier.MILD);
        add("text that is no number or date", "n/a", matching("^[A-Za-z /]+$"), Tier.MILD);
        add("text with blanks around it", " 7 ", column -> column + " <> trim(" + column + ")", Tier.MILD);
        add("a fraction as text", "-1.5", matching("^-?[0-9]*[.][0-9]+$"), Tier.MILD);
        add("a long number as text", "99999999999", matching("^-?[0-9]{10,}$"), Tier.MILD);
        add(
                "a date that does not exist",
                "2023-02-30",
                column -> matching("^[0-9]{4}-").apply(column) + " AND try_cast(" + column + " AS DATE) IS NULL",
                Tier.MILD);
        add("a date without leading zeros", "2024-1-5", matching("^[0-9]{4}-([0-9]-|[0-9]+-[0-9]$)"), Tier.MILD);
        String scripts = "\u00df\u0130\u00e9 \u03a3\u03a3 \u65e5\u672c \ud83d\ude00";
        int room = Math.min(Kind.lengthOf(type), scripts.codePointCount(0, scripts.length()));
        add(
                "text in other scripts",
                scripts.substring(0, scripts.offsetByCodePoints(0, room)),
                matching("[^\\x00-\\x7F]"),
                Tier.MILD);
        add("text with a line break and quotes", "a\n\"b\",'c'\\\n", matching("[\\n\"'\\\\]"), Tier.MILD);
        int longest = Math.min(Kind.lengthOf(type), 300);
        add(
                "long text",
                "Xy".repeat(longest).substring(0, longest),
                column -> "length(" + column + ") >= " + longest,
                Tier.MILD);
        badBytes();
    }

    /** Java reads each bad byte as the replacement character. */
    private void badBytes() {
        add(
                "bytes that are no UTF-8",
                new Bytes("61FFC3"),
                column -> matching("\\uFFFD").apply("CAST(" + column + " AS STRING)"),
                Tier.FAR);
    }

    private void moments() {
        add(
                "a leap day",
                LocalDateTime.parse("2024-02-29T23:59:59.999999"),
                column -> "month(" + column + ") = 2 AND day(" + column + ") = 29",
                Tier.MILD);
        add(
                "a day in the first week of the next year",
                LocalDate.parse("2024-12-30"),
                column -> "month(" + column + ") = 12 AND weekofyear(" + column + ") = 1",
                Tier.MILD);
        add(
                "a date before 1970",
                LocalDateTime.parse("1969-12-31T23:59:59.5"),
                column -> "year(" + column + ") < 1970",
                Tier.MILD);
        far("a date far in the future", LocalDateTime.parse("9999-12-30T23:59:59"), true, Tier.FAR, years(LATE));
        add(
                "a day that the change of calendar left out",
                LocalDate.parse("1582-10-10"),
                column -> "year(" + column + ") <= 1582",
                Tier.FAR);
        far("a date far in the past", LocalDate.parse("0001-01-02"), false, Tier.FAR, years(EARLY));
    }

    private void nested() {
        if (type instanceof ArrayType array) {
            add("an empty array", List.of(), column -> "size(" + column + ") = 0", Tier.MILD);
            of(array.elementType(), array.containsNull())
                    .forEach(edge -> edges.add(edge.within(
                            "",
                            (old, now) -> Texts.replaced(old instanceof List<?> items ? items : List.of(), 0, now),
                            old -> old instanceof List<?> items && !items.isEmpty() ? items.get(0) : NULL,
                            Edges::exists)));
        } else if (type instanceof MapType map) {
            add("an empty map", Map.of(), column -> "size(" + column + ") = 0", Tier.MILD);
            of(map.valueType(), map.valueContainsNull())
                    .forEach(edge -> edges.add(edge.within(
                            "",
                            Edges::underEveryKey,
                            old -> old instanceof Map<?, ?> entries && !entries.isEmpty()
                                    ? entries.values().iterator().next()
                                    : NULL,
                            (column, test) -> exists("map_values(" + column + ")", test))));
        } else {
            for (StructField field : ((StructType) type).fields()) {
                of(field.dataType(), field.nullable())
                        .forEach(edge -> edges.add(edge.within(
                                "." + field.name(),
                                (old, now) -> Values.with(old, field.name(), now),
                                old -> old instanceof Map<?, ?> fields ? Values.lookUp(fields, field.name()) : NULL,
                                (column, test) -> test.apply(column + "." + RowsSql.name(field.name())))));
            }
        }
    }

    private static Object underEveryKey(Object entries, Object value) {
        Object changed = entries;
        for (Object key : entries instanceof Map<?, ?> map ? map.keySet() : List.of()) {
            changed = Values.with(changed, key, value);
        }
        return changed;
    }

    private static String exists(String array, UnaryOperator<String> test) {
        return "exists(" + array + ", item -> " + test.apply("item") + ")";
    }

    private static List<Object> years(List<String> years) {
        return years.stream()
                .<Object>map(year -> LocalDate.parse(year + "-01-01"))
                .toList();
    }

    private static UnaryOperator<String> matching(String regex) {
        return column -> column + " RLIKE " + Sql.literal(regex);
    }

    private void add(String kind, Object value, String test, Tier tier) {
        add(kind, value, column -> column + test, tier);
    }

    private void add(String kind, Object value, UnaryOperator<String> test, Tier tier) {
        Values.fitted(value, type, true).ifPresent(fitted -> edges.add(Edge.of(kind, type, fitted, test, tier)));
    }
}
