package io.sparkassay.compare;

import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds out whether two results differ in nothing but the order of collected elements. */
public final class Reordering {
    private Reordering() {}

    /**
     * The columns whose order is all that differs, or none if there is more to it.
     *
     * @param collected the expressions that collect elements in no promised order
     */
    public static List<String> columns(BothSides<Result> results, Comparison compared, List<OpenOrder> collected) {
        List<String> names = results.reference().columnNames();
        List<String> differing = compared.differingColumns();
        // An INSERT or an outer query may give a column another name, so each that is not found may stand for one.
        long renamed = collected.stream()
                .filter(each -> names.stream().noneMatch(each.column()::equalsIgnoreCase))
                .count();
        long unexplained = differing.stream()
                .filter(name ->
                        collected.stream().noneMatch(each -> each.column().equalsIgnoreCase(name)))
                .count();
        if (differing.isEmpty()
                || unexplained > renamed
                || compared.reference().rows() != compared.candidate().rows()
                || !Statement.of(results.reference().sql()).isQuery()
                || !Statement.of(results.candidate().sql()).isQuery()) {
            return List.of();
        }
        try {
            BothSides<Result> sorted = results.map(
                    result -> Result.of(result.source().session(), sorted(result, differing), result.settings()));
            return Comparer.compareOnce(sorted.reference(), sorted.candidate(), compared.rules())
                            .matches()
                    ? differing
                    : List.of();
        } catch (QueryError cannotBeSorted) {
            return List.of();
        }
    }

    private static String sorted(Result result, List<String> columns) {
        StructField[] fields = result.schema().fields();
        return IntStream.range(0, fields.length)
                .mapToObj(i -> (columns.contains(fields[i].name()) ? sorted("c" + i, fields[i].dataType()) : "c" + i)
                        + " AS " + Sql.identifier(fields[i].name()))
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + Sql.numbered(result.sql(), fields.length)));
    }

    private static String sorted(String value, DataType type) {
        if (type instanceof StringType) {
            return "array_sort(coalesce(from_json(%1$s, 'array<string>'), split(trim(BOTH '\"[]' FROM %1$s), ' *[,;|] *')))"
                    .formatted(value);
        }
        if (type instanceof StructType struct) {
            return Stream.of(struct.fields())
                    .map(field -> {
                        String member = value + "." + Sql.identifier(field.name());
                        return Sql.literal(field.name()) + ", "
                                + (field.dataType() instanceof StringType ? member : sorted(member, field.dataType()));
                    })
                    .collect(Collectors.joining(", ", "IF(" + value + " IS NULL, NULL, named_struct(", "))"));
        }
        return type instanceof ArrayType ? "array_sort(" + value + ")" : value;
    }
}
