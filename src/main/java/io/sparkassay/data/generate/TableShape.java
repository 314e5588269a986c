package io.sparkassay.data.generate;

import io.sparkassay.connect.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The columns of a table whose rows are generated.
 *
 * @param name as the user's SQL has it
 * @param view the temporary view that stands for it
 * @param fields with their lengths and NOT NULL
 */
public record TableShape(String name, String view, List<StructField> fields) {
    /** Spark gives a CHAR or VARCHAR column the type STRING, and keeps the declared type under this key. */
    static final String DECLARED_TYPE = "__CHAR_VARCHAR_TYPE_STRING";

    /** The definition is its CREATE statement, since Spark's catalog forgets the NOT NULL of a table of files */
    public static TableShape of(String name, String view, StructType schema, Optional<String> definition) {
        StructType declared = new StructType(
                definition.map(TableShape::columnsIn).orElse(List.of()).toArray(StructField[]::new));
        StructField[] withLengths = Stream.of(schema.fields())
                .map(field -> retyped(
                        field,
                        Optional.of(field.metadata())
                                .filter(metadata -> metadata.contains(DECLARED_TYPE))
                                .flatMap(metadata -> parsed("c " + metadata.getString(DECLARED_TYPE)))
                                .map(StructField::dataType)
                                .orElse(field.dataType()),
                        field.nullable()))
                .toArray(StructField[]::new);
        return new TableShape(
                name, view, List.of(((StructType) merged(new StructType(withLengths), declared)).fields()));
    }

    StructField field(int column) {
        return fields.get(column);
    }

    int width() {
        return fields.size();
    }

    private static DataType merged(DataType known, DataType declared) {
        if (known instanceof StructType struct && declared instanceof StructType written) {
            return new StructType(Stream.of(struct.fields())
                    .map(field -> Stream.of(written.fields())
                            .filter(other -> other.name().equalsIgnoreCase(field.name()))
                            .findFirst()
                            .map(other -> retyped(
                                    field,
                                    merged(field.dataType(), other.dataType()),
                                    field.nullable() && other.nullable()))
                            .orElse(field))
                    .toArray(StructField[]::new));
        }
        if (known instanceof ArrayType array && declared instanceof ArrayType written) {
            return new ArrayType(merged(array.elementType(), written.elementType()), array.containsNull());
        }
        if (known instanceof MapType map && declared instanceof MapType written) {
            return new MapType(map.keyType(), merged(map.valueType(), written.valueType()), map.valueContainsNull());
        }
        return known;
    }

    private static StructField retyped(StructField field, DataType type, boolean nullable) {
        return new StructField(field.name(), type, nullable, field.metadata());
    }

    /** The definitions in the statement's first parentheses. */
    private static List<StructField> columnsIn(String create) {
        Tokens tokens = Tokens.of(create);
        int start = IntStream.range(0, tokens.size())
                        .filter(i -> tokens.has(i, "("))
                        .findFirst()
                        .orElse(tokens.size())
                + 1;
        List<StructField> columns = new ArrayList<>();
        int angles = 0;
        for (int i = start;
                i < tokens.size() && start <= i && tokens.get(i - 1).depth() + (i == start ? 1 : 0) > 0;
                i++) {
            angles += tokens.get(i).is("<") && tokens.get(i - 1).is("ARRAY", "MAP", "STRUCT")
                    ? 1
                    : angles > 0 && tokens.has(i, ">") ? -1 : 0;
            if (tokens.get(i).depth() == 0 || (tokens.get(i).depth() == 1 && angles == 0 && tokens.has(i, ","))) {
                column(create, tokens, start, i).ifPresent(columns::add);
                start = i + 1;
            }
        }
        return columns;
    }

    /** The parser of types knows no DEFAULT or GENERATED, so a definition is cut short until it takes it. */
    private static Optional<StructField> column(String create, Tokens tokens, int start, int end) {
        for (int last = end - 1; last > start; last--) {
            Optional<StructField> field = parsed(
                    create.substring(tokens.get(start).start(), tokens.get(last).end()));
            if (field.isPresent()) {
                boolean required = IntStream.range(last, end)
                        .anyMatch(i -> tokens.get(i).depth() == 1 && tokens.has(i, "NOT", "NULL"));
                return field.map(read -> retyped(read, read.dataType(), read.nullable() && !required));
            }
        }
        return Optional.empty();
    }

    private static Optional<StructField> parsed(String definition) {
        try {
            return Stream.of(StructType.fromDDL(definition).fields()).findFirst();
        } catch (Exception notADefinition) { // Scala throws checked exceptions undeclared.
            return Optional.empty();
        }
    }
}
