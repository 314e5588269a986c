package io.sparkassay.data.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.generate.Values.Bytes;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Generated rows as a query, which every version of Spark reads alike under any settings.
 *
 * @param zone the one in which the plan's times were printed
 */
public record RowsSql(ZoneId zone) {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    /** For many rows. They travel as one string of JSON, which Spark parses far faster than as many literals. */
    public String packed(TableShape table, List<Row> rows) {
        Set<Integer> present =
                rows.stream().flatMap(row -> row.cells().keySet().stream()).collect(Collectors.toSet());
        List<Integer> columns = IntStream.range(0, table.width())
                .filter(i -> i == 0 || present.contains(i))
                .boxed()
                .toList();
        ArrayNode json = JSON.arrayNode();
        for (Row row : rows) {
            ObjectNode object = json.addObject();
            row.cells()
                    .forEach((column, value) -> object.set(
                            "c" + column, json(value, table.field(column).dataType())));
        }
        String carrier =
                joined(columns, i -> "c" + i + ": " + carrier(table.field(i).dataType()));
        String decoded = joined(
                columns,
                i -> "'c" + i + "', " + decoded("r.c" + i, table.field(i).dataType()));
        String selected = joined(
                IntStream.range(0, table.width()).boxed().toList(),
                i -> (columns.contains(i)
                                ? "c" + i
                                : literal(Special.NULL, table.field(i).dataType())) + " AS "
                        + Sql.identifier(table.field(i).name()));
        return "SELECT " + selected + " FROM (SELECT inline(transform(from_json(" + Sql.literal(json.toString())
                + ", 'ARRAY<STRUCT<" + carrier + ">>'), r -> named_struct(" + decoded + "))))";
    }

    /** For a reader. Beside the columns that have values, it has those that the query may name. */
    public static String spelledOut(TableShape table, List<Row> rows, Predicate<String> named) {
        List<Integer> columns = IntStream.range(0, table.width())
                .filter(i -> i == 0
                        || named.test(table.field(i).name())
                        || rows.stream().anyMatch(row -> row.cells().containsKey(i)))
                .boxed()
                .toList();
        List<Row> shown = rows.isEmpty() ? List.of(new Row(table.view(), Map.of())) : rows;
        return shown.stream()
                        .map(row -> "named_struct("
                                + joined(
                                        columns,
                                        i -> text(table.field(i).name()) + ", "
                                                + literal(
                                                        row.cells().getOrDefault(i, Special.NULL),
                                                        table.field(i).dataType()))
                                + ")")
                        .collect(Collectors.joining(",\n  ", "SELECT inline(array(\n  ", "))"))
                + (rows.isEmpty() ? " LIMIT 0" : "");
    }

    /** In backticks only if it needs them. */
    static String name(String column) {
        return column.matches("[A-Za-z_]\\w*") ? column : Sql.identifier(column);
    }

    static String hex(String text) {
        return HexFormat.of().withUpperCase().formatHex(text.getBytes(StandardCharsets.UTF_8));
    }

    static String literal(Object value, DataType type) {
        String sql = Kind.sql(type);
        if (value == Special.NULL) {
            return "CAST(NULL AS " + sql + ")";
        }
        if (value instanceof Bytes bytes) {
            return Kind.of(type) == Kind.BINARY
                    ? "X'" + bytes.hex() + "'"
                    : "CAST(X'" + bytes.hex() + "' AS " + sql + ")";
        }
        return switch (Kind.of(type)) {
            case WHOLE ->
                Values.text(value)
                        + Map.of("TINYINT", "Y", "SMALLINT", "S", "BIGINT", "L").getOrDefault(sql, "");
            case DECIMAL -> "CAST(" + Values.text(value) + " AS " + sql + ")";
            case FLOATING ->
                value instanceof BigDecimal ? value + sql.substring(0, 1) : "CAST('" + value + "' AS " + sql + ")";
            case TEXT ->
                sql.equals("STRING") ? text(value.toString()) : "CAST(" + text(value.toString()) + " AS " + sql + ")";
            case DATE, TIMESTAMP -> sql + " '" + Values.text(value) + "'";
            case BOOLEAN, BINARY -> value.toString();
            case ARRAY ->
                "CAST(array(" + joined((List<?>) value, item -> literal(item, ((ArrayType) type).elementType()))
                        + ") AS " + sql + ")";
            case MAP ->
                "CAST(map("
                        + joined(
                                List.copyOf(((Map<?, ?>) value).entrySet()),
                                entry -> literal(entry.getKey(), ((MapType) type).keyType()) + ", "
                                        + literal(entry.getValue(), ((MapType) type).valueType()))
                        + ") AS " + sql + ")";
            case STRUCT ->
                "named_struct("
                        + joined(
                                List.of(((StructType) type).fields()),
                                field -> text(field.name()) + ", "
                                        + literal(Values.lookUp((Map<?, ?>) value, field.name()), field.dataType()))
                        + ")";
            case OTHER -> other(text(value.toString()), sql);
        };
    }

