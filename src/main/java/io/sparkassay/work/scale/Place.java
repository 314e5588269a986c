package io.sparkassay.work.scale;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A folder that Spark writes Parquet to.
 *
 * @param local the same folder on this machine, if it is on it
 */
public record Place(String path, @Nullable Path local) {
    /** A writer holds a whole row group in memory, and Parquet's default is a quarter of a 512 MB heap. */
    private static final long ROW_GROUP_BYTES = 16L << 20;

    public static Place local(Path folder) {
        return new Place("file:" + folder.toAbsolutePath(), folder.toAbsolutePath());
    }

    public static Place remote(String path) {
        return new Place(path.replaceAll("/+$", ""), null);
    }

    public Place child(String name) {
        return new Place(path + "/" + name, local == null ? null : local.resolve(name));
    }

    /** Refuses before anything is written. Parquet compresses, so the uncompressed size is enough. */
    void requireRoom(long uncompressedBytes, String what) {
        if (local == null) {
            Progress.say("Free space at " + path + " cannot be checked from this machine");
            return;
        }
        long free;
        try {
            free = Files.getFileStore(Files.createDirectories(local)).getUsableSpace();
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write " + what + " to " + local, e);
        }
        if (free < uncompressedBytes) {
            throw AssayException.infrastructure("Not enough disk for " + what + ": up to "
                    + new ByteSize(uncompressedBytes) + " is needed at " + local + ", and " + new ByteSize(free)
                    + " is free. Free some, ask for less, or point \"cache\" in assay.yaml at a larger disk.");
        }
    }

    void write(Session session, String what, String sql) {
        session.perform(
                what,
                () -> session.query(sql)
                        .write()
                        .mode("overwrite")
                        .option("parquet.block.size", ROW_GROUP_BYTES)
                        .parquet(path));
    }

    /** Makes the Parquet files here a table of the session. */
    public void register(Session session, String table) {
        session.execute("CREATE OR REPLACE TEMPORARY VIEW " + table + " USING parquet OPTIONS (path "
                + Sql.literal(path) + ")");
    }
}
