package io.sparkassay.compare.rows;

import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Reads the cells of a scenario's table as values of the result's types. */
public final class ExpectedRows {
    private final ZoneId zone;

    /** The zone is that of timestamps written without an offset. */
    public ExpectedRows(ZoneId zone) {
        this.zone = zone;
    }

    /** Text that is no value of the type stays text, so that it shows as a cell that differs. */
    public @Nullable Object value(DataType type, String cell) {
        if (cell.equals(CellText.NULL)) {
            return null;
        }
        boolean quoted =
                type instanceof StringType && cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
        if (!quoted && Types.parts(type).isEmpty()) {
            return leaf(type, cell);
        }
        try {
            // YAML's flow style is how nested values are shown. Its nodes keep each scalar as it was written.
            Node node = new Yaml().compose(new StringReader(cell));
            return node == null ? cell : nested(type, node);
        } catch (YAMLException notOfThatType) {
            return cell;
        }
    }

    private @Nullable Object nested(DataType type, Node node) {
        List<DataType> parts = Types.parts(type);
        if (node instanceof ScalarNode scalar) {
            return scalar.isPlain() && scalar.getValue().equals(CellText.NULL) ? null : leaf(type, scalar.getValue());
        }
        if (type instanceof ArrayType && node instanceof SequenceNode array) {
            return array.getValue().stream()
                    .map(item -> nested(parts.get(0), item))
                    .toList();
        }
        if (type instanceof MapType && node instanceof MappingNode map) {
            return map.getValue().stream()
                    .map(entry -> Arrays.asList(
                            nested(parts.get(0), entry.getKeyNode()), nested(parts.get(1), entry.getValueNode())))
                    .toList();
        }
        if (type instanceof StructType struct && node instanceof MappingNode fields && names(fields, struct)) {
            return IntStream.range(0, parts.size())
                    .mapToObj(i -> nested(parts.get(i), fields.getValue().get(i).getValueNode()))
                    .toList();
        }
        throw new YAMLException("Not a " + Types.name(type));
    }

    private static boolean names(MappingNode fields, StructType struct) {
        return fields.getValue().stream()
                .map(field -> field.getKeyNode() instanceof ScalarNode name ? name.getValue() : "")
                .toList()
                .equals(List.of(struct.fieldNames()));
    }

    private Object leaf(DataType type, String text) {
        try {
            if (type instanceof DecimalType decimal) {
                return new BigDecimal(text).setScale(decimal.scale());
            }
            return switch (Types.family(type)) {
                case "byte" -> new BigDecimal(text).byteValueExact();
                case "short" -> new BigDecimal(text).shortValueExact();
                case "integer" -> new BigDecimal(text).intValueExact();
                case "long" -> new BigDecimal(text).longValueExact();
                case "double" -> Double.valueOf(text);
                case "float" -> Float.valueOf(text);
                case "boolean" -> truth(text);
                case "date" -> LocalDate.parse(text);
                case "time" -> LocalTime.parse(text);
                case "timestamp_ntz" -> LocalDateTime.parse(text.replace(' ', 'T'));
                case "timestamp" -> moment(text.replace(' ', 'T')).toInstant();
                case "binary" -> ByteBuffer.wrap(HexFormat.of().parseHex(text.replaceFirst("^0x", "")));
                default -> text;
            };
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException notOfThatType) {
            return text;
        }
    }

    private static Object truth(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        return word.equals("true") || word.equals("false") ? Boolean.valueOf(word) : text;
    }

    private OffsetDateTime moment(String text) {
        return text.matches(".*T.*[Z+-].*")
                ? OffsetDateTime.parse(text)
                : LocalDateTime.parse(text).atZone(zone).toOffsetDateTime();
    }
}