    /** Spark would take a dollar sign and a brace for the start of a variable. */
    private static String text(String text) {
        return Sql.literal(text).replace("\n", "\\n").replace("${", "$' '{");
    }

    private static String other(String text, String type) {
        return type.equals("VARIANT") ? "parse_json(" + text + ")" : "CAST(" + text + " AS " + type + ")";
    }

    private JsonNode json(Object value, DataType type) {
        if (value == Special.NULL) {
            return JSON.nullNode();
        }
        if (type instanceof ArrayType array) {
            return JSON.arrayNode()
                    .addAll(((List<?>) value)
                            .stream()
                                    .map(item -> json(item, array.elementType()))
                                    .toList());
        }
        if (type instanceof MapType map) {
            ArrayNode entries = JSON.arrayNode();
            ((Map<?, ?>) value)
                    .forEach((key, held) -> entries.addObject()
                            .<ObjectNode>set("k", json(key, map.keyType()))
                            .set("v", json(held, map.valueType())));
            return entries;
        }
        if (type instanceof StructType struct) {
            ObjectNode object = JSON.objectNode();
            Stream.of(struct.fields())
                    .forEach(field -> object.set(
                            "c" + object.size(),
                            json(Values.lookUp((Map<?, ?>) value, field.name()), field.dataType())));
            return object;
        }
        return JSON.textNode(leaf(value, type));
    }

    /** Text travels as hex, so that any bytes arrive. A time travels in UTC, so that the sides' zones do not move it. */
    private String leaf(Object value, DataType type) {
        if (value instanceof Bytes bytes) {
            return bytes.hex();
        }
        if (value instanceof String text && Kind.of(type) == Kind.TEXT) {
            int blanks = type instanceof CharType fixed ? fixed.length() - text.codePointCount(0, text.length()) : 0;
            return hex(text + " ".repeat(blanks));
        }
        if (value instanceof LocalDateTime moment && type.typeName().equals("timestamp")) {
            return Values.text(moment.atZone(zone)
                            .withZoneSameInstant(ZoneOffset.UTC)
                            .toLocalDateTime()) + "Z";
        }
        return Kind.of(type) == Kind.FLOATING ? value.toString() : Values.text(value);
    }

    private static String carrier(DataType type) {
        if (type instanceof ArrayType array) {
            return "ARRAY<" + carrier(array.elementType()) + ">";
        }
        if (type instanceof MapType map) {
            return "ARRAY<STRUCT<k: " + carrier(map.keyType()) + ", v: " + carrier(map.valueType()) + ">>";
        }
        return type instanceof StructType struct
                ? "STRUCT<" + joined(indexes(struct), i -> "c" + i + ": " + carrier(struct.fields()[i].dataType()))
                        + ">"
                : "STRING";
    }

    private static String decoded(String carried, DataType type) {
        if (type instanceof ArrayType array) {
            return "transform(" + carried + ", e -> " + decoded("e", array.elementType()) + ")";
        }
        if (type instanceof MapType map) {
            return "map_from_entries(transform(" + carried + ", e -> struct(" + decoded("e.k", map.keyType()) + ", "
                    + decoded("e.v", map.valueType()) + ")))";
        }
        if (type instanceof StructType struct) {
            return "IF(" + carried + " IS NULL, NULL, named_struct("
                    + joined(indexes(struct), i -> {
                        StructField field = struct.fields()[i];
                        return text(field.name()) + ", " + decoded(carried + ".c" + i, field.dataType());
                    })
                    + "))";
        }
        boolean inHex = Kind.of(type) == Kind.TEXT || Kind.of(type) == Kind.BINARY;
        return other(inHex ? "unhex(" + carried + ")" : carried, Kind.sql(type));
    }

    private static List<Integer> indexes(StructType struct) {
        return IntStream.range(0, struct.length()).boxed().toList();
    }

    private static <T> String joined(List<T> items, Function<T, String> words) {
        return items.stream().map(words).collect(Collectors.joining(", "));
    }
}
