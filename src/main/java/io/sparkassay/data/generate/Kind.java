package io.sparkassay.data.generate;

import io.sparkassay.connect.Sql;
import java.math.BigDecimal;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VarcharType;

/** Spark's types, as far as their values are made in different ways. */
enum Kind {
    WHOLE,
    DECIMAL,
    FLOATING,
    TEXT,
    DATE,
    TIMESTAMP,
    BOOLEAN,
    BINARY,
    ARRAY,
    MAP,
    STRUCT,
    /** Such as an interval or a variant, whose values are held as text. */
    OTHER;

    static Kind of(DataType type) {
        return type instanceof StringType ? TEXT : named(type.typeName());
    }

    /** By the name that a type has in a plan, or its own. */
    static Kind named(String type) {
        int end = 0;
        while (end < type.length() && (Character.isLetter(type.charAt(end)) || type.charAt(end) == '_')) {
            end++;
        }
        return switch (type.substring(0, end)) {
            case "byte", "short", "integer", "long", "tinyint", "smallint", "int", "bigint" -> WHOLE;
            case "decimal" -> DECIMAL;
            case "float", "double" -> FLOATING;
            case "string", "char", "varchar" -> TEXT;
            case "date" -> DATE;
            case "timestamp", "timestamp_ntz" -> TIMESTAMP;
            case "boolean" -> BOOLEAN;
            case "binary" -> BINARY;
            case "array" -> ARRAY;
            case "map" -> MAP;
            case "struct" -> STRUCT;
            default -> OTHER;
        };
    }

    boolean isNumber() {
        return this == WHOLE || this == DECIMAL || this == FLOATING;
    }

    static int scaleOf(DataType type) {
        return type instanceof DecimalType decimal ? decimal.scale() : 0;
    }

    static int lengthOf(DataType type) {
        if (type instanceof CharType fixed) {
            return fixed.length();
        }
        return type instanceof VarcharType bounded ? bounded.length() : Integer.MAX_VALUE;
    }

    static BigDecimal largest(DataType type) {
        if (type instanceof DecimalType decimal) {
            return BigDecimal.TEN
                    .pow(decimal.precision())
                    .subtract(BigDecimal.ONE)
                    .movePointLeft(decimal.scale());
        }
        if (of(type) == FLOATING) {
            return new BigDecimal(type.defaultSize() == Float.BYTES ? "3.4028234E38" : "1.7976931348623157E308");
        }
        return BigDecimal.valueOf(2).pow(type.defaultSize() * Byte.SIZE - 1).subtract(BigDecimal.ONE);
    }

    static BigDecimal smallest(DataType type) {
        return largest(type).negate().subtract(of(type) == WHOLE ? BigDecimal.ONE : BigDecimal.ZERO);
    }

    /** The type as a cast takes it: without lengths and without NOT NULL. */
    static String sql(DataType type) {
        if (type instanceof ArrayType array) {
            return "ARRAY<" + sql(array.elementType()) + ">";
        }
        if (type instanceof MapType map) {
            return "MAP<" + sql(map.keyType()) + ", " + sql(map.valueType()) + ">";
        }
        if (type instanceof StructType struct) {
            return Stream.of(struct.fields())
                    .map(field -> Sql.identifier(field.name()) + ": " + sql(field.dataType()))
                    .collect(Collectors.joining(", ", "STRUCT<", ">"));
        }
        return lengthOf(type) < Integer.MAX_VALUE ? "STRING" : type.sql();
    }
}
