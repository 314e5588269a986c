package io.sparkassay.compare.rows;

import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.ValueStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows in the client's memory. They are limited by size as well as by number, since one row may be a megabyte.
 *
 * @param complete whether these are all the rows that the query had
 * @param plan empty unless the query was read to its end
 */
public record FetchedRows(List<List<Object>> rows, boolean complete, List<ExecutedOperator> plan) {
    private static final int OBJECT_BYTES = 24;

    public static FetchedRows from(ValueStream stream, int mostRows, long mostBytes) {
        List<List<Object>> rows = new ArrayList<>();
        long bytes = 0;
        while (rows.size() < mostRows && bytes < mostBytes && stream.hasNext()) {
            List<Object> row = stream.next();
            rows.add(row);
            bytes += bytesOf(row);
        }
        boolean complete = !stream.hasNext();
        return new FetchedRows(rows, complete, stream.executedPlan());
    }

    /** About how many rows like these fit in so many bytes, and at least 1. */
    static long fitting(List<List<Object>> examples, long bytes) {
        long used = examples.stream().mapToLong(FetchedRows::bytesOf).sum();
        return examples.isEmpty() ? Long.MAX_VALUE : Math.max(1, bytes * examples.size() / used);
    }

    private static long bytesOf(@Nullable Object value) {
        if (value instanceof List<?> items) {
            long bytes = 2 * OBJECT_BYTES;
            for (Object item : items) {
                bytes += Integer.BYTES + bytesOf(item);
            }
            return bytes;
        }
        if (value instanceof String text) {
            return 2 * OBJECT_BYTES + (long) Character.BYTES * text.length();
        }
        if (value instanceof ByteBuffer bytes) {
            return 3L * OBJECT_BYTES + bytes.capacity();
        }
        return value == null ? 0 : OBJECT_BYTES;
    }
}
