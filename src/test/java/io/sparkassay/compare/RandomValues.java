package io.sparkassay.compare;

import io.sparkassay.compare.rows.Types;
import io.sparkassay.connect.Sql;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** Values of any type, drawn from short lists of awkward ones. No two in a list match, but neighbours nearly do. */
public record RandomValues(Random random) {
    private static final Map<DataType, List<Object>> POOLS = pools();
    static final List<DataType> LEAVES = List.copyOf(POOLS.keySet());

    private static Map<DataType, List<Object>> pools() {
        Map<DataType, List<Object>> pools = new LinkedHashMap<>();
        pools.put(
                DataTypes.DoubleType,
                List.of(
                        0.0,
                        5e-12,
                        1.0,
                        1.000000004,
                        -1.0,
                        0.1 + 0.2,
                        2147483649.0,
                        1e300,
                        Double.NaN,
                        Double.POSITIVE_INFINITY,
                        Double.NEGATIVE_INFINITY));
        pools.put(DataTypes.FloatType, List.of(0f, 1f, 1.00004f, -2.5e-7f, 3e38f, Float.NaN, Float.POSITIVE_INFINITY));
        pools.put(DataTypes.LongType, List.of(0L, 1L << 53, (1L << 53) + 1, Long.MAX_VALUE, Long.MIN_VALUE));
        pools.put(DataTypes.IntegerType, List.of(0, 1, -1, Integer.MAX_VALUE));
        pools.put(DataTypes.ShortType, List.of((short) 0, Short.MIN_VALUE));
        pools.put(DataTypes.ByteType, List.of((byte) 0, (byte) -1));
        pools.put(DataTypes.BooleanType, List.of(true, false));
        pools.put(DataTypes.StringType, List.of("", " ", "NULL", "a", "A", "a ", "a, b", "\u00e9", "e\u0301"));
        pools.put(DataTypes.BinaryType, List.of(bytes(""), bytes("00"), bytes("0000"), bytes("ff")));
        pools.put(
                DataTypes.createDecimalType(38, 2),
                List.of(
                        new BigDecimal("0.00"),
                        new BigDecimal("12345678901234567890.01"),
                        new BigDecimal("12345678901234567890.02")));
        pools.put(
                DataTypes.DateType,
                List.of(LocalDate.of(1582, 10, 10), LocalDate.of(1582, 10, 15), LocalDate.of(2024, 2, 29)));
        pools.put(
                DataTypes.TimestampType,
                List.of(Instant.EPOCH, Instant.EPOCH.minusNanos(1000), Instant.parse("0001-01-01T00:00:00Z")));
        pools.put(
                DataTypes.TimestampNTZType,
                List.of(LocalDateTime.of(2024, 3, 10, 2, 30, 1), LocalDateTime.of(2024, 3, 10, 3, 30, 1)));
        return pools;
    }

    private static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
    }

    public Object any(DataType type) {
        return random.nextInt(6) == 0 ? null : present(type);
    }

    private Object present(DataType type) {
        List<DataType> parts = Types.parts(type);
        if (type instanceof StructType) {
            return parts.stream().map(this::any).toList();
        }
        if (type instanceof ArrayType) {
            return IntStream.range(0, random.nextInt(4))
                    .mapToObj(i -> any(parts.get(0)))
                    .toList();
        }
        if (type instanceof MapType) {
            return IntStream.range(0, random.nextInt(4))
                    .mapToObj(i -> present(parts.get(0)))
                    .distinct()
                    .map(key -> Arrays.asList(key, any(parts.get(1))))
                    .toList();
        }
        return POOLS.get(type).get(random.nextInt(POOLS.get(type).size()));
    }

    /** A value that differs in one place, at any depth. */
    Object other(DataType type, Object value) {
        if (value == null) {
            return present(type);
        }
        if (!(value instanceof List<?> items)) {
            List<Object> pool = POOLS.get(type);
            return random.nextInt(6) == 0 ? null : pool.get((pool.indexOf(value) + 1) % pool.size());
        }
        if (items.isEmpty()) {
            return null;
        }
        List<Object> changed = new ArrayList<>(items);
        int at = random.nextInt(items.size());
        List<DataType> parts = Types.parts(type);
        if (type instanceof StructType) {
            changed.set(at, other(parts.get(at), items.get(at)));
        } else if (random.nextInt(4) == 0) {
            changed.remove(at);
        } else if (type instanceof MapType && items.get(at) instanceof List<?> entry) {
            changed.set(at, Arrays.asList(entry.get(0), other(parts.get(1), entry.get(1))));
        } else {
            changed.set(at, other(parts.get(0), items.get(at)));
        }
        return changed;
    }

    Object disguised(DataType type, Object value) {
        if (value instanceof Double number) {
            return number == 0 && random.nextBoolean()
                    ? -0.0
                    : number * (1 + random.nextDouble(-1e-10, 1e-10)) + random.nextDouble(-1e-13, 1e-13);
        }
        if (value instanceof Float number) {
            return (float) (number * (1 + random.nextDouble(-1e-6, 1e-6)));
        }
        if (!(value instanceof List<?> items)) {
            return value;
        }
        List<DataType> parts = Types.parts(type);
        DataType entry = type instanceof MapType
                ? new StructType().add("k", parts.get(0)).add("v", parts.get(1))
                : null;
        List<Object> changed = new ArrayList<>();
        for (Object item : items) {
            changed.add(
                    disguised(entry != null ? entry : parts.get(type instanceof ArrayType ? 0 : changed.size()), item));
        }
        if (entry != null) {
            Collections.shuffle(changed, random);
        }
        return changed;
    }

    static String sql(DataType type, Object value) {
        return "CAST(" + untyped(type, value) + " AS " + type.catalogString() + ")";
    }

    private static String untyped(DataType type, Object value) {
        if (value instanceof ByteBuffer bytes) {
            return "X'" + HexFormat.of().formatHex(bytes.array()) + "'";
        }
        if (!(value instanceof List<?> items)) {
            return value == null ? "NULL" : Sql.literal(value.toString());
        }
        List<DataType> parts = Types.parts(type);
        String inner = IntStream.range(0, items.size())
                .mapToObj(i -> type instanceof MapType && items.get(i) instanceof List<?> entry
                        ? sql(parts.get(0), entry.get(0)) + ", " + sql(parts.get(1), entry.get(1))
                        : sql(parts.get(type instanceof ArrayType ? 0 : i), items.get(i)))
                .collect(Collectors.joining(", "));
        return type.typeName() + "(" + inner + ")";
    }
}
