package io.sparkassay.compare.large;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.RoundingGrid;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.connect.ValueStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The hashes of {@link RowHash}, for rows that the client already holds. For a small result, Spark would take far longer
 * to compile that SQL than to run it.
 */
public final class ClientHash {
    private static final XXHash64 XXHASH = XXHashFactory.safeInstance().hash64();
    private static final long SPARKS_SEED = 42;

    private final boolean withFloats;
    private final BitSet nulls = new BitSet();
    private int values;
    private long hash = SPARKS_SEED;

    private ClientHash(boolean withFloats) {
        this.withFloats = withFloats;
    }

    /** The total that Spark would compute for these rows. None of the columns may be a key or have a margin. */
    public static RowTotal totalOf(List<Column> columns, List<List<Object>> rows) {
        return rows.stream().map(row -> ofRow(columns, row)).reduce(RowTotal.EMPTY, RowTotal::plus);
    }

    private static RowTotal ofRow(List<Column> columns, List<Object> row) {
        ClientHash exact = new ClientHash(false);
        for (int i = 0; i < columns.size(); i++) {
            exact.add(columns.get(i), columns.get(i).type(), row.get(i));
        }
        long group = exact.withNulls();
        ClientHash whole = new ClientHash(true);
        whole.addLong(group);
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).approximate()) {
                whole.add(columns.get(i), columns.get(i).type(), row.get(i));
            }
        }
        return RowTotal.ofRow(group, whole.hash);
    }

    private long withNulls() {
        for (int first = 0; first < values; first += RowHash.FLAGS_PER_MASK) {
            long[] mask = nulls.get(first, first + RowHash.FLAGS_PER_MASK).toLongArray();
            addLong(mask.length == 0 ? 0 : mask[0]);
        }
        return hash;
    }

    private void add(Column column, DataType type, @Nullable Object value) {
        nulls.set(values++, value == null);
        List<DataType> parts = Types.parts(type);
        if (type instanceof StructType) {
            for (int i = 0; i < parts.size(); i++) {
                add(column, parts.get(i), value instanceof List<?> fields ? fields.get(i) : null);
            }
        } else if (type instanceof ArrayType || type instanceof MapType) {
            List<?> items = value instanceof List<?> present ? present : List.of();
            addInt(items.size());
            LongStream hashes = items.stream().mapToLong(item -> ofItem(column, parts, item));
            (type instanceof MapType ? hashes.sorted() : hashes).forEachOrdered(this::addLong);
        } else if (value != null && !Types.isFloat(type)) {
            addExact(type, value);
        } else if (value instanceof Number number && withFloats) {
            addLong(Double.doubleToLongBits(
                    RoundingGrid.within(column.toleranceOf(type)).nearest(number.doubleValue()) + 0.0));
        }
    }

    private long ofItem(Column column, List<DataType> parts, @Nullable Object item) {
        ClientHash inner = new ClientHash(withFloats);
        for (int i = 0; i < parts.size(); i++) {
            inner.add(column, parts.get(i), parts.size() == 1 ? item : ((List<?>) Objects.requireNonNull(item)).get(i));
        }
        return inner.withNulls();
    }

    /** Spark hashes a value as it stores it. */
    private void addExact(DataType type, Object value) {
        if (value instanceof String text) {
            addBytes(ValueStream.bytesOf(text));
        } else if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            addBytes(bytes);
        } else if (value instanceof BigDecimal decimal) {
            if (((DecimalType) type).precision() <= Decimal.MAX_LONG_DIGITS()) {
                addLong(decimal.unscaledValue().longValue());
            } else {
                addBytes(decimal.unscaledValue().toByteArray());
            }
        } else if (value instanceof Instant instant) {
            addLong(instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1_000);
        } else if (value instanceof LocalDateTime local) {
            addExact(type, local.toInstant(ZoneOffset.UTC));
        } else if (value instanceof LocalTime time) {
            addLong(time.toNanoOfDay());
        } else if (value instanceof LocalDate date) {
            addInt((int) date.toEpochDay());
        } else if (value instanceof Boolean truth) {
            addInt(truth ? 1 : 0);
        } else if (value instanceof Long number) {
            addLong(number);
        } else {
            addInt(((Number) value).intValue());
        }
    }

    private void addInt(int value) {
        addBytes(littleEndian(Integer.BYTES).putInt(value).array());
    }

    private void addLong(long value) {
        addBytes(littleEndian(Long.BYTES).putLong(value).array());
    }

    private void addBytes(byte[] bytes) {
        hash = XXHASH.hash(bytes, 0, bytes.length, hash);
    }

    private static ByteBuffer littleEndian(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
