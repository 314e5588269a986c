package io.sparkassay.stored;

import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.connect.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructType;

/**
 * Turns the text of numbers in CSV or JSON into floats, and that of times into timestamps, so that a tolerance can apply. That is done only where the
 * scenario gives one, or where the column is known to have been written from floats.
 *
 * @param json whether a cell may hold an object or an array
 * @param declared the columns as they were written, for each side of which that is known
 */
record Fractions(boolean json, List<StructType> declared, Rules rules) {
    private static final String WHOLE = "-?(?:0|[1-9]\\d*+)";
    private static final String NUMBER = WHOLE + "(?:\\.\\d++)?+(?:[eE][-+]?\\d++)?+";
    private static final String FRACTION = "(?=-?\\d++[.eE])" + NUMBER;
    private static final String CLOCK = "[T ](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?";
    private static final String TIMESTAMP = "\"?\\d{4}-\\d\\d-\\d\\d" + CLOCK + "(?:Z|[-+]\\d\\d:\\d\\d)?\"?";

    /** Queries for the same rows. Empty if no column changes. */
    Optional<BothSides<String>> in(BothSides<Result> texts) {
        List<String> names = texts.reference().columnNames();
        List<Integer> allowed = IntStream.range(0, names.size())
                .filter(i -> hasTolerance(names.get(i)))
                .boxed()
                .toList();
        if (allowed.isEmpty() || !names.equals(texts.candidate().columnNames())) {
            return Optional.empty();
        }
        String survey = allowed.stream()
                .map(i -> isTime(names.get(i))
                        ? "0L, count_if(c%d IS NOT NULL AND %s IS NULL)".formatted(i, asTimestamp("c" + i))
                        : "count_if(c%d RLIKE %s), count_if(c%1$d NOT RLIKE %s)"
                                .formatted(i, Sql.literal(fractions()), Sql.literal("\\A" + NUMBER + "\\z")))
                .collect(Collectors.joining(", "));
        BothSides<Row> counts = texts.map(text ->
                text.source().session().execute("SELECT " + survey + from(text)).get(0));
        List<String> cells = new ArrayList<>();
        boolean changed = false;
        for (int i = 0; i < names.size(); i++) {
            int at = allowed.indexOf(i);
            // A whole number may be an id, so it has no tolerance but its column's own.
            boolean converts = at >= 0 && (isNamed(names.get(i)) || sum(counts, 2 * at) > 0);
            changed |= converts;
            cells.add((converts ? converted("c" + i, names.get(i), sum(counts, 2 * at + 1) == 0) : "c" + i) + " AS "
                    + Sql.identifier(names.get(i)));
        }
        return changed
                ? Optional.of(texts.map(text -> "SELECT " + String.join(", ", cells) + from(text)))
                : Optional.empty();
    }

    /** @param plain whether every cell is one number, or one timestamp where the tolerance is a time */
    private String converted(String cell, String name, boolean plain) {
        if (isTime(name)) {
            return plain ? asTimestamp(cell) : cell;
        }
        List<DataType> types = typesOf(name).toList();
        boolean decimals = types.size() == 2
                && types.get(0) instanceof DecimalType
                && types.get(0).equals(types.get(1));
        return plain && decimals && isNamed(name)
                ? "CAST(" + cell + " AS " + types.get(0).catalogString() + ")"
                : asFloats(cell, name, plain);
    }

    /** NULL for text that is no timestamp. One without an offset is read as UTC, since the sides' zones may differ. */
    private static String asTimestamp(String cell) {
        return "IF(%1$s RLIKE %2$s, try_cast(regexp_replace(trim(BOTH '\"' FROM %1$s), %3$s, '$1Z') AS TIMESTAMP_LTZ), NULL)"
                .formatted(cell, Sql.literal("\\A" + TIMESTAMP + "\\z"), Sql.literal("(" + CLOCK + ")\\z"));
    }

    private boolean isTime(String name) {
        return rules.leewayOf(name)
                .filter(allowed -> allowed.unit() == Rules.Leeway.Unit.SECONDS)
                .isPresent();
    }

    private String asFloats(String cell, String name, boolean onlyNumbers) {
        String type =
                typesOf(name).anyMatch(each -> Types.holds(each, FloatType.class::isInstance)) ? "FLOAT" : "DOUBLE";
        if (onlyNumbers) {
            return "CAST(" + cell + " AS " + type + ")";
        }
        return ("named_struct('text', regexp_replace(%1$s, %2$s, '$1#'),"
                        + " 'numbers', transform(regexp_extract_all(%1$s, %2$s, 2), n -> CAST(n AS %3$s)))")
                .formatted(cell, Sql.literal(fractions()), type);
    }

    /** Its first group is what comes before a number, and its second is the number. */
    private String fractions() {
        return json
                ? "\\G((?:" + JsonMembers.STRING + "|[^\"\\d-]++|-?\\d++(?![.eE]))*+)(" + FRACTION + ")"
                : "\\A()(" + FRACTION + ")\\z";
    }

    private boolean hasTolerance(String name) {
        boolean ofFloats = typesOf(name)
                        .filter(type -> Types.holdsFloats(type) && !Types.holds(type, DecimalType.class::isInstance))
                        .count()
                == 2;
        return (ofFloats || rules.relative() != null || isNamed(name))
                && Stream.concat(rules.keys().stream(), rules.ignored().stream())
                        .noneMatch(name::equalsIgnoreCase);
    }

    private boolean isNamed(String name) {
        return rules.leewayOf(name).isPresent();
    }

    private Stream<DataType> typesOf(String name) {
        return declared.stream()
                .flatMap(columns -> Stream.of(columns.fields())
                        .filter(field -> field.name().equals(name))
                        .limit(1))
                .map(field -> field.dataType());
    }

    private static long sum(BothSides<Row> counts, int column) {
        return counts.reference().getLong(column) + counts.candidate().getLong(column);
    }

    private static String from(Result text) {
        return " FROM " + Sql.numbered(text.sql(), text.columnNames().size());
    }
}
