package io.sparkassay.compare.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Questions about Spark types, nested ones included. */
public final class Types {
    private static final Pattern WORKSPACE = Pattern.compile("\\bassay_[0-9a-f]{12}\\b");

    private Types() {}

    /** Spark names a column after the function that made it, database and all, and each side has its own database. */
    public static StructType withoutWorkspace(StructType struct) {
        return new StructType(Arrays.stream(struct.fields())
                .map(field -> new StructField(
                        WORKSPACE.matcher(field.name()).replaceAll("workspace"),
                        withoutWorkspaceInside(field.dataType()),
                        field.nullable(),
                        field.metadata()))
                .toArray(StructField[]::new));
    }

    private static DataType withoutWorkspaceInside(DataType type) {
        if (type instanceof ArrayType array) {
            return new ArrayType(withoutWorkspaceInside(array.elementType()), array.containsNull());
        }
        if (type instanceof MapType map) {
            return new MapType(
                    withoutWorkspaceInside(map.keyType()),
                    withoutWorkspaceInside(map.valueType()),
                    map.valueContainsNull());
        }
        return type instanceof StructType struct ? withoutWorkspace(struct) : type;
    }

    public static boolean isFloat(DataType type) {
        return type instanceof DoubleType || type instanceof FloatType;
    }

    public static boolean holdsFloats(DataType type) {
        return holds(type, Types::isFloat);
    }

    public static boolean holds(DataType type, Predicate<DataType> wanted) {
        return wanted.test(type) || parts(type).stream().anyMatch(part -> holds(part, wanted));
    }

    /** The type's name without its parameters, such as "decimal". */
    static String family(DataType type) {
        return type.typeName().replaceFirst("\\(.*", "");
    }

    /** A struct's fields, an array's element, or a map's key and value. */
    public static List<DataType> parts(DataType type) {
        if (type instanceof StructType struct) {
            return Arrays.stream(struct.fields()).map(StructField::dataType).toList();
        }
        if (type instanceof ArrayType array) {
            return List.of(array.elementType());
        }
        return type instanceof MapType map ? List.of(map.keyType(), map.valueType()) : List.of();
    }

    /** The type as SQL writes it, without nullability. Two types match when their names do. */
    public static String name(DataType type) {
        if (type instanceof StructType struct) {
            return Arrays.stream(struct.fields())
                    .map(field -> quoted(field.name()) + ": " + name(field.dataType()))
                    .collect(Collectors.joining(", ", "STRUCT<", ">"));
        }
        if (parts(type).isEmpty()) {
            return type.catalogString().toUpperCase(Locale.ROOT);
        }
        return parts(type).stream()
                .map(Types::name)
                .collect(Collectors.joining(", ", type instanceof MapType ? "MAP<" : "ARRAY<", ">"));
    }

    private static String quoted(String name) {
        return name.matches("\\w+") ? name : "`" + name.replace("`", "``") + "`";
    }
}
