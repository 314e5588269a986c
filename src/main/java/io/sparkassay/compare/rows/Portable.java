package io.sparkassay.compare.rows;

import io.sparkassay.connect.Schemas;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.VariantType;

/**
 * Puts a result in a form that every Spark version can hash and send. Columns become c0, c1, ... and struct fields f0,
 * f1, ..., since names may repeat. Intervals, variants and collated strings become plain text.
 */
public final class Portable {
    private static final Set<String> AS_THEY_ARE = Set.of(
            "void",
            "boolean",
            "byte",
            "short",
            "integer",
            "long",
            "float",
            "double",
            "decimal",
            "binary",
            "date",
            "time",
            "timestamp",
            "timestamp_ntz",
            "variant",
            "array",
            "map",
            "struct");

    private Portable() {}

    public static String column(int index) {
        return "c" + index;
    }

    public static String field(int index) {
        return "f" + index;
    }

    public static Dataset<Row> of(Dataset<Row> result, StructType schema) {
        StructField[] fields = schema.fields();
        Dataset<Row> renamed = result.toDF(
                IntStream.range(0, fields.length).mapToObj(Portable::column).toArray(String[]::new));
        for (int i = 0; i < fields.length; i++) {
            if (Schemas.userDefinedType(fields[i]).isPresent()
                    && obstacle(fields[i]).isEmpty()) {
                renamed = renamed.withColumn(column(i), functions.unwrap_udt(functions.col(column(i))));
            }
        }
        // Most results need no conversion, and Spark parses and analyses each expression that it is sent.
        if (IntStream.range(0, fields.length)
                .allMatch(i -> expression(column(i), fields[i]).equals(column(i)))) {
            return renamed;
        }
        return renamed.selectExpr(IntStream.range(0, fields.length)
                .mapToObj(i -> expression(column(i), fields[i]) + " AS " + column(i))
                .toArray(String[]::new));
    }

    /** The type that keeps this column from being compared. */
    public static Optional<String> obstacle(StructField field) {
        if (field.dataType() instanceof NullType) {
            return Schemas.userDefinedType(field).map(name -> name + " inside an array, map or struct");
        }
        return Types.holds(field.dataType(), type -> !asText(type) && !AS_THEY_ARE.contains(Types.family(type)))
                ? Optional.of(Types.name(field.dataType()))
                : Optional.empty();
    }

    private static String expression(String column, StructField field) {
        DataType type = field.dataType();
        if (obstacle(field).isPresent()) {
            return "NULL";
        }
        boolean cast = Types.holds(type, part -> part instanceof StructType || (asText(part) && !plainText(part)));
        return withoutVariants(cast ? "CAST(" + column + " AS " + typeOf(type) + ")" : column, type, 0);
    }

    private static boolean asText(DataType type) {
        return type instanceof StringType || type.typeName().startsWith("interval");
    }

    private static boolean plainText(DataType type) {
        return type.catalogString().equals("string");
    }

    private static String typeOf(DataType type) {
        List<DataType> parts = Types.parts(type);
        if (type instanceof StructType) {
            return IntStream.range(0, parts.size())
                    .mapToObj(i -> field(i) + ": " + typeOf(parts.get(i)))
                    .collect(Collectors.joining(", ", "STRUCT< ", " >"));
        }
        if (parts.isEmpty()) {
            // A setting decides which of two types a bare TIMESTAMP is.
            return asText(type) ? "STRING" : type instanceof TimestampType ? "TIMESTAMP_LTZ" : type.catalogString();
        }
        return parts.stream()
                .map(Portable::typeOf)
                .collect(Collectors.joining(", ", type instanceof MapType ? "MAP<" : "ARRAY<", " >"));
    }

    /** One variant has many encodings, so its JSON stands for it, with the types that JSON would lose. */
    private static String withoutVariants(String value, DataType type, int depth) {
        if (!Types.holds(type, VariantType.class::isInstance)) {
            return value;
        }
        List<DataType> parts = Types.parts(type);
        String item = "v" + depth;
        if (type instanceof ArrayType) {
            return "transform(%s, %s -> %s)".formatted(value, item, withoutVariants(item, parts.get(0), depth + 1));
        }
        if (type instanceof MapType) {
            return "transform_values(%s, (key_%s, %s) -> %s)"
                    .formatted(value, item, item, withoutVariants(item, parts.get(1), depth + 1));
        }
        if (type instanceof StructType) {
            return IntStream.range(0, parts.size())
                    .mapToObj(
                            i -> "'" + field(i) + "', " + withoutVariants(value + "." + field(i), parts.get(i), depth))
                    .collect(Collectors.joining(", ", "IF(" + value + " IS NULL, NULL, named_struct(", "))"));
        }
        return "concat(to_json(%s, map('timeZone', 'UTC')), ' as ', schema_of_variant(%s))".formatted(value, value);
    }
}
