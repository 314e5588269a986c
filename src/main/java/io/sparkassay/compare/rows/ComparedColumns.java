package io.sparkassay.compare.rows;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The rules applied to one result's schema.
 *
 * @param columns those that are not ignored
 * @param positions where each of them stands in the result
 */
public record ComparedColumns(List<Column> columns, List<Integer> positions) {
    public static ComparedColumns of(StructType schema, Rules rules) {
        StructField[] fields = schema.fields();
        List<Integer> kept = IntStream.range(0, fields.length)
                .filter(i -> !names(rules.ignored(), fields[i].name()))
                .boxed()
                .toList();
        if (kept.isEmpty() && fields.length > 0) {
            throw AssayException.badInput("Every column is ignored, which leaves nothing to compare.");
        }
        return new ComparedColumns(
                kept.stream()
                        .map(i -> column(fields[i].name(), fields[i].dataType(), rules))
                        .toList(),
                kept);
    }

    /** Refuses a rule that would do nothing: a misspelled one must not pass for one that was applied. */
    public static void check(Rules rules, StructType reference, StructType candidate) {
        List<StructField> fields = Stream.of(reference, candidate)
                .flatMap(schema -> Arrays.stream(schema.fields()))
                .toList();
        List<String> real = fields.stream().map(StructField::name).distinct().toList();
        List<String> named = Stream.of(
                        rules.ignored(), rules.keys(), rules.leeway().keySet())
                .flatMap(Collection::stream)
                .toList();
        for (String name : named) {
            if (!names(real, name)) {
                throw AssayException.badInput("The results have no column \"" + name + "\". They have "
                        + String.join(", ", real) + "." + Nearest.hint(name, real));
            }
            if (named.stream().filter(name::equalsIgnoreCase).count() > 1) {
                throw AssayException.badInput("The column \"" + name
                        + "\" has two rules. It can be ignored, be a key or have a tolerance, but only one of those.");
            }
        }
        rules.leeway().forEach((name, allowed) -> {
            List<DataType> meant = fields.stream()
                    .filter(field -> field.name().equalsIgnoreCase(name))
                    .map(StructField::dataType)
                    .toList();
            if (meant.stream().noneMatch(allowed::serves)) {
                throw AssayException.badInput(
                        "The column \"" + name + "\" is " + Types.name(meant.get(0)) + misfit(meant.get(0), allowed));
            }
        });
    }

    private static String misfit(DataType type, Rules.Leeway allowed) {
        if (allowed.unit() == Rules.Leeway.Unit.SECONDS) {
            return ", and only a timestamp column may differ by a time. Cast it to TIMESTAMP in the query.";
        }
        return Margin.isTimestamp(type)
                ? ", so its tolerance needs a unit, as in \"may differ by 1 second\"."
                : ", and only DECIMAL columns and FLOAT and DOUBLE values may differ by an amount or a share. Cast it"
                        + " to one of those in the query.";
    }

    /** Whether fingerprints taken under the default rules say the same about exact values as these rules would. */
    public boolean keepsExactValuesOf(StructType schema) {
        return columns.size() == schema.length()
                && columns.stream().allMatch(column -> column.approximate() == Types.holdsFloats(column.type()));
    }

    /** The rows without their ignored cells. */
    public List<List<Object>> project(List<List<Object>> rows) {
        return project(rows, positions);
    }

    public static List<List<Object>> project(List<List<Object>> rows, List<Integer> cells) {
        return rows.stream().map(row -> cells.stream().map(row::get).toList()).toList();
    }

    public static Column column(String name, DataType type, Rules rules) {
        if (names(rules.keys(), name)) {
            return Column.key(name, type);
        }
        return new Column(
                name,
                type,
                tolerance(name, Tolerance.FLOAT, rules),
                tolerance(name, Tolerance.DOUBLE, rules),
                false,
                rules.leewayOf(name).filter(allowed -> allowed.widens(type)).orElse(null));
    }

    private static Tolerance tolerance(String column, Tolerance usual, Rules rules) {
        Double relative = rules.relative();
        return rules.leewayOf(column)
                .filter(allowed -> allowed.unit() != Rules.Leeway.Unit.SECONDS)
                .map(allowed -> allowed.over(usual))
                .orElse(relative == null ? usual : new Tolerance(relative, usual.absolute()));
    }

    /** As in Spark SQL, a scenario may name a column in any case. */
    private static boolean names(List<String> names, String column) {
        return names.stream().anyMatch(column::equalsIgnoreCase);
    }
}
