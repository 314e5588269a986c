package io.sparkassay.work.scale;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.apache.spark.sql.Row;

/**
 * Has Spark write a set of customer records as chunks of Parquet. A chunk counts as whole only when Spark has read all
 * its rows back, so there is no marker that an interruption or a lost file could leave lying.
 */
public final class Generator {
    /** Each chunk is a query whose code the JVM compiles anew, which takes seconds. */
    private static final long MOST_ROWS_IN_A_CHUNK = 20_000_000;

    private static final long FEWEST_ROWS_IN_A_CHUNK = 1_000;
    private static final int USUAL_CHUNKS = 2;

    /** No generated row is larger, uncompressed. */
    static final int LONGEST_ROW_BYTES = 68;

    private final Customers customers;
    private final long chunkRows;

    /**
     * A set that is whole.
     *
     * @param bytes its measured size in Parquet's plain encoding, without compression
     * @param keptChunks those that an earlier run had finished
     */
    public record Generated(Customers customers, Place files, long bytes, int chunks, int keptChunks) {}

    public Generator(Customers customers) {
        this.customers = customers;
        long even = (customers.rows() + USUAL_CHUNKS - 1) / USUAL_CHUNKS;
        this.chunkRows = Math.max(FEWEST_ROWS_IN_A_CHUNK, Math.min(MOST_ROWS_IN_A_CHUNK, even));
    }

    /** The set's folder name. It changes with anything that changes the contents. */
    public String name() {
        return "customers-" + customers.rows() + "-" + Cache.digest(chunkRows + customers.select(0, customers.rows()));
    }

    /** Writes the chunks that are not yet whole under {@code parent}. */
    public Generated generate(Session session, Place parent) {
        Place set = parent.child(name());
        int chunks = (int) ((customers.rows() + chunkRows - 1) / chunkRows);
        List<Long> wanted = new ArrayList<>();
        long bytes = 0;
        for (long chunk = 0; chunk < chunks; chunk++) {
            OptionalLong kept = bytesIfWhole(session, set, chunk);
            if (kept.isPresent()) {
                bytes += kept.getAsLong();
                report("kept", chunk, chunks, bytes);
            } else {
                wanted.add(chunk);
            }
        }
        if (!wanted.isEmpty()) {
            long rows = wanted.stream().mapToLong(this::rowsOf).sum();
            parent.requireRoom(rows * LONGEST_ROW_BYTES, String.format(Locale.ROOT, "%,d customer records", rows));
        }
        for (long chunk : wanted) {
            Place place = placeOf(set, chunk);
            long first = chunk * chunkRows;
            place.write(session, "generating " + place.path(), customers.select(first, first + rowsOf(chunk)));
            bytes += readBack(session, place, chunk)
                    .orElseThrow(() -> AssayException.infrastructure(place.path()
                            + " cannot be read back whole just after it was written."
                            + " Every executor must see the same folder."));
            report("written", chunk, chunks, bytes);
        }
        return new Generated(customers, set.child("chunk-*"), bytes, chunks, chunks - wanted.size());
    }

    private OptionalLong bytesIfWhole(Session session, Place set, long chunk) {
        Place place = placeOf(set, chunk);
        Path local = place.local();
        if (local != null && !Files.isDirectory(local)) {
            return OptionalLong.empty();
        }
        try {
            return readBack(session, place, chunk);
        } catch (QueryError absentOrDamaged) {
            return OptionalLong.empty();
        }
    }

    /** The chunk's uncompressed bytes, if it has all its rows. */
    private OptionalLong readBack(Session session, Place place, long chunk) {
        Row found = session.call(
                "checking " + place.path(),
                () -> session.spark()
                        .read()
                        .parquet(place.path())
                        .selectExpr("count(*)", "sum(" + Customers.ROW_BYTES + ")")
                        .collectAsList()
                        .get(0));
        return found.getLong(0) == rowsOf(chunk) ? OptionalLong.of(found.getLong(1)) : OptionalLong.empty();
    }

    private long rowsOf(long chunk) {
        return Math.min(chunkRows, customers.rows() - chunk * chunkRows);
    }

    private static Place placeOf(Place set, long chunk) {
        return set.child(String.format(Locale.ROOT, "chunk-%05d", chunk));
    }

    private static void report(String what, long chunk, int chunks, long bytes) {
        Progress.say("Customer records: chunk " + (chunk + 1) + " of " + chunks + " " + what + ", "
                + new ByteSize(bytes) + " so far");
    }
}
