package io.sparkassay.compare;

import io.sparkassay.compare.Comparison.SecondRun;
import io.sparkassay.compare.Comparison.Summary;
import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.ExpectedRows;
import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.compare.rows.UnmatchedRows;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** Compares a result with a table written in a scenario. The table takes the reference's place. */
public final class Expectation {
    private Expectation() {}

    /** The table's first row names the columns, in any order. */
    public static Comparison compare(List<List<String>> table, Result result, Rules rules) {
        ComparedColumns.check(rules, result.schema(), result.schema());
        ComparedColumns layout = Comparer.comparable(result, rules);
        List<Column> columns = layout.columns();
        List<String> changes = new ArrayList<>();
        List<Integer> places = places(table.get(0), columns, rules, changes);
        List<List<String>> written = table.subList(1, table.size());
        Difference difference = null;
        if (changes.isEmpty()) {
            boolean hasTimestamps = Types.holds(result.schema(), TimestampType.class::isInstance);
            ExpectedRows reader = new ExpectedRows(hasTimestamps ? zoneOf(result) : ZoneOffset.UTC);
            List<List<Object>> expected = written.stream()
                    .map(row -> IntStream.range(0, columns.size())
                            .mapToObj(i -> reader.value(columns.get(i).type(), row.get(places.get(i))))
                            .toList())
                    .toList();
            difference = result.complete() || result.rows() == written.size()
                    ? difference(columns, expected, layout.project(allRows(result)), result)
                    : bySize(columns, written.size(), result.rows());
        }
        return new Comparison(
                rules,
                new Summary(written.size(), null),
                Summary.of(result),
                false,
                result.approximate(),
                changes,
                difference,
                false,
                false,
                SecondRun.NONE,
                List.of());
    }

    /** Where each column stands in the header. */
    private static List<Integer> places(List<String> header, List<Column> columns, Rules rules, List<String> changes) {
        List<Integer> unused =
                new ArrayList<>(IntStream.range(0, header.size()).boxed().toList());
        List<Integer> places = new ArrayList<>();
        List<String> unnamed = new ArrayList<>();
        for (Column column : columns) {
            unused.stream()
                    .filter(i -> header.get(i).equals(column.name()))
                    .findFirst()
                    .ifPresentOrElse(places::add, () -> unnamed.add(column.name()));
            unused.removeAll(places);
        }
        unused.stream()
                .map(header::get)
                .filter(name -> rules.ignored().stream().noneMatch(name::equalsIgnoreCase))
                .forEach(name ->
                        changes.add("The result has no column \"" + name + "\"." + Nearest.hint(name, unnamed)));
        unnamed.forEach(name -> changes.add("The table lacks the result's column \"" + name + "\"."));
        return places;
    }

    private static List<List<Object>> allRows(Result result) {
        if (result.complete()) {
            return result.head();
        }
        FetchedRows all = result.source().read(result.source().rows(), Math.toIntExact(result.rows()));
        if (!all.complete()) {
            throw AssayException.badInput("The result is too large to compare with a table. Compare it with a query.");
        }
        return all.rows();
    }

    private static @Nullable Difference difference(
            List<Column> columns, List<List<Object>> expected, List<List<Object>> actual, Result result) {
        UnmatchedRows unmatched = UnmatchedRows.among(columns, expected, actual);
        return unmatched.isEmpty()
                ? null
                : Difference.of(columns, unmatched, result.settings().sampleRows());
    }

    private static Difference bySize(List<Column> columns, long expected, long actual) {
        return Difference.of(columns, List.of(), Difference.Count.bySize(expected, actual), 0);
    }

    private static ZoneId zoneOf(Result result) {
        return org.apache.spark.sql.catalyst.util.SparkDateTimeUtils$.MODULE$.getZoneId(
                result.source().session().setting("spark.sql.session.timeZone").orElse("UTC"));
    }
}
