package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkproject.org.apache.arrow.memory.RootAllocator;
import org.sparkproject.org.apache.arrow.vector.BigIntVector;
import org.sparkproject.org.apache.arrow.vector.DateDayVector;
import org.sparkproject.org.apache.arrow.vector.FieldVector;
import org.sparkproject.org.apache.arrow.vector.Float8Vector;
import org.sparkproject.org.apache.arrow.vector.LargeVarCharVector;
import org.sparkproject.org.apache.arrow.vector.TimeNanoVector;
import org.sparkproject.org.apache.arrow.vector.TimeStampMicroTZVector;
import org.sparkproject.org.apache.arrow.vector.TimeStampMicroVector;
import org.sparkproject.org.apache.arrow.vector.VarCharVector;
import org.sparkproject.org.apache.arrow.vector.VariableWidthFieldVector;
import org.sparkproject.org.apache.arrow.vector.VectorSchemaRoot;
import org.sparkproject.org.apache.arrow.vector.complex.ListVector;
import org.sparkproject.org.apache.arrow.vector.complex.StructVector;
import org.sparkproject.org.apache.arrow.vector.ipc.ArrowStreamReader;

/**
 * Decodes Arrow batches without loss. The client's own rows merge values that differ: dates around the calendar switch
 * of 1582, bytes that are not UTF-8, and map keys. Here a row, a struct, an array, a map and a map's entry are lists,
 * times are {@code java.time} values, and bytes are a {@link ByteBuffer}.
 */
final class ArrowValues {
    private static final RootAllocator MEMORY = new RootAllocator();
    private static final char REPLACEMENT = 0xFFFD;
    private static final int FIRST_LOW_SURROGATE = 0xDC00;

    private ArrowValues() {}

    static List<List<Object>> rows(InputStream batches) {
        try (ArrowStreamReader reader = new ArrowStreamReader(batches, MEMORY)) {
            VectorSchemaRoot root = reader.getVectorSchemaRoot();
            List<FieldVector> columns = root.getFieldVectors();
            List<List<Object>> rows = new ArrayList<>();
            while (reader.loadNextBatch()) {
                for (int row = 0; row < root.getRowCount(); row++) {
                    rows.add(across(columns, row));
                }
            }
            return rows;
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read the rows that Spark sent", e);
        }
    }

    private static List<Object> across(List<FieldVector> vectors, int row) {
        Object[] values = new Object[vectors.size()];
        Arrays.setAll(values, i -> value(vectors.get(i), row));
        return Arrays.asList(values);
    }

    private static @Nullable Object value(FieldVector vector, int row) {
        if (vector.isNull(row)) {
            return null;
        }
        // These two make up the longest streams, and a test for an interface is slow.
        if (vector instanceof BigIntVector longs) {
            return longs.get(row);
        }
        if (vector instanceof Float8Vector doubles) {
            return doubles.get(row);
        }
        if (vector instanceof VariableWidthFieldVector bytes) {
            boolean isText = vector instanceof VarCharVector || vector instanceof LargeVarCharVector;
            return isText ? text(bytes.get(row)) : ByteBuffer.wrap(bytes.get(row));
        }
        if (vector instanceof ListVector list) {
            int start = list.getElementStartIndex(row);
            Object[] items = new Object[list.getElementEndIndex(row) - start];
            Arrays.setAll(items, i -> value(list.getDataVector(), start + i));
            return Arrays.asList(items);
        }
        if (vector instanceof StructVector struct) {
            return across(struct.getChildrenFromFields(), row);
        }
        if (vector instanceof DateDayVector days) {
            return LocalDate.ofEpochDay(days.get(row));
        }
        if (vector instanceof TimeStampMicroTZVector micros) {
            return Instant.EPOCH.plus(micros.get(row), ChronoUnit.MICROS);
        }
        if (vector instanceof TimeStampMicroVector micros) {
            return LocalDateTime.ofInstant(Instant.EPOCH.plus(micros.get(row), ChronoUnit.MICROS), ZoneOffset.UTC);
        }
        return vector instanceof TimeNanoVector nanos ? LocalTime.ofNanoOfDay(nanos.get(row)) : vector.getObject(row);
    }

    /** A byte that is not UTF-8 becomes a lone surrogate, which no valid text holds. */
    private static String text(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf(REPLACEMENT) < 0) {
            return text;
        }
        CharsetDecoder strict = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (strict.decode(in, out, true).isError()) {
            out.put((char) (FIRST_LOW_SURROGATE + Byte.toUnsignedInt(in.get())));
        }
        return out.flip().toString();
    }

    static byte[] bytesOf(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length());
        int valid = 0;
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            if (Character.isLowSurrogate(text.charAt(i))) {
                bytes.writeBytes(text.substring(valid, i).getBytes(StandardCharsets.UTF_8));
                bytes.write(text.charAt(i) - FIRST_LOW_SURROGATE);
                valid = i + 1;
            }
        }
        bytes.writeBytes(text.substring(valid).getBytes(StandardCharsets.UTF_8));
        return bytes.toByteArray();
    }
}
